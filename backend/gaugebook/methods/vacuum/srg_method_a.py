"""ISO 24477 method A: a rotor's accommodation factor at one low pressure."""

import statistics
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Series
from gaugebook.methods.method import Method
from gaugebook.methods.quantity import Readings
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import accommodation, checks, examples
from gaugebook.methods.vacuum.comparison import MeasuredPoint
from gaugebook.methods.vacuum.point_table import report_points
from gaugebook.methods.vacuum.sections import MOST_POINTS, POINTS
from gaugebook.methods.vacuum.srg_calibration import compare_rotor, report_scatter
from gaugebook.metrology.notation import write_plain

PRESSURE = Check(
    "method-a-pressure", "block", "The pressure is outside 10 mPa to 30 mPa", "Repeat the cycle."
)
REPEATS = Check("method-a-readings", "block", "A series has fewer than five readings", "Take at least five.")
SAMPLING = Check("method-a-sampling", "block", "The sampling time is not 30 s", "Set it and repeat the run.")
STABILITY = Check(
    "method-a-stability",
    "block",
    "The pressure changed by more than 0.2 % during a cycle",
    "Let it settle and repeat the cycle.",
)
CYCLES = Check(
    "method-a-cycles", "warn", "Fewer than three cycles were measured", "Measure three.", departure=True
)

LARGEST_PRESSURE_COEFFICIENT = 0.02


class Cycle(accommodation.DecelerationPoint):
    residual_drag_after: Annotated[Readings | None, accommodation.drag_field("Residual drag after")] = None


class MethodAInputs(accommodation.AccommodationInputs):
    points: Annotated[
        list[Cycle], Field(min_length=1, max_length=MOST_POINTS), About("Cycles", section=POINTS)
    ]


def model(inputs: MethodAInputs, sources: Sources, report: Report) -> None:
    cycles = compare_rotor(inputs, inputs.points, sources, report)
    accommodation.check_controller(inputs, 30, SAMPLING, report)
    drags = [inputs.residual_drag_before, *(cycle.residual_drag_after for cycle in inputs.points)]
    rows = {}
    for cycle in cycles:
        _check_cycle(inputs, cycle, report)
        before = next((each for each in reversed(drags[: cycle.index + 1]) if each), None)
        drag = accommodation.residual_drag(
            inputs, before, drags[cycle.index + 1], f"points.{cycle.index}", sources
        )
        rows[cycle.index] = accommodation.accommodation_row(
            inputs, cycle, cycle.typed.deceleration, drag, sources
        )
    if len(cycles) < 3:
        report.flag(CYCLES)
    if not cycles:
        return

    factors = [row["apparent_accommodation_factor"] for row in rows.values()]
    pressures = [cycle.calibration_pressure.value for cycle in cycles]
    extrapolation = sources.rectangular(
        "extrapolation",
        "Extrapolation to zero pressure",
        LARGEST_PRESSURE_COEFFICIENT * statistics.mean(pressures),
    )
    factor = sources.mean_of("cycles", "Scatter between the cycles", factors) * (1 + extrapolation)

    accommodation.report_constants(inputs, factor, None, report)
    report_scatter("Scatter of the residual drag", [each for each in drags if each], report)
    level = Series(label="Mean", x=[min(pressures), max(pressures)], y=[factor.value] * 2)
    report_points(
        inputs, cycles, rows, accommodation.COLUMNS, report, title="Cycles", lines=[level], logarithmic=False
    )


def _check_cycle(inputs: MethodAInputs, cycle: MeasuredPoint[Cycle], report: Report) -> None:
    typed, name = cycle.typed, f"cycle {cycle.index + 1}"
    if not 0.01 <= cycle.calibration_pressure.value <= 0.03:
        report.flag(PRESSURE, f"{name} at {checks.pascal(cycle.calibration_pressure.value)}")
    if any(count < accommodation.FEWEST_READINGS for count in accommodation.reading_counts(typed)):
        report.flag(REPEATS, name)
    if typed.residual_drag_after is None:
        report.flag(checks.RESIDUAL_DRAG_MISSING, f"that after {name}")
    series = typed.reference_reading or typed.reference_deceleration or typed.calibration_pressure
    zero = cycle.source.inputs.reference_zero if typed.reference_reading else None
    drag = cycle.source.inputs.reference_residual_drag if typed.reference_deceleration else None
    if series and series.readings:
        offset = next((each.estimate for each in (zero, drag) if each), 0.0)
        change = (max(series.readings) - min(series.readings)) / (series.estimate - offset)
        if change > 0.002:
            report.flag(STABILITY, f"{write_plain(100 * change, '%', 2)} in {name}")


METHOD = Method(
    id="srg-method-a",
    version=1,
    title="Spinning rotor gauge, method A",
    summary="The accommodation factor σ₀ of a rotor, from cycles at one pressure of 10 mPa to 30 mPa.",
    standard="ISO 24477:2022",
    inputs=MethodAInputs,
    model=model,
    checks=(*accommodation.ACCOMMODATION_CHECKS, PRESSURE, REPEATS, SAMPLING, STABILITY, CYCLES),
    example=examples.srg_method_a,
)
