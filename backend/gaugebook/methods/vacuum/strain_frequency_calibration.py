"""The conversion factor of a strain-frequency gauge, by a fit through the origin."""

import math
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.method import Method
from gaugebook.methods.quantity import Readings
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks, instrument_examples
from gaugebook.methods.vacuum.comparison import compare, require_one_gas
from gaugebook.methods.vacuum.comparison_inputs import ComparisonInputs, ComparisonPoint
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.point_table import report_points
from gaugebook.methods.vacuum.properties import ITEM_SETTINGS
from gaugebook.methods.vacuum.reference_pressure import required_temperature
from gaugebook.methods.vacuum.sections import EQUIPMENT, MOST_POINTS, POINTS, ZEROS, item_slot
from gaugebook.methods.vacuum.strain_frequency import (
    CONVERSION,
    NATURAL_FREQUENCY,
    PLATE,
    PlateConstants,
    PlateProperties,
    stiffening,
)
from gaugebook.metrology.uncertain import Uncertain, total
from gaugebook.metrology.units import ZERO_CELSIUS

ZERO = Check(
    "strain-frequency-zero",
    "block",
    "The base pressure is above a thousandth of the lower limit of the range",
    "Pump down further.",
)
FEW_POINTS = Check("strain-frequency-points", "block", "There are fewer than five points", "Measure more.")
RESIDUAL = Check(
    "strain-frequency-residual", "warn", "A point lies more than 2 % from the fit", "Look for a slip."
)
DESIGN = Check(
    "strain-frequency-design",
    "warn",
    "The factor is more than 20 % from that of the plate's dimensions",
    "Check the units.",
)

_COLUMNS = MEASURANDS | {
    "temperature": Measurand(label="Temperature", symbol="t", unit="°C"),
    "frequency": Measurand(label="Frequency", symbol="f", unit="Hz"),
    "residual": Measurand(label="Relative residual", symbol="r", percent=True),
}


class FrequencyPoint(ComparisonPoint):
    frequency: Annotated[Readings, About("Frequency", symbol="f", unit="Hz", above=0)]


class PlateInputs(ComparisonInputs):
    item: Annotated[PlateProperties, About("Gauge to calibrate", section=EQUIPMENT), item_slot(PLATE.id)]
    zero: Annotated[
        Readings,
        About(
            "Frequency of the item", unit="Hz", above=0, section=ZEROS, budget_label=NATURAL_FREQUENCY.label
        ),
    ]
    points: Annotated[
        list[FrequencyPoint], Field(min_length=2, max_length=MOST_POINTS), About("Points", section=POINTS)
    ]


def model(inputs: PlateInputs, sources: Sources, report: Report) -> None:
    points, item = compare(inputs, inputs.points, sources, report), inputs.item
    require_one_gas(inputs)
    if len(points) < 5:
        report.flag(FEW_POINTS)
    if len(points) < 2:
        return
    natural = sources.read(inputs.zero) + sources.anew(item.frequency_error, "zero")
    rows, ratios = {}, []
    for point in points:
        frequency = sources.read(point.typed.frequency) + sources.anew(item.frequency_error, str(point.index))
        celsius = required_temperature(point.temperature) - ZERO_CELSIUS
        squares = stiffening(
            frequency,
            natural,
            sources.take(item.expansion_coefficient),
            celsius,
            f"points.{point.index}.frequency",
        )
        ratios.append(squares / point.calibration_pressure)
        rows[point.index] = {
            "calibration_pressure": point.calibration_pressure,
            "temperature": celsius,
            "frequency": frequency,
        }
    # Least squares with weights 1/p², so that each point counts by its relative residual.
    norm = total([each**2 for each in ratios])
    factor, dof = total(ratios) / norm, len(ratios) - 1
    for point, ratio in zip(points, ratios, strict=True):
        rows[point.index]["residual"] = factor * ratio - 1
        if abs(rows[point.index]["residual"].value) > 0.02:
            report.flag(RESIDUAL, point.name)
    scatter = math.hypot(*(row["residual"].value for row in rows.values())) / math.sqrt(dof * norm.value)
    factor += sources.term("fit", "Scatter about the fit", scatter, "Pa/Hz²", distribution="t", dof=dof)
    report.result("conversion_factor", CONVERSION, factor)
    report.result("natural_frequency", NATURAL_FREQUENCY, natural)
    pressures = [point.calibration_pressure.value for point in points]
    report.offer(
        "item",
        PlateConstants,
        conversion_factor=factor,
        natural_frequency=natural,
        lowest_pressure=min(pressures),
        highest_pressure=max(pressures),
    )
    report_points(
        inputs,
        points,
        rows,
        ["calibration_pressure", "temperature", "frequency", "residual"],
        report,
        measurands=_COLUMNS,
        certifies=False,
    )
    _check_against_design(inputs, factor, min(pressures), sources, report)


def _check_against_design(
    inputs: PlateInputs, factor: Uncertain, lowest: float, sources: Sources, report: Report
) -> None:
    item, expansion = inputs.item, sources.take(inputs.item.expansion_coefficient)
    report.facts.append(
        Fact(
            heading=ITEM_SETTINGS,
            label="Expansion coefficient α",
            value=expansion.value,
            U=2 * expansion.u,
            unit="1/K",
        )
    )
    if inputs.base_pressure and inputs.base_pressure.estimate > (item.lower_limit or lowest) / 1000 * (
        1 + 1e-9
    ):
        report.flag(ZERO)
    if item.plate_density and item.plate_thickness and item.gap:
        designed = 2 * math.pi**2 * item.plate_density * item.plate_thickness * item.gap * 1e-12
        report.figure("design_factor", "Factor from the plate's dimensions", designed, "Pa/Hz²")
        if abs(factor.value / designed - 1) > 0.2:
            report.flag(DESIGN)


METHOD = Method(
    id="strain-frequency-calibration",
    version=1,
    title="Strain-frequency gauge",
    summary="Its conversion factor and its frequency without gas, against a reference.",
    inputs=PlateInputs,
    model=model,
    checks=(*checks.COMPARISON_CHECKS, ZERO, FEW_POINTS, RESIDUAL, DESIGN),
    example=instrument_examples.strain_frequency_calibration,
)
