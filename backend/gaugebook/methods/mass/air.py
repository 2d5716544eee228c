"""The air of a weighing: its temperature and its density, by whichever route the worksheet names."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from gaugebook.methods.evaluation import Fact
from gaugebook.methods.mass import checks, densities
from gaugebook.methods.mass.comparing import AtLoad
from gaugebook.methods.mass.cycles import by_comparison, differences
from gaugebook.methods.mass.equipment import ArtefactProperties
from gaugebook.methods.mass.inputs import AIR_SOURCES, ClimateReading, Sensor, WeighingInputs
from gaugebook.methods.mass.weights import Load, certified_deviation
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.readings import included
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.thermometer import Thermometer
from gaugebook.metrology.uncertain import Uncertain, mean

HEADING = "Air"


@dataclass(frozen=True)
class Air:
    temperature: Uncertain
    density: Uncertain | None
    """None where buoyancy is not corrected."""


def buoyancy_volume(artefacts: ArtefactProperties, temperature: Uncertain, sources: Sources) -> Uncertain:
    """The hollow cylinder's volume less the dumbbell's."""
    difference = sources.take(artefacts.hollow_volume) - sources.take(artefacts.dumbbell_volume)
    if difference.value <= 0:
        raise InvalidInputError.at(
            sources.path_of(artefacts.hollow_volume), "must be larger than that of the dumbbell"
        )
    return densities.expanded(difference, artefacts.expansion_coefficient, temperature)


class Atmosphere:
    """One set of sensors serves the whole run, so its errors are common to all comparisons."""

    def __init__(self, inputs: WeighingInputs, sources: Sources, report: Report) -> None:
        self._inputs, self._sources, self._report = inputs, sources, report
        self.readings = list(included(inputs.climate).values())
        self._found: dict[int | None, Air] = {}

    def during(self, comparison: int) -> Air:
        """A comparison with climate readings of its own uses those."""
        key = comparison if any(reading.comparison == comparison for reading in self.readings) else None
        if key not in self._found:
            readings = [reading for reading in self.readings if reading.comparison == key]
            with as_invalid_input("climate"):
                self._found[key] = self._air(readings, f"climate/{key or 'all'}")
        return self._found[key]

    @property
    def mean_density(self) -> Uncertain | None:
        """Over the comparisons that were corrected."""
        found = [air.density for air in self._found.values() if air.density is not None]
        return mean(found) if found else None

    def report(self) -> None:
        facts = self._report.facts
        columns = (
            ("temperature", "Temperature", "°C"),
            ("pressure", "Pressure", "hPa"),
            ("humidity", "Relative humidity", "%"),
        )
        for name, label, unit in (*columns, ("dew_point", "Dew point", "°C")):
            if values := [
                value for reading in self.readings if (value := getattr(reading, name)) is not None
            ]:
                facts.append(
                    Fact(
                        heading=HEADING,
                        label=label,
                        value=min(values),
                        upper=max(values),
                        unit=unit,
                        digits=8,
                    )
                )
        if average := self.mean_density:
            facts.append(
                Fact(heading=HEADING, label="Air density from", text=AIR_SOURCES[self._inputs.air_source])
            )
            facts.append(
                Fact(heading=HEADING, label="Air density", value=average.value, U=2 * average.u, unit="kg/m³")
            )

    def _air(self, readings: Sequence[ClimateReading], name: str) -> Air:
        inputs, source = self._inputs, self._inputs.air_source
        if source in ("cipm", "approximate", "artefacts"):
            temperature = self._measured(readings, name, "temperature", inputs.thermometer)
            if source == "artefacts":
                density = self._from_artefacts(temperature)
                self._cross_check(density, readings, name, temperature)
            else:
                density = self._from_formula(readings, name, temperature, source)
            return Air(temperature, density.as_input("Air density", "kg/m³"))
        temperature = Uncertain(fmean(reading.temperature for reading in readings) if readings else 20.0)
        needed = {"stated": "air_density", "altitude": "altitude", "uncorrected": "buoyancy_bound"}[source]
        if getattr(inputs, needed) is None:
            raise InvalidInputError.at(needed, "is required")
        if source == "altitude":
            weather = self._sources.rectangular("altitude", "Air density", 0.12, "kg/m³")
            return Air(temperature, densities.air_density_at_altitude(inputs.altitude or 0.0) + weather)
        return Air(temperature, self._sources.take(inputs.air_density) if source == "stated" else None)

    def _measured(
        self, readings: Sequence[ClimateReading], name: str, column: str, sensor: Sensor | Thermometer | None
    ) -> Uncertain:
        values = [getattr(reading, column) for reading in readings]
        label = column.replace("_", " ")
        if not values or None in values:
            raise InvalidInputError.at(
                "climate", f"needs the {label} in every row, for this route to the air density"
            )
        scale = 100 if column == "pressure" else 1
        change = self._sources.rectangular(
            f"{name}/{column}",
            f"Change of {label}",
            scale * (max(values) - min(values)) / 2,
            {"pressure": "Pa", "humidity": "%"}.get(column, "K"),
        )
        reading = scale * fmean(values) + change
        if isinstance(sensor, Thermometer):
            interpolated = sensor.error_at(reading.value, "thermometer", self._sources, self._report)
            return reading - interpolated.as_input("Error of temperature", "K")
        error: Quantity | None = getattr(sensor, f"{column}_error", None)
        if error is None:
            self._report.flag(checks.SENSOR_MISSING, f"the {label}")
        if sensor and self._inputs.sealed_chamber and not sensor.inside_chamber:
            self._report.flag(checks.SENSOR_OUTSIDE, f"that for {label}")
        return reading - self._sources.take(error)

    def _from_formula(
        self, readings: Sequence[ClimateReading], name: str, temperature: Uncertain, formula: str
    ) -> Uncertain:
        inputs = self._inputs
        pressure = self._measured(readings, name, "pressure", inputs.barometer)
        if formula == "approximate":
            humidity = self._measured(readings, name, "humidity", inputs.hygrometer)
            error = self._sources.term(
                "air-formula", "Formula for air density", densities.APPROXIMATE_UNCERTAINTY
            )
            return densities.approximate_air_density(temperature, pressure, humidity) * (1 + error)
        if readings[0].dew_point is None:
            humidity = self._measured(readings, name, "humidity", inputs.hygrometer)
            vapour = humidity / 100 * densities.saturated_vapour_fraction(temperature, pressure)
        else:
            vapour = densities.saturated_vapour_fraction(
                self._measured(readings, name, "dew_point", inputs.hygrometer), pressure
            )
        if not densities.is_within_cipm_range(temperature.value, pressure.value):
            self._report.flag(densities.OUTSIDE_CIPM)
        given = inputs.carbon_dioxide
        carbon_dioxide = self._sources.take(given) if given else Uncertain(densities.USUAL_CARBON_DIOXIDE)
        error = self._sources.term("air-formula", "Formula for air density", densities.CIPM_UNCERTAINTY)
        return densities.cipm_air_density(temperature, pressure, vapour, carbon_dioxide) * (1 + error)

    def _from_artefacts(self, temperature: Uncertain) -> Uncertain:
        inputs, sources, artefacts = self._inputs, self._sources, self._inputs.artefacts
        series = by_comparison(inputs.artefact_cycles, "artefact_cycles")
        if artefacts is None or not series:
            raise InvalidInputError.at("artefact_cycles" if artefacts else "artefacts", "is required")
        at_load = AtLoad(inputs.comparator, artefacts.nominal_value, sources, self._report)
        means = [
            at_load.mean_of(differences(rows, "ABBA")[0], label="Weighing of the artefacts")
            for rows in series.values()
        ]
        values = [each.value for each in means]
        change = sources.rectangular(
            "artefacts/change", "Change of air density", (max(values) - min(values)) / 2
        )
        is_conventional = getattr(inputs, "basis", "true") == "conventional"
        factor = indication_factor(inputs, sources, true_mass_in_air=not is_conventional)
        in_air = factor * (mean(means) + change)
        if is_conventional:
            # The factor then leads to conventional mass, and the artefacts' constant is a true one.
            in_air = densities.true_mass(in_air, Uncertain(0.0))
        volume = buoyancy_volume(artefacts, temperature, sources)
        if added := inputs.artefact_added_weight:
            load = Load("artefact_added_weight", added, sources)
            mass = load.nominal + certified_deviation(
                load, (added.basis, added.medium), inputs.limits, sources, self._report
            )
            in_air = in_air + as_true_mass(mass, load, added.basis)
            volume = volume + load.volume_at(temperature)
        density = (in_air - sources.take(artefacts.buoyancy_constant)) / volume
        if not 0.3 < density.value < 2:
            raise InvalidInputError.at(
                "artefact_cycles",
                f"they give an air density of {density.value:.3g} kg/m³: check A, B and the unit",
            )
        return density

    def _cross_check(
        self, density: Uncertain, readings: Sequence[ClimateReading], name: str, temperature: Uncertain
    ) -> None:
        if all(
            reading.pressure and (reading.humidity, reading.dew_point) != (None, None) for reading in readings
        ):
            difference = density - self._from_formula(readings, name, temperature, "cipm")
            if abs(difference.value) > 2 * difference.u:
                self._report.flag(checks.AIR_DISAGREES, f"by {difference.value:.2g} kg/m³")


def indication_factor(inputs: WeighingInputs, sources: Sources, *, true_mass_in_air: bool) -> Uncertain:
    if inputs.indication_factor is None and true_mass_in_air:
        raise InvalidInputError.at("indication_factor", "is required for true mass in air")
    return sources.take(inputs.indication_factor) if inputs.indication_factor else Uncertain(1.0)


def as_true_mass(mass: Uncertain, load: Load, basis: str) -> Uncertain:
    return mass if basis == "true" else densities.true_mass(mass, load.volume)
