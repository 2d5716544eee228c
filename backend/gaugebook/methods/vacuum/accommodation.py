"""The accommodation factor at one pressure, which methods A and B of ISO 24477 both start from."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Readings, Term
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum.comparison import MeasuredPoint, PointInputs
from gaugebook.methods.vacuum.comparison_inputs import ComparisonPoint
from gaugebook.methods.vacuum.gases import GASES
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.rotor import pressure_per_deceleration
from gaugebook.methods.vacuum.sections import ZEROS, relative_term
from gaugebook.methods.vacuum.srg_calibration import ROTOR_CHECKS, RotorInputs, rotor_temperature, setting
from gaugebook.methods.vacuum.statements import RotorConstants
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import ZERO_CELSIUS

SETTINGS = Check(
    "srg-settings", "block", "The controller was not set as the method needs", "Set it and repeat the run."
)
PLAUSIBLE = Check(
    "accommodation-implausible",
    "warn",
    "σ₀ is outside 0.8 to 1.27",
    "Check the gas, the rotor's data and the units.",
)
ACCOMMODATION_CHECKS = (*ROTOR_CHECKS, SETTINGS, PLAUSIBLE)
COLUMNS = ["calibration_pressure", "deceleration", "residual_drag", "apparent_accommodation_factor"]
FEWEST_READINGS = 5


drag_field = partial(About, symbol="RD", unit="1/s", other_units=("Pa",), budget_label="Residual drag")


class DecelerationPoint(ComparisonPoint):
    deceleration: Annotated[
        Readings,
        About(
            "Deceleration rate",
            symbol="DCR",
            unit="1/s",
            other_units=("Pa",),
            above=0,
            budget_label="Indication",
        ),
    ]


class AccommodationInputs(RotorInputs):
    offset_setting: Annotated[
        float | None,
        setting("Offset set in the controller", unit="Pa", help="For readings in Pa only."),
    ] = None
    residual_drag_before: Annotated[
        Readings | None, drag_field("Residual drag of the item, before", section=ZEROS)
    ] = None
    gas_composition: Annotated[
        Term | None,
        relative_term(
            "Effect of gas purity",
            help="Relative, on σ.",
            budget_label="Gas purity",
            expected=True,
            initial={"half_width": "1e-4"},
        ),
    ] = None


def deceleration_rate(inputs: AccommodationInputs, readings: Quantity | None, sources: Sources) -> Uncertain:
    """In 1/s. A reading in Pa is converted back with the controller's own settings."""
    if readings is None or readings.unit != "Pa":
        return sources.read(readings, inputs.item.deceleration_resolution)
    reading = sources.read(readings, inputs.item.resolution)
    if inputs.temperature_setting is None:
        raise InvalidInputError.at("temperature_setting", "is required to convert readings in Pa")
    temperature = Uncertain(inputs.temperature_setting + ZERO_CELSIUS)
    scale = pressure_per_deceleration(inputs.item, GASES[inputs.gas], temperature)
    return (reading + (inputs.offset_setting or 0.0)) * inputs.accommodation_setting / scale


def residual_drag(
    inputs: AccommodationInputs, before: Quantity | None, after: Quantity | None, name: str, sources: Sources
) -> Uncertain:
    """The mean of the series before and after, which may lie anywhere between the two."""
    first, last = (deceleration_rate(inputs, each, sources) for each in (before or after, after or before))
    drift = sources.rectangular(
        f"{name}/drift", "Residual drag: drift", (last.value - first.value) / 2, "1/s"
    )
    return (first + last) / 2 + drift


def accommodation_row(
    inputs: AccommodationInputs,
    point: MeasuredPoint[PointInputs],
    readings: Quantity,
    drag: Uncertain,
    sources: Sources,
) -> dict[str, Uncertain]:
    """Formula 4: the pressure indicated with σ = 1, over the true pressure."""
    deceleration = deceleration_rate(inputs, readings, sources)
    if deceleration.value <= drag.value:
        raise InvalidInputError.at(sources.path_of(readings), "must be above the residual drag")
    scale = pressure_per_deceleration(
        inputs.item, GASES[inputs.gas], rotor_temperature(inputs, point, sources)
    )
    indicated = scale * (deceleration - drag) * (1 + sources.take(inputs.gas_composition))
    return {
        "calibration_pressure": point.calibration_pressure,
        "deceleration": deceleration,
        "residual_drag": drag,
        "apparent_accommodation_factor": indicated / point.calibration_pressure,
    }


def check_controller(
    inputs: AccommodationInputs, sampling_time: float, sampling: Check, report: Report
) -> None:
    if inputs.accommodation_setting != 1:
        report.flag(SETTINGS, "σ must be 1")
    if inputs.sampling_time not in (None, sampling_time):
        report.flag(sampling, f"it is {write_plain(inputs.sampling_time or 0, 's')}")
    if inputs.residual_drag_before is None:
        report.flag(checks.RESIDUAL_DRAG_MISSING, "that of the item before the run")


def reading_counts(point: DecelerationPoint) -> Sequence[int]:
    """How many readings each series of the point has. A stated value has none to count."""
    columns = (point.deceleration, point.reference_reading, point.reference_deceleration)
    return [len(each.readings) for each in columns if each and not each.is_stated]


def report_constants(
    inputs: AccommodationInputs, accommodation: Uncertain, coefficient: Uncertain | None, report: Report
) -> None:
    report.result("accommodation_factor", MEASURANDS["accommodation_factor"], accommodation)
    if not 0.8 <= accommodation.value <= 1.27:
        report.flag(PLAUSIBLE)
    if accommodation.value > 0:
        report.offer(
            "item",
            RotorConstants,
            gas=inputs.gas,
            rotor_diameter=inputs.item.rotor_diameter,
            rotor_density=inputs.item.rotor_density,
            accommodation_factor=accommodation,
            pressure_coefficient=coefficient,
        )
