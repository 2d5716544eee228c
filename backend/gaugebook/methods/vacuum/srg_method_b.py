"""ISO 24477 method B: a rotor's accommodation factor and its dependence on pressure."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Series
from gaugebook.methods.method import Method
from gaugebook.methods.quantity import Readings
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import accommodation, checks, examples
from gaugebook.methods.vacuum.accommodation import DecelerationPoint
from gaugebook.methods.vacuum.comparison import MeasuredPoint
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.point_table import report_points
from gaugebook.methods.vacuum.rotor import HIGHEST_PRESSURE
from gaugebook.methods.vacuum.sections import MOST_POINTS, POINTS, ZEROS
from gaugebook.methods.vacuum.srg_calibration import compare_rotor, report_scatter

PRESSURE = Check("method-b-pressure", "block", "A pressure is outside 80 mPa to 2 Pa", "Exclude the point.")
SPAN = Check(
    "method-b-span",
    "block",
    "There are not three pressures that span a factor of ten",
    "Measure at further pressures.",
)
REPEATS = Check("method-b-readings", "block", "A series has fewer than five readings", "Take five.")
SAMPLING = Check("method-b-sampling", "block", "The sampling time is not 10 s", "Set it and repeat the run.")
EXTRA_REPEATS = Check(
    "method-b-extra-readings",
    "warn",
    "A series has more than five readings",
    "Re-acceleration heats the rotor, so take only five.",
    departure=True,
)
SLOPE = Check(
    "method-b-slope",
    "warn",
    "σ does not fall with pressure",
    "Check the reference and the viscosity setting.",
)


class MethodBInputs(accommodation.AccommodationInputs):
    residual_drag_after: Annotated[
        Readings | None, accommodation.drag_field("Residual drag of the item, after", section=ZEROS)
    ] = None
    points: Annotated[
        list[DecelerationPoint], Field(min_length=1, max_length=MOST_POINTS), About("Points", section=POINTS)
    ]


def model(inputs: MethodBInputs, sources: Sources, report: Report) -> None:
    points = compare_rotor(inputs, inputs.points, sources, report)
    _check(inputs, points, report)
    drags = (inputs.residual_drag_before, inputs.residual_drag_after)
    drag = accommodation.residual_drag(inputs, *drags, "residual_drag", sources)
    rows = {
        point.index: accommodation.accommodation_row(inputs, point, point.typed.deceleration, drag, sources)
        for point in points
    }
    report_scatter("Scatter of the residual drag", [each for each in drags if each], report)
    pressures = [point.calibration_pressure for point in points]
    if len({pressure.value for pressure in pressures}) < 3:
        return

    factors = [row["apparent_accommodation_factor"] for row in rows.values()]
    line = sources.line("extrapolation", "Extrapolation to zero pressure", pressures, factors)
    coefficient = -line.slope / line.intercept

    accommodation.report_constants(inputs, line.intercept, coefficient, report)
    report.result("pressure_coefficient", MEASURANDS["pressure_coefficient"], coefficient)
    report.result("slope", MEASURANDS["slope"], line.slope)
    report.correlate("accommodation_factor", "pressure_coefficient")
    report.figure(
        "residual_standard_deviation",
        "Residual standard deviation of σ",
        line.residual_standard_deviation,
        digits=2,
    )
    if line.slope.value >= 0:
        report.flag(SLOPE)
    ends = [0.0, max(pressure.value for pressure in pressures)]
    fitted = Series(label="Fitted line", x=ends, y=[line.at(end).value for end in ends])
    report_points(
        inputs, points, rows, accommodation.COLUMNS, report, title="Points", lines=[fitted], logarithmic=False
    )


def _check(inputs: MethodBInputs, points: Sequence[MeasuredPoint[DecelerationPoint]], report: Report) -> None:
    accommodation.check_controller(inputs, 10, SAMPLING, report)
    if inputs.viscosity_setting:
        report.flag(accommodation.SETTINGS, "the viscosity must be 0")
    if inputs.residual_drag_after is None:
        report.flag(checks.RESIDUAL_DRAG_MISSING, "that of the item after the run")
    pressures = {point.calibration_pressure.value for point in points}
    if len(pressures) < 3 or max(pressures) / min(pressures) < 10 * (1 - 1e-12):
        report.flag(SPAN)
    for point in points:
        counts = accommodation.reading_counts(point.typed)
        if not 0.08 <= point.calibration_pressure.value <= HIGHEST_PRESSURE:
            report.flag(PRESSURE, point.name)
        if any(count < accommodation.FEWEST_READINGS for count in counts):
            report.flag(REPEATS, point.name)
        if len(point.typed.deceleration.readings) > accommodation.FEWEST_READINGS:
            report.flag(EXTRA_REPEATS, point.name)


METHOD = Method(
    id="srg-method-b",
    version=1,
    title="Spinning rotor gauge, method B",
    summary="The accommodation factor σ₀ of a rotor and its pressure coefficient, from 80 mPa to 2 Pa.",
    standard="ISO 24477:2022",
    inputs=MethodBInputs,
    model=model,
    checks=(*accommodation.ACCOMMODATION_CHECKS, PRESSURE, SPAN, REPEATS, SAMPLING, EXTRA_REPEATS, SLOPE),
    example=examples.srg_method_b,
)
