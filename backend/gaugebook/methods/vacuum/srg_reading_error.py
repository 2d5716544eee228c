"""ISO 24477: the error of the pressure that a spinning rotor gauge displays."""

from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Readings
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks, examples
from gaugebook.methods.vacuum.comparison import offer_errors
from gaugebook.methods.vacuum.comparison_inputs import ComparisonPoint
from gaugebook.methods.vacuum.point_table import report_points
from gaugebook.methods.vacuum.rotor import DRAG_MATTERS_BELOW
from gaugebook.methods.vacuum.sections import MOST_POINTS, POINTS, ZEROS
from gaugebook.methods.vacuum.srg_calibration import (
    ROTOR_CHECKS,
    RotorInputs,
    compare_rotor,
    report_scatter,
    rotor_temperature,
    setting,
)
from gaugebook.methods.vacuum.statements import RotorReadingErrors
from gaugebook.metrology.uncertain import sqrt
from gaugebook.metrology.units import ZERO_CELSIUS

OFFSET_PER_POINT = Check(
    "srg-offset-per-point",
    "warn",
    "A point below 10 mPa has no offset of its own",
    "Measure the offset again for that point.",
    departure=True,
)


class ReadingPoint(ComparisonPoint):
    indication: Annotated[Readings, About("Indication", symbol="p_ind", unit="Pa", above=0)]
    offset: Annotated[Readings | None, About("Offset", symbol="p_0", unit="Pa")] = None


class ReadingErrorInputs(RotorInputs):
    temperature_setting: Annotated[
        float, setting("Temperature set in the controller", unit="°C", at_least=-50, at_most=150)
    ]
    zero: Annotated[
        Readings | None,
        About(
            "Offset of the item",
            unit="Pa",
            section=ZEROS,
            budget_label="Offset",
            help="For points without their own.",
        ),
    ] = None
    points: Annotated[
        list[ReadingPoint], Field(min_length=1, max_length=MOST_POINTS), About("Points", section=POINTS)
    ]


def model(inputs: ReadingErrorInputs, sources: Sources, report: Report) -> None:
    points = compare_rotor(inputs, inputs.points, sources, report)
    rows = {}
    for point in points:
        typed, pressure = point.typed, point.calibration_pressure
        if typed.offset is None and inputs.zero is None:
            report.flag(checks.RESIDUAL_DRAG_MISSING, f"the offset of {point.name}")
        elif typed.offset is None and pressure.value < DRAG_MATTERS_BELOW:
            report.flag(OFFSET_PER_POINT, point.name)
        reading, offset = (
            sources.read(each, inputs.item.resolution)
            for each in (typed.indication, typed.offset or inputs.zero)
        )
        if reading.value <= offset.value:
            raise InvalidInputError.at(sources.path_of(typed.indication), "must be above the offset")
        temperature_ratio = rotor_temperature(inputs, point, sources) / (
            inputs.temperature_setting + ZERO_CELSIUS
        )
        indication = (reading - offset) * sqrt(temperature_ratio)
        if not 1 / 3 < indication.value / pressure.value < 3:
            report.flag(checks.GROSS_ERROR, point.name)
        rows[point.index] = {
            "calibration_pressure": pressure,
            "raw_indication": reading,
            "offset": offset,
            "indication": indication,
            "relative_error": indication / pressure - 1,
        }
    offsets = [each for each in (inputs.zero, *(point.typed.offset for point in points)) if each]
    report_scatter("Scatter of the offset", offsets, report)
    offer_errors(RotorReadingErrors, inputs, points, rows, report)
    printed = ["calibration_pressure", "raw_indication", "offset", "indication", "relative_error"]
    report_points(inputs, points, rows, printed, report, title="Results")


METHOD = Method(
    id="srg-reading-error",
    version=1,
    title="Spinning rotor gauge, error of reading",
    summary="The relative error of the displayed pressure, with σ already set in the controller.",
    standard="ISO 24477:2022",
    inputs=ReadingErrorInputs,
    model=model,
    checks=(*ROTOR_CHECKS, OFFSET_PER_POINT, checks.GROSS_ERROR),
    example=examples.srg_reading_error,
)
