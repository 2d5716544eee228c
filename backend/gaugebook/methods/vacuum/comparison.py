"""A comparison run (ISO 3567): the temperature and calibration pressure of each point, and their checks."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from gaugebook.methods.evaluation import Fact
from gaugebook.methods.fields import quantities_in
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.readings import included
from gaugebook.methods.report import Category, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum.comparison_inputs import ComparisonInputs, ComparisonPoint
from gaugebook.methods.vacuum.gases import GAS_NAMES
from gaugebook.methods.vacuum.properties import CONDITIONS
from gaugebook.methods.vacuum.reference_inputs import Reference
from gaugebook.methods.vacuum.reference_pressure import Reading, ReferencePressure
from gaugebook.methods.vacuum.statements import PressureErrors
from gaugebook.methods.vacuum.transpiration import VISCOUS_FROM
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain, mean
from gaugebook.metrology.units import ZERO_CELSIUS

PointInputs = TypeVar("PointInputs", bound=ComparisonPoint)

# Keeps a typed 20.1 − 19.1 from counting as more than 1.
_NOISE = 1e-9


@dataclass(frozen=True)
class MeasuredPoint(Generic[PointInputs]):
    index: int
    typed: PointInputs
    temperature: Uncertain | None
    """Of the gas, in K."""
    reference_pressure: Uncertain
    calibration_pressure: Uncertain
    source: ReferencePressure

    @property
    def gas(self) -> str:
        return self.source.gas

    @property
    def reference(self) -> Reference:
        return self.source.reference

    @property
    def reference_number(self) -> int:
        return int(self.typed.reference_number)

    @property
    def name(self) -> str:
        return checks.point_at(self.index, self.calibration_pressure.value)


def compare(
    inputs: ComparisonInputs, typed: Sequence[PointInputs], sources: Sources, report: Report
) -> list[MeasuredPoint[PointInputs]]:
    """The points that are not excluded and that the reference covers."""
    if not included(typed):
        raise InvalidInputError.at("points", "needs at least one point that is not excluded")
    references = {1.0: ReferencePressure(inputs, inputs.gas, "", sources, report)}
    for index, further in enumerate(inputs.further_references):
        references[index + 2] = ReferencePressure(
            further, further.gas or inputs.gas, f"further_references.{index}", sources, report
        )
    points = []
    for index, point in included(typed).items():
        if (source := references.get(point.reference_number)) is None:
            raise InvalidInputError.at(
                f"points.{index}.reference_number", f"must be a whole number from 1 to {len(references)}"
            )
        temperature = _gas_temperature(inputs, point, sources, report)
        if (pressure := source.at(Reading(f"points.{index}", point, temperature))) is not None:
            at_item = pressure if source.generates else _at_the_item(pressure, inputs, sources)
            if at_item.value <= 0:
                raise InvalidInputError.at(f"points.{index}", "its calibration pressure is not above zero")
            points.append(MeasuredPoint(index, point, temperature, pressure, at_item, source))
        series = [
            each
            for _, about, each in quantities_in(point)
            if not (each.is_stated or about.lone_readings or about.series_length == 1)
        ]
        if any(len(each.readings) < 3 for each in series):
            report.flag(checks.REPEATS, f"point {index + 1}")
    for number in references.keys() - {point.reference_number for point in included(typed).values()}:
        raise InvalidInputError.at(
            "reference" if number == 1 else f"further_references.{int(number) - 2}.reference",
            "serves no point",
        )
    gases = dict.fromkeys(GAS_NAMES[source.gas] for source in references.values())
    report.facts.insert(0, Fact(heading=CONDITIONS, label="Gas", text=", ".join(gases)))
    report.categories["gas"] = Category("Gas", GAS_NAMES, {each.index + 1: each.gas for each in points})
    _check_room(inputs, report)
    _check_apparatus(inputs, report)
    if points:
        _check_pressures(inputs, points, report)
        _check_gas_temperature(inputs, points, report)
    return points


def offer_errors(
    statement: type[PressureErrors],
    inputs: ComparisonInputs,
    points: Sequence[MeasuredPoint[PointInputs]],
    rows: dict[int, dict[str, Uncertain]],
    report: Report,
) -> None:
    """Keep the table of relative errors in each gas, for the item's history and for later work."""
    for gas in dict.fromkeys(point.gas for point in points):
        own = [point for point in points if point.gas == gas]
        temperatures = [point.temperature for point in own if point.temperature]
        report.offer(
            offer_path(inputs, gas),
            statement,
            gas=gas,
            gas_temperature=mean(temperatures).value - ZERO_CELSIUS if temperatures else None,
            points=[
                {
                    "indication": rows[point.index]["indication"].value,
                    "relative_error": rows[point.index]["relative_error"],
                }
                for point in own
            ],
        )


def offer_path(inputs: ComparisonInputs, gas: str) -> str:
    return "item" if gas == inputs.gas else f"item/{gas}"


def require_one_gas(inputs: ComparisonInputs) -> None:
    for index, further in enumerate(inputs.further_references):
        if further.gas not in (None, inputs.gas):
            raise InvalidInputError.at(
                f"further_references.{index}.gas", "must be that of the run: this method takes one gas"
            )


def _at_the_item(pressure: Uncertain, inputs: ComparisonInputs, sources: Sources) -> Uncertain:
    if inputs.nonuniformity is None:
        u = 0.003 if pressure.value < VISCOUS_FROM else 0.001
        nonuniformity = sources.term("nonuniformity", "Unequal density at the flanges", u)
    else:
        nonuniformity = sources.take(inputs.nonuniformity)
    return pressure * (1 + nonuniformity) + sources.take(inputs.base_drift)


def _gas_temperature(
    inputs: ComparisonInputs, point: ComparisonPoint, sources: Sources, report: Report
) -> Uncertain | None:
    reading = inputs.gas_temperature if point.gas_temperature is None else point.gas_temperature
    if reading is None:
        return None
    temperature = reading + ZERO_CELSIUS + sources.take(inputs.temperature_error)
    if thermometer := inputs.thermometer:
        error = thermometer.error_at(reading, "thermometer", sources, report)
        temperature -= error.as_input("Temperature: thermometer's certificate", "K")
        half_step = (thermometer.resolution or 0.0) / 2
        temperature += sources.rectangular(
            "thermometer/resolution", "Temperature: resolution", half_step, "K"
        )
    return temperature


def _check_room(inputs: ComparisonInputs, report: Report) -> None:
    typed = [
        each for each in (inputs.lowest_room_temperature, inputs.highest_room_temperature) if each is not None
    ]
    if not typed:
        return
    lowest, highest, limits = typed[0], typed[-1], inputs.limits
    if highest < lowest:
        raise InvalidInputError.at(
            "highest_room_temperature", "must not be below the lowest room temperature"
        )
    report.facts.append(
        Fact(heading=CONDITIONS, label="Room temperature", value=lowest, upper=highest, unit="°C")
    )
    if lowest < limits.lowest_room_temperature - _NOISE or highest > limits.highest_room_temperature + _NOISE:
        span = (limits.lowest_room_temperature, limits.highest_room_temperature)
        report.flag(checks.AMBIENT, " to ".join(write_plain(each, "°C") for each in span))
    if highest - lowest > limits.room_temperature_change + _NOISE:
        allowed = write_plain(limits.room_temperature_change, "K")
        report.flag(
            checks.AMBIENT_DRIFT, f"{write_plain(highest - lowest, 'K', 4)}, where {allowed} is allowed"
        )


def _check_apparatus(inputs: ComparisonInputs, report: Report) -> None:
    limits = inputs.limits
    if inputs.gas_purity is not None and inputs.gas_purity < limits.gas_purity - _NOISE:
        report.flag(checks.GAS_PURITY, f"below {write_plain(limits.gas_purity, '%')}")
    chamber, attached = inputs.chamber_volume, inputs.attached_volume
    if chamber and attached and chamber / attached < limits.chamber_volume_ratio - _NOISE:
        ratio = write_plain(limits.chamber_volume_ratio)
        report.flag(checks.CHAMBER, f"the chamber holds less than {ratio} times the gauges and plumbing")


def _check_pressures(
    inputs: ComparisonInputs, points: Sequence[MeasuredPoint[PointInputs]], report: Report
) -> None:
    lowest = min(points, key=lambda point: point.calibration_pressure.value)
    allowed = inputs.limits.base_pressure_ratio * lowest.calibration_pressure.value
    if inputs.base_pressure and inputs.base_pressure.estimate >= allowed:
        report.flag(checks.BASE_PRESSURE, f"{lowest.name} needs less than {checks.pascal(allowed)}")
    for earlier, later in itertools.pairwise(points):
        if (
            later.source is earlier.source
            and later.calibration_pressure.value < 0.95 * earlier.calibration_pressure.value
        ):
            report.flag(checks.ORDER, later.name)


def _check_gas_temperature(
    inputs: ComparisonInputs, points: Sequence[MeasuredPoint[PointInputs]], report: Report
) -> None:
    known = [(point, point.temperature) for point in points if point.temperature]
    if len(known) < len(points):
        report.flag(checks.GAS_TEMPERATURE)
    if not known:
        return
    celsius = [round(temperature.value - ZERO_CELSIUS, 2) for _, temperature in known]
    expanded = 2 * max(temperature.u for _, temperature in known)
    report.facts.append(
        Fact(heading=CONDITIONS, label="Gas temperature", value=min(celsius), upper=max(celsius), unit="°C")
    )
    if expanded > inputs.limits.thermometer_uncertainty + _NOISE:
        allowed = write_plain(inputs.limits.thermometer_uncertainty, "K")
        report.flag(checks.CHAMBER, f"U of the gas temperature is above {allowed}")
