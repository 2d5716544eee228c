"""The pressure that each kind of reference gives at a point."""

import math
from collections.abc import Callable
from typing import Any

from gaugebook.methods.interpolation import CertificateTable
from gaugebook.methods.problems import InvalidInputError, join
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum.equipment import ROTOR
from gaugebook.methods.vacuum.expansion import Expansion, RigInUse, VerifiedRigInUse
from gaugebook.methods.vacuum.gases import GASES, ROOM_TEMPERATURE
from gaugebook.methods.vacuum.mcleod import McLeodInUse
from gaugebook.methods.vacuum.membrane import MembraneInUse
from gaugebook.methods.vacuum.properties import Ranged
from gaugebook.methods.vacuum.reference_inputs import (
    IonGaugeInUse,
    PrimaryStandard,
    ReferenceGauge,
    ReferenceInputs,
    ReferenceReadings,
    Rig,
)
from gaugebook.methods.vacuum.rotor import CalibratedRotor, DragMeasurement, RotorInUse
from gaugebook.methods.vacuum.statements import CERTIFICATE
from gaugebook.methods.vacuum.strain_frequency import PlateInUse, stiffening
from gaugebook.methods.vacuum.transpiration import VISCOUS_FROM, moved_error
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import ZERO_CELSIUS


class Reading:
    """A row of the worksheet, as one reference reads it."""

    def __init__(self, path: str, row: ReferenceReadings, temperature: Uncertain | None) -> None:
        self.path, self.row, self.index = path, row, int(path.rsplit(".", 1)[1])
        self.known_temperature = temperature
        self.unused = {
            name for name in ReferenceReadings.model_fields if isinstance(getattr(row, name), Quantity)
        }

    def column(self, name: str) -> Quantity:
        self.unused.discard(name)
        readings: Quantity | None = getattr(self.row, name)
        if readings is None:
            if not name.endswith("_level"):
                self.require_all_used()
            raise InvalidInputError.at(f"{self.path}.{name}", "is required")
        return readings

    def require_all_used(self) -> None:
        if self.unused:
            message = "does not go with this kind of reference: choose the right one, or exclude the readings"
            raise InvalidInputError.at(f"{self.path}.{min(self.unused)}", message)

    @property
    def temperature(self) -> Uncertain:
        """Of the gas, in K."""
        return required_temperature(self.known_temperature)


def required_temperature(temperature: Uncertain | None) -> Uncertain:
    if temperature is None:
        raise InvalidInputError.at("gas_temperature", "is required with this kind of gauge")
    return temperature


class ReferencePressure:
    """One reference with one gas. `path` is that of its inputs."""

    def __init__(
        self, inputs: ReferenceInputs, gas: str, path: str, sources: Sources, report: Report
    ) -> None:
        self.inputs, self.reference, self.gas = inputs, inputs.reference, gas
        self._path, self._sources, self._report = path, sources, report
        self._rotor: RotorInUse | None = None

    @property
    def generates(self) -> bool:
        """It makes its pressure at the item. A gauge measures it at another flange."""
        return isinstance(self.reference, PrimaryStandard | Rig)

    def at(self, reading: Reading) -> Uncertain | None:
        """None where its certificate does not cover the point."""
        models: dict[type, Callable[[Any, Reading], Uncertain | None]] = {
            ReferenceGauge: self._from_table,
            CalibratedRotor: self._from_rotor,
            PrimaryStandard: self._from_primary_standard,
            McLeodInUse: self._from_levels,
            MembraneInUse: self._from_voltage,
            RigInUse: self._from_expansion,
            VerifiedRigInUse: self._from_expansion,
            PlateInUse: self._from_frequency,
            IonGaugeInUse: self._from_current,
        }
        reference = self.reference
        pressure = models[type(reference)](reference, reading)
        reading.require_all_used()
        if pressure is None or not isinstance(reference, Ranged):
            return pressure
        if not self._covers(reading, pressure.value, *reference.range):
            return None
        pressure *= 1 + self._sources.take(reference.long_term_instability)
        if isinstance(reference, PlateInUse) and 2 * pressure.u > 0.02 * pressure.value:
            self._report.flag(checks.REFERENCE_GRADE, checks.point_at(reading.index, pressure.value))
        return pressure

    def _covers(self, reading: Reading, pressure: float, lowest: float, highest: float) -> bool:
        # A reading of 1.01 less a zero of 0.01 is at the end of the range, whatever the last bit says.
        if lowest * (1 - 1e-12) <= pressure <= highest * (1 + 1e-12):
            return True
        covered = f"{checks.pascal(lowest)} " + (
            f"to {checks.pascal(highest)}" if math.isfinite(highest) else "and more"
        )
        self._report.flag(
            checks.REFERENCE_RANGE, f"{checks.point_at(reading.index, pressure)} (it covers {covered})"
        )
        return False

    def _check_gas(self, certified: str) -> None:
        if certified != self.gas:
            self._report.flag(checks.REFERENCE_GAS, GASES[certified].name.lower())

    def _from_table(self, gauge: ReferenceGauge, reading: Reading) -> Uncertain | None:
        inputs, sources, readings = self.inputs, self._sources, reading.column("reference_reading")
        if gauge.depends_on_gas:
            self._check_gas(gauge.gas)
        if inputs.reference_zero is None and not readings.is_stated:
            missing = (
                checks.RESIDUAL_DRAG_MISSING if gauge.equipment_kind == ROTOR.id else checks.ZERO_MISSING
            )
            self._report.flag(missing, "that of the reference")
        shown, zero = (
            sources.read(each, gauge.resolution, gauge.repeatability)
            for each in (readings, inputs.reference_zero)
        )
        indication = shown - zero - sources.take(inputs.reference_zero_drift)
        table = CertificateTable(
            ((row.indication, row.relative_error) for row in gauge.points), sources, math.log
        )
        if not self._covers(reading, indication.value, table.lowest, table.highest):
            return None
        error = table.at(indication.value, join(self._path, "reference")).as_input(CERTIFICATE)
        if inputs.move_to_gas_temperature and indication.value < VISCOUS_FROM:
            error = self._moved(gauge, table, error, reading.temperature.value)
        elif gauge.head_temperature and gauge.gas_temperature is not None and indication.value < VISCOUS_FROM:
            today = reading.known_temperature
            if today and round(abs(today.value - ZERO_CELSIUS - gauge.gas_temperature), 2) > 1:
                self._report.flag(checks.TRANSPIRATION, checks.point_at(reading.index, indication.value))
        return (
            indication
            / (1 + error)
            * (1 + sources.take(gauge.long_term_instability))
            * (1 + sources.take(gauge.temperature_effect))
        )

    def _moved(
        self, gauge: ReferenceGauge, table: CertificateTable, error: Uncertain, today: float
    ) -> Uncertain:
        if (
            gauge.head_temperature is None
            or gauge.gas_temperature is None
            or gauge.head_temperature < gauge.gas_temperature + 1
        ):
            message = "needs a heated head in the register, and a certificate that states its gas temperature"
            raise InvalidInputError.at(join(self._path, "move_to_gas_temperature"), message)
        if self.inputs.viscous_error:
            viscous = self._sources.take(self.inputs.viscous_error)
        elif table.highest >= 0.95 * VISCOUS_FROM:
            viscous = table.at(VISCOUS_FROM, join(self._path, "reference")).as_input(CERTIFICATE)
        else:
            raise InvalidInputError.at(
                join(self._path, "viscous_error"), "is required, since the certificate ends below 100 Pa"
            )
        return moved_error(
            error, viscous, gauge.head_temperature + ZERO_CELSIUS, gauge.gas_temperature + ZERO_CELSIUS, today
        )

    def _from_rotor(self, rotor: CalibratedRotor, reading: Reading) -> Uncertain:
        inputs = self.inputs
        if self._rotor is None:
            drag = DragMeasurement(
                inputs.reference_residual_drag,
                inputs.reference_drag_by_frequency,
                inputs.reference_drag_drift,
                join(self._path, "reference_drag_by_frequency"),
            )
            self._rotor = RotorInUse(
                rotor, self.gas, drag, inputs.reference_gas_composition, self._sources, self._report
            )
        return self._rotor.pressure(
            reading.index,
            reading.column("reference_deceleration"),
            reading.temperature,
            reading.row.reference_frequency,
        )

    def _from_primary_standard(self, standard: PrimaryStandard, reading: Reading) -> Uncertain | None:
        readings = reading.column("calibration_pressure")
        given = self._sources.read(readings)
        common = given.value * self._sources.take(standard.relative_uncertainty)
        if common.u == 0 and not (readings.is_stated and given.u):
            message = "needs its uncertainty, since the record of the primary standard states none"
            raise InvalidInputError.at(self._sources.path_of(readings), message)
        if not self._covers(reading, given.value, standard.lowest_pressure, standard.highest_pressure):
            return None
        if readings.is_stated and given.u:
            # A stated uncertainty already includes the standard's own, which must not count twice.
            given = given.value + (given - given.value) * math.sqrt(max(0.0, 1 - (common.u / given.u) ** 2))
        return (given + common).as_input("Reference pressure: primary standard", "Pa")

    def _from_levels(self, gauge: McLeodInUse, reading: Reading) -> Uncertain:
        comparison, measuring = (
            self._sources.read(reading.column(f"reference_{each}_level"))
            for each in ("comparison", "measuring")
        )
        capillaries = gauge.capillaries(reading.temperature - ZERO_CELSIUS, self._sources)
        return capillaries.pressure(
            self._sources.take(gauge.constant),
            comparison,
            measuring,
            f"{reading.path}.reference_measuring_level",
        )

    def _from_voltage(self, gauge: MembraneInUse, reading: Reading) -> Uncertain:
        error = self._sources.rectangular(
            join(self._path, "voltmeter"), "Reference pressure: voltmeter", gauge.voltmeter_error_limit / 100
        )
        return (
            self._sources.read(reading.column("reference_voltage")) * (1 + error)
        ) ** 2 / self._sources.take(gauge.coefficient)

    def _from_expansion(self, rig: Rig, reading: Reading) -> Uncertain:
        inputs, sources, before = self.inputs, self._sources, reading.row.reference_initial_temperature
        expansion = Expansion.of(
            rig, sources.take(inputs.gauge_volume), join(self._path, "reference"), sources
        )
        initial = sources.read(reading.column("reference_initial_pressure")) + sources.take(
            rig.initial_pressure_error
        )
        after = reading.temperature.value * (1 + sources.take(inputs.temperature_ratio_error))
        kelvin = Uncertain(reading.temperature.value if before is None else before + ZERO_CELSIUS)
        return expansion.pressure(
            initial, sources.take(inputs.residual_pressure), kelvin, after, GASES[self.gas]
        )

    def _from_frequency(self, gauge: PlateInUse, reading: Reading) -> Uncertain:
        sources, readings = self._sources, reading.column("reference_plate_frequency")
        frequency = sources.read(readings) + sources.anew(gauge.frequency_error, reading.path)
        natural, expansion = sources.take(gauge.natural_frequency), sources.take(gauge.expansion_coefficient)
        return sources.take(gauge.conversion_factor) * stiffening(
            frequency, natural, expansion, reading.temperature - ZERO_CELSIUS, sources.path_of(readings)
        )

    def _from_current(self, gauge: IonGaugeInUse, reading: Reading) -> Uncertain:
        self._check_gas(gauge.gas)
        if self.inputs.reference_residual_current is None:
            self._report.flag(checks.ZERO_MISSING, "that of the reference")
        current = self._sources.read(reading.column("reference_current")) - self._sources.read(
            self.inputs.reference_residual_current
        )
        sensitivity = self._sources.take(gauge.sensitivity) * ROOM_TEMPERATURE / reading.temperature
        return current / (sensitivity * gauge.emission_current / 1000)
