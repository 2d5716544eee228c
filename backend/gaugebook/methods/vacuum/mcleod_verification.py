"""The verification of a McLeod gauge under MI 111-76."""

import math
from collections import defaultdict
from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, Section
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Readings, Term
from gaugebook.methods.readings import included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import mcleod, mi_rules, verification_examples
from gaugebook.methods.vacuum.mcleod import (
    Capillaries,
    Levels,
    McLeodConstants,
    McLeodProperties,
)
from gaugebook.methods.vacuum.mi_rules import ROWS, Verification, VerificationInputs, operation
from gaugebook.methods.vacuum.reference_inputs import ReferenceReadings
from gaugebook.methods.vacuum.sections import EQUIPMENT, TERMS, item_slot
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain, mean

PREPARATION = Check(
    "mcleod-preparation",
    "block",
    "The mercury was not prepared",
    "Fill it in 6 h ahead, and raise and lower it three times 30 min ahead.",
)
HEIGHTS = Check("mcleod-heights", "block", "A gas column or a head is below 7 mm", "Exclude the step.")
SERIES = Check(
    "mcleod-series", "block", "The constant needs three series of at least 20 readings", "Measure more."
)
SCALE = Check("mcleod-scale", "reject", "The scale is off by more than 0.05 mm")
SHAPE = Check("mcleod-shape", "reject", "The bore is uneven by 0.5 % or more")
_LIMITS = {"1": 6.0, "2": 15.0}


class ComparedLevels(Levels, ReferenceReadings):
    pass


class SeriesLevels(ComparedLevels):
    series: Annotated[
        float, About("Series", planned=True, at_least=1, convertible=False, section=Section(-1, ""))
    ]


_PREPARING = Section(17, "Preparation and scale")


class McLeodInputs(VerificationInputs):
    item: Annotated[
        McLeodProperties, About("Gauge to verify", section=EQUIPMENT), item_slot(mcleod.MCLEOD.id)
    ]
    gravity: Annotated[
        float | None,
        About("Local gravity", unit="m/s²", at_least=9.7, at_most=9.9, section=_PREPARING, printed="Room"),
    ] = None
    mercury_prepared: Annotated[
        bool,
        About(
            "The mercury was filled in 6 h ahead, and raised and lowered three times 30 min ahead",
            section=_PREPARING,
            observed=True,
        ),
    ] = False
    scale_errors: Annotated[
        Readings | None, About("Errors of the scale against the line standard", unit="mm", section=_PREPARING)
    ] = None
    depression: Annotated[
        list[Levels],
        ROWS,
        operation(31, "Capillary depression", "At a pressure a hundred times below the range."),
    ] = []
    steps: Annotated[
        list[Levels],
        ROWS,
        operation(32, "Shape of the end and the bore", "Trap gas once, and raise the mercury in steps."),
    ] = []
    constant: Annotated[
        list[SeriesLevels],
        ROWS,
        operation(33, "Constant", "Three or more evenly spread pressures, with 20 readings each."),
    ] = []
    points: Annotated[
        list[ComparedLevels],
        ROWS,
        operation(34, "Comparison", "Further readings, with gas trapped in both at once."),
    ] = []
    temperature_error: Annotated[
        Term | None,
        About(
            "Error of the mercury's temperature",
            unit="K",
            at_least=-20,
            at_most=20,
            section=TERMS,
            initial={"half_width": "0.5"},
        ),
    ] = None


def model(inputs: McLeodInputs, sources: Sources, report: Report) -> None:
    item = inputs.item
    verification = Verification(inputs, _LIMITS[item.grade], False, sources, report)
    perform = verification.operations.perform
    scale_error = perform(
        "Scale", partial(_check_scale, inputs, report), {"scale_errors": inputs.scale_errors}
    )
    depression = perform(
        "Capillary depression",
        partial(_depression, inputs, sources, report),
        {"depression": included(inputs.depression)},
    )
    end = perform(
        "Shape of the end and the bore",
        lambda: depression and _shape(inputs, depression, sources, report),
        {"steps": included(inputs.steps), "depression": depression},
    )
    gravity, capillaries = inputs.gravity or item.gravity, None
    if depression and end and gravity and scale_error is not None:
        celsius = inputs.room_temperature + sources.take(inputs.temperature_error)
        capillaries = Capillaries.of(
            item.closed_end, (depression, end), scale_error, celsius, gravity, sources
        )
    needs = {"gravity": capillaries, "constant": included(inputs.constant)}
    constant = perform(
        "Constant",
        lambda: capillaries and _constant(inputs, capillaries, verification, sources, report),
        needs,
    )

    def compare() -> None:
        assert capillaries
        assert constant
        pressures = verification.pressures("points", inputs.points)
        found = {
            index: capillaries.pressure(
                constant, *inputs.points[index].levels, f"points.{index}.measuring_level"
            ).value
            for index in pressures
        }
        verification.compare(found, pressures)

    perform("Comparison", compare, {"points": included(inputs.points), "constant": constant})
    for name, measurand, number in (
        ("constant", mcleod.CONSTANT, constant),
        ("depression", mcleod.DEPRESSION, depression),
        ("end_correction", mcleod.END_CORRECTION, end),
    ):
        if number:
            report.result(name, measurand, number)
    if constant:
        report.result(
            "constant_per_millimetre", mcleod.CONSTANT.model_copy(update={"unit": "1/mm"}), constant / 1000
        )
    report.figure("closed_end", "Level of the closed end h₀", item.closed_end, "mm", digits=9)
    if item.trapped_volume:
        report.figure("trapped_volume", "Trapped volume V", item.trapped_volume, "cm³", digits=9)
    if not inputs.mercury_prepared and depression:
        report.flag(PREPARATION)
    constants = {"constant": constant, "depression": depression, "end_correction": end}
    report.offer(
        "item",
        McLeodConstants,
        **constants,
        closed_end=item.closed_end,
        scale_error=scale_error,
        error_bound=verification.bound,
    )
    verification.finish(f"a reference McLeod gauge of grade {item.grade}")


def _check_scale(inputs: McLeodInputs, report: Report) -> float:
    assert inputs.scale_errors
    largest = max(map(abs, inputs.scale_errors.readings or [inputs.scale_errors.estimate]))
    if largest > 0.05 + 1e-12:
        report.flag(SCALE, write_plain(largest, "mm"))
    return largest


def _depression(inputs: McLeodInputs, sources: Sources, report: Report) -> Uncertain:
    differences = [row.levels[0] - row.levels[1] for row in included(inputs.depression).values()]
    if len(differences) < 2:
        raise InvalidInputError.at("depression", "needs at least two readings")
    return sources.mean_of("depression", mcleod.DEPRESSION.label, differences, "mm")


def _shape(inputs: McLeodInputs, depression: Uncertain, sources: Sources, report: Report) -> Uncertain:
    """One trapped amount of gas has h·H constant, so h₀ − h_m against 1/H meets the axis at Δ₂."""
    steps = {index: row.levels for index, row in included(inputs.steps).items()}
    columns = [inputs.item.closed_end - measuring for _, measuring in steps.values()]
    heads = [comparison - measuring - depression.value for comparison, measuring in steps.values()]
    for index, column, head in zip(steps, columns, heads, strict=True):
        if min(column, head) <= 0:
            raise InvalidInputError.at(f"steps.{index}.measuring_level", mcleod.LEVELS_OUT_OF_ORDER)
    with as_invalid_input("steps"):
        end = sources.line(
            "steps", mcleod.END_CORRECTION.label, [1 / head for head in heads], columns
        ).intercept
    products = [(column - end.value) * head for column, head in zip(columns, heads, strict=True)]
    if min(products) <= 0:
        raise InvalidInputError.at("steps", "do not belong to one trapped amount of gas")
    spread = max(products) / min(products) - 1
    report.figure("shape_spread", "Unevenness of the bore", 100 * spread, "%", digits=2)
    if spread >= 0.005:
        report.flag(SHAPE, write_plain(100 * spread, "%", 2))
    if min(min(columns) - end.value, *heads) < 7:
        report.flag(HEIGHTS)
    return end.as_input(mcleod.END_CORRECTION.label, "mm")


def _constant(
    inputs: McLeodInputs,
    capillaries: Capillaries,
    verification: Verification,
    sources: Sources,
    report: Report,
) -> Uncertain:
    series, error = defaultdict(list), verification.reference_error
    for index, given in verification.pressures("constant", inputs.constant).items():
        row, pressure = inputs.constant[index], given * error
        height, head = capillaries.heights(*row.levels, f"constant.{index}.measuring_level")
        series[row.series].append(pressure / (height * (capillaries.weight * head + pressure)))
    constant = mean([mean(each) for each in series.values()])
    deviations = [each.value - constant.value for own in series.values() for each in own]
    count = len(deviations)
    scatter = math.hypot(*deviations) / math.sqrt(count * (count - 1))
    verification.hold_to_limit("constant_bound", "Error bound of the constant", scatter / constant.value)
    if len(series) < 3 or min(map(len, series.values())) < mi_rules.FEWEST_READINGS:
        report.flag(SERIES)
    return constant + sources.term(
        "constant", "Scatter of the constant", scatter, "1/m", distribution="t", dof=count - 1
    )


METHOD = Method(
    id="mcleod-verification",
    version=1,
    title="Verification of a McLeod gauge",
    summary="Scale, capillaries and constant, and the error bound against the limit of its grade.",
    standard=mi_rules.STANDARD,
    document=mi_rules.DOCUMENT,
    is_verification=True,
    inputs=McLeodInputs,
    model=model,
    checks=(PREPARATION, HEIGHTS, SERIES, SCALE, SHAPE, *mi_rules.CHECKS),
    example=verification_examples.mcleod,
)
