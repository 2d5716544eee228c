"""What the three calibrations of a spinning rotor gauge (ISO 24477) share."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.thermometer import AS_THERMOMETER, Thermometer
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum.comparison import MeasuredPoint, PointInputs, compare, require_one_gas
from gaugebook.methods.vacuum.comparison_inputs import ComparisonInputs, gas_thermometer
from gaugebook.methods.vacuum.equipment import DIAPHRAGM, ROTOR
from gaugebook.methods.vacuum.properties import ITEM_SETTINGS, DecelerationResolution, Resolution
from gaugebook.methods.vacuum.reference_inputs import ReferenceGauge
from gaugebook.methods.vacuum.reference_pressure import required_temperature
from gaugebook.methods.vacuum.rotor import HIGHEST_PRESSURE, CalibratedRotor, Rotor
from gaugebook.methods.vacuum.sections import CONTROLLER, EQUIPMENT, TERMS, item_slot
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.samples import Sample, pooled_standard_deviation
from gaugebook.metrology.uncertain import Uncertain

BASE_PRESSURE = Check(
    "srg-base-pressure",
    "block",
    "The base pressure plus its U is above 1 × 10⁻⁵ Pa",
    "Pump down further, or bake.",
)
REFERENCE = Check(
    "srg-reference",
    "warn",
    "The reference is neither a spinning rotor gauge nor a diaphragm gauge of at most 133.4 Pa full scale "
    "used above 100 mPa",
    "Use such a reference, or have the departure printed.",
    departure=True,
)
WARM_UP = Check(
    "srg-warm-up", "warn", "The warm-up was too short", "Let the rotor settle longer.", departure=True
)
ROTOR_CHECKS = (*checks.COMPARISON_CHECKS, BASE_PRESSURE, REFERENCE, WARM_UP)

setting = partial(About, section=CONTROLLER, printed=ITEM_SETTINGS)


class RotorItem(Rotor):
    resolution: Resolution = None
    deceleration_resolution: DecelerationResolution = None
    warm_up_time: Annotated[float | None, About("Warm-up time", unit="h", at_least=0)] = None


class RotorInputs(ComparisonInputs):
    item: Annotated[RotorItem, About("Rotor to calibrate", section=EQUIPMENT), item_slot(ROTOR.id)]
    accommodation_setting: Annotated[float, setting("σ set in the controller", above=0)]
    viscosity_setting: Annotated[
        float | None, setting("Viscosity set in the controller", unit="Pa s", at_least=0, expected=True)
    ] = None
    temperature_setting: Annotated[
        float | None, setting("Temperature set in the controller", unit="°C", at_least=-50, at_most=150)
    ] = None
    sampling_time: Annotated[float | None, setting("Sampling time", unit="s", above=0, expected=True)] = None
    rotor_frequency: Annotated[
        float | None, setting("Rotor frequency", unit="Hz", above=0, expected=True)
    ] = None
    thermometer: Annotated[Thermometer | None, gas_thermometer(expected=True), AS_THERMOMETER] = None
    temperature_difference: Annotated[
        Term | None,
        About(
            "Rotor's temperature less the gas's",
            unit="K",
            at_least=-20,
            at_most=20,
            section=TERMS,
            initial={"half_width": "0.3"},
            expected=True,
            budget_label="Temperature of the rotor",
        ),
    ] = None


def compare_rotor(
    inputs: RotorInputs, typed: Sequence[PointInputs], sources: Sources, report: Report
) -> list[MeasuredPoint[PointInputs]]:
    points = compare(inputs, typed, sources, report)
    require_one_gas(inputs)
    if (base := inputs.base_pressure) and base.estimate + 2 * base.standard_uncertainty > 1e-5 * (1 + 1e-9):
        report.flag(BASE_PRESSURE)
    for point in points:
        if point.calibration_pressure.value > HIGHEST_PRESSURE:
            report.flag(checks.ROTOR_RANGE, point.name)
        gauge = point.reference
        if isinstance(gauge, ReferenceGauge) and gauge.equipment_kind != ROTOR.id:
            is_small_diaphragm = gauge.equipment_kind == DIAPHRAGM.id and (gauge.full_scale or 0) <= 133.4
            if not is_small_diaphragm or point.calibration_pressure.value <= 0.1:
                report.flag(REFERENCE)
        elif not (point.source.generates or isinstance(gauge, ReferenceGauge | CalibratedRotor)):
            report.flag(REFERENCE)
    needed = max(3.0, inputs.item.warm_up_time or 0.0)
    if inputs.warm_up_time is not None and inputs.warm_up_time < needed:
        report.flag(WARM_UP, f"less than {write_plain(needed, 'h')}")
    report.facts += [
        Fact(heading=ITEM_SETTINGS, label="Rotor diameter set", value=inputs.item.rotor_diameter, unit="mm"),
        Fact(heading=ITEM_SETTINGS, label="Rotor density set", value=inputs.item.rotor_density, unit="kg/m³"),
    ]
    return points


def rotor_temperature(inputs: RotorInputs, point: MeasuredPoint[PointInputs], sources: Sources) -> Uncertain:
    return required_temperature(point.temperature) + sources.take(inputs.temperature_difference)


def report_scatter(label: str, series: Sequence[Quantity], report: Report) -> None:
    """The certificate states the scatter of the residual drag, as a pooled standard deviation."""
    samples = [
        Sample.of(each.readings) for each in series if len(each.readings) > 1 and each.unit == series[0].unit
    ]
    if samples:
        pooled, _ = pooled_standard_deviation(samples)
        unit = series[0].unit or ""
        report.facts.append(Fact(heading=ITEM_SETTINGS, label=label, value=pooled, unit=unit, digits=2))
