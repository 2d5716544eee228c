"""Any vacuum gauge against a reference (ISO 3567), with the three models of ISO 27893."""

from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Readings, Term
from gaugebook.methods.readings import included
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks, examples
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.comparison import MeasuredPoint, compare, offer_errors
from gaugebook.methods.vacuum.comparison_inputs import ComparisonInputs, ComparisonPoint
from gaugebook.methods.vacuum.equipment import GAUGE_KINDS
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.point_table import report_points
from gaugebook.methods.vacuum.reference_inputs import ReferenceGauge
from gaugebook.methods.vacuum.sections import (
    EQUIPMENT,
    MOST_POINTS,
    POINTS,
    TERMS,
    ZEROS,
    item_slot,
    relative_term,
)
from gaugebook.methods.vacuum.statements import PressureErrors
from gaugebook.metrology.uncertain import Uncertain

_OUTPUTS = ("V", "A")
_CHOICES = {
    "relative_error": "Relative error",
    "error": "Error",
    "correction_factor": "Correction factor",
    "sensitivity": "Sensitivity of an output in V or A",
}


class Gauge(Form):
    resolution: shared.Resolution = None
    repeatability: shared.Repeatability = None
    relative_accuracy: shared.RelativeAccuracy = None


class DirectPoint(ComparisonPoint):
    indication: Annotated[Readings, About("Indication", symbol="p_ind", unit="Pa", other_units=_OUTPUTS)]
    offset: Annotated[
        Readings | None,
        About(
            "Offset",
            symbol="p_0",
            unit="Pa",
            other_units=_OUTPUTS,
            on_request=True,
            help="In place of the zero of the item.",
        ),
    ] = None


class DirectInputs(ComparisonInputs):
    item: Annotated[Gauge, About("Gauge to calibrate", section=EQUIPMENT), item_slot(*GAUGE_KINDS)]
    measurand: Annotated[
        str, About("Result to certify", choices=_CHOICES, section=Section(13, EQUIPMENT.title))
    ] = "relative_error"
    output_resolution: Annotated[
        float | None,
        About(
            "Resolution of the output",
            above=0,
            help="In V or A.",
            shown_for={"measurand": ("sensitivity",)},
            section=Section(13, EQUIPMENT.title),
        ),
    ] = None
    zero: Annotated[
        Readings | None, About("Zero of the item", unit="Pa", other_units=_OUTPUTS, section=ZEROS)
    ] = None
    zero_drift: Annotated[
        Term | None, About("Zero drift of the item", unit="Pa", other_units=_OUTPUTS, section=TERMS)
    ] = None
    temperature_effect: Annotated[
        Term | None, relative_term("Temperature effect on the item", help="Relative.")
    ] = None
    points: Annotated[
        list[DirectPoint], Field(min_length=1, max_length=MOST_POINTS), About("Points", section=POINTS)
    ]


def model(inputs: DirectInputs, sources: Sources, report: Report) -> None:
    points = compare(inputs, inputs.points, sources, report)
    unit = _unit_of_the_readings(inputs, sources)
    rows = {point.index: _row(inputs, point, sources) for point in points}
    _check_reference_quality(inputs, points, report)
    for point in points:
        if not (point.typed.offset or inputs.zero or point.typed.indication.is_stated):
            report.flag(checks.ZERO_MISSING, "that of the item")
        if (factor := rows[point.index].get("correction_factor")) and not 1 / 3 < factor.value < 3:
            report.flag(checks.GROSS_ERROR, point.name)

    measurands = dict(MEASURANDS)
    if inputs.measurand == "sensitivity":
        measurands |= {
            "raw_indication": Measurand(label="Reading", symbol="x_raw", unit=unit),
            "offset": Measurand(label="Offset", symbol="x_0", unit=unit),
            "indication": Measurand(label="Corrected output", symbol="x", unit=unit),
            "sensitivity": Measurand(label="Sensitivity", symbol="S", unit=f"{unit}/Pa"),
        }
    else:
        offer_errors(PressureErrors, inputs, points, rows, report)
    raw = ["raw_indication", "offset"] if any("offset" in row for row in rows.values()) else []
    printed = ["calibration_pressure", *raw, "indication", inputs.measurand]
    report_points(inputs, points, rows, printed, report, measurands=measurands, title="Results")


def _row(inputs: DirectInputs, point: MeasuredPoint[DirectPoint], sources: Sources) -> dict[str, Uncertain]:
    is_output = inputs.measurand == "sensitivity"
    display = (
        (inputs.output_resolution, None) if is_output else (inputs.item.resolution, inputs.item.repeatability)
    )
    zero = point.typed.offset or inputs.zero
    reading, offset = sources.read(point.typed.indication, *display), sources.read(zero, *display)
    indication = (reading - offset - sources.take(inputs.zero_drift)) * (
        1 + sources.take(inputs.temperature_effect)
    )
    pressure = point.calibration_pressure

    row = {"calibration_pressure": pressure, "indication": indication}
    if zero:
        row |= {"raw_indication": reading, "offset": offset}
    if is_output:
        return row | {"sensitivity": indication / pressure}
    if indication.value <= 0:
        message = "must be above the offset" if zero else "must be above 0 Pa"
        raise InvalidInputError.at(f"points.{point.index}.indication", message)
    return row | {
        "error": indication - pressure,
        "relative_error": indication / pressure - 1,
        "correction_factor": pressure / indication,
    }


def _unit_of_the_readings(inputs: DirectInputs, sources: Sources) -> str:
    typed = [each for point in included(inputs.points).values() for each in (point.indication, point.offset)]
    quantities = [each for each in (*typed, inputs.zero, inputs.zero_drift) if each]
    unit = quantities[0].unit or "Pa"
    if (unit in _OUTPUTS) != (inputs.measurand == "sensitivity"):
        raise InvalidInputError.at(
            "measurand", "an output in V or A gives a sensitivity, and only such an output does"
        )
    for quantity in quantities:
        if quantity.unit != unit:
            raise InvalidInputError.at(
                sources.path_of(quantity), f"must be in {unit}, like the first indication"
            )
    return unit


def _check_reference_quality(
    inputs: DirectInputs, points: list[MeasuredPoint[DirectPoint]], report: Report
) -> None:
    item = inputs.item
    for point in points:
        resolution = point.reference.resolution if isinstance(point.reference, ReferenceGauge) else None
        if resolution and item.resolution and resolution > item.resolution:
            report.flag(checks.REFERENCE_QUALITY, "its resolution is coarser")
        expanded_percent = 200 * point.reference_pressure.u / point.reference_pressure.value
        if item.relative_accuracy and expanded_percent > item.relative_accuracy:
            report.flag(
                checks.REFERENCE_QUALITY, f"its U exceeds the item's accuracy at point {point.index + 1}"
            )


METHOD = Method(
    id="vacuum-direct-comparison",
    version=1,
    title="Vacuum gauge by direct comparison",
    summary="Error, relative error, correction factor or sensitivity of any gauge, against a reference.",
    standard="ISO 3567:2011, ISO 27893:2011",
    inputs=DirectInputs,
    model=model,
    checks=(*checks.COMPARISON_CHECKS, checks.GROSS_ERROR),
    example=examples.direct_comparison,
)
