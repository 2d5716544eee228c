"""The calibration pressure from each of the three kinds of reference."""

import math
from collections.abc import Callable

from gaugebook.methods.interpolation import CertificateTable
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Readings
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum.comparison_inputs import ComparisonInputs, ComparisonPoint, ReferenceGauge
from gaugebook.methods.vacuum.equipment import ROTOR
from gaugebook.methods.vacuum.gases import GASES
from gaugebook.methods.vacuum.rotor import CalibratedRotor, DragMeasurement, RotorInUse
from gaugebook.methods.vacuum.statements import CERTIFICATE, PressureRealisation
from gaugebook.metrology.uncertain import Uncertain

VISCOUS_FROM = 100.0

ReferencePressure = Callable[[int, ComparisonPoint, Uncertain | None], Uncertain | None]
"""From a point's index, readings and gas temperature. None where the reference does not cover the point."""

_COLUMNS = ("reference_reading", "reference_deceleration", "calibration_pressure")


def reference_pressure(inputs: ComparisonInputs, sources: Sources, report: Report) -> ReferencePressure:
    if isinstance(inputs.reference, ReferenceGauge):
        return _from_table(inputs.reference, inputs, sources, report)
    if isinstance(inputs.reference, CalibratedRotor):
        return _from_rotor(inputs.reference, inputs, sources, report)
    return _from_primary_standard(inputs.reference, sources, report)


def at_the_item(pressure: Uncertain, inputs: ComparisonInputs, sources: Sources) -> Uncertain:
    """A primary standard generates its pressure at the item. A gauge measures it at another flange."""
    if isinstance(inputs.reference, PressureRealisation):
        return pressure
    if inputs.nonuniformity is None:
        u = 0.003 if pressure.value < VISCOUS_FROM else 0.001
        nonuniformity = sources.term("nonuniformity", "Unequal density at the flanges", u)
    else:
        nonuniformity = sources.take(inputs.nonuniformity)
    return pressure * (1 + nonuniformity) + sources.take(inputs.base_drift)


def _column(index: int, point: ComparisonPoint, name: str) -> Readings:
    for other in _COLUMNS:
        if other != name and getattr(point, other) is not None:
            message = "does not go with this kind of reference: choose the right one, or exclude the readings"
            raise InvalidInputError.at(f"points.{index}.{other}", message)
    readings: Readings | None = getattr(point, name)
    if readings is None:
        raise InvalidInputError.at(f"points.{index}.{name}", "is required")
    return readings


def _from_table(
    gauge: ReferenceGauge, inputs: ComparisonInputs, sources: Sources, report: Report
) -> ReferencePressure:
    table = CertificateTable(
        ((row.indication, row.relative_error) for row in gauge.points), sources, math.log
    )
    zero = sources.read(inputs.reference_zero, gauge.resolution, gauge.repeatability)
    zero += sources.take(inputs.reference_zero_drift)
    changes = (1 + sources.take(gauge.long_term_instability)) * (1 + sources.take(gauge.temperature_effect))
    if gauge.depends_on_gas and gauge.gas != inputs.gas:
        report.flag(checks.REFERENCE_GAS, GASES[gauge.gas].name.lower())

    def pressure(index: int, point: ComparisonPoint, _: Uncertain | None) -> Uncertain | None:
        readings = _column(index, point, "reference_reading")
        if inputs.reference_zero is None and not readings.is_stated:
            report.flag(
                checks.RESIDUAL_DRAG_MISSING if gauge.equipment_kind == ROTOR.id else checks.ZERO_MISSING,
                "that of the reference",
            )
        reading = sources.read(readings, gauge.resolution, gauge.repeatability) - zero
        if not table.covers(reading.value):
            _flag_range(report, index, reading.value, table.lowest, table.highest)
            return None
        error = table.at(reading.value, "reference").as_input(CERTIFICATE)
        return reading / (1 + error) * changes

    return pressure


def _from_rotor(
    rotor: CalibratedRotor, inputs: ComparisonInputs, sources: Sources, report: Report
) -> ReferencePressure:
    drag = DragMeasurement(
        inputs.reference_residual_drag,
        inputs.reference_drag_by_frequency,
        inputs.reference_drag_drift,
        "reference_drag_by_frequency",
    )
    in_use = RotorInUse(rotor, inputs.gas, drag, inputs.reference_gas_composition, sources, report)

    def pressure(index: int, point: ComparisonPoint, temperature: Uncertain | None) -> Uncertain:
        deceleration = _column(index, point, "reference_deceleration")
        return in_use.pressure(
            index, deceleration, required_temperature(temperature), point.reference_frequency
        )

    return pressure


def _from_primary_standard(
    standard: PressureRealisation, sources: Sources, report: Report
) -> ReferencePressure:
    relative = sources.take(standard.relative_uncertainty)

    def pressure(index: int, point: ComparisonPoint, _: Uncertain | None) -> Uncertain | None:
        readings = _column(index, point, "calibration_pressure")
        given = sources.read(readings)
        common = given.value * relative
        if common.u == 0 and not (readings.is_stated and given.u):
            message = "needs its uncertainty, since the record of the primary standard states none"
            raise InvalidInputError.at(sources.path_of(readings), message)
        if not standard.lowest_pressure <= given.value <= standard.highest_pressure:
            _flag_range(report, index, given.value, standard.lowest_pressure, standard.highest_pressure)
            return None
        if readings.is_stated and given.u:
            # A stated uncertainty already includes the standard's own, which must not count twice.
            given = given.value + (given - given.value) * math.sqrt(max(0.0, 1 - (common.u / given.u) ** 2))
        return (given + common).as_input("Reference pressure: primary standard", "Pa")

    return pressure


def required_temperature(temperature: Uncertain | None) -> Uncertain:
    if temperature is None:
        raise InvalidInputError.at("gas_temperature", "is required with a spinning rotor gauge")
    return temperature


def _flag_range(report: Report, index: int, reading: float, lowest: float, highest: float) -> None:
    covered = f"{checks.pascal(lowest)} to {checks.pascal(highest)}"
    report.flag(checks.REFERENCE_RANGE, f"{checks.point_at(index, reading)} (it covers {covered})")
