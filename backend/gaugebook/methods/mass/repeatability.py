"""Qualifies a comparator at one load."""

import math
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.mass import checks, examples
from gaugebook.methods.mass.comparing import AtLoad, check_logs
from gaugebook.methods.mass.cycles import by_comparison, differences
from gaugebook.methods.mass.equipment import COMPARATOR, ComparatorProperties
from gaugebook.methods.mass.inputs import ENVIRONMENT, PRINTED, READINGS, WEIGHTS, CycleInputs, Cycles
from gaugebook.methods.mass.statements import REPEATABILITY, ComparatorRepeatability
from gaugebook.methods.mass.vocabulary import nominal_text
from gaugebook.methods.mass.weights import ReferenceRow
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.metrology.rounding import to_decimal

FAILED = Check("repeatability-failed", "reject", "The standard deviation is above the permitted one")
FEW_CYCLES = Check("repeatability-cycles", "block", "There are fewer than six cycles", "Weigh six.")


class RepeatabilityInputs(CycleInputs):
    item: Annotated[
        ComparatorProperties,
        About("Comparator", section=WEIGHTS),
        FromRegister(role="item", kinds=(COMPARATOR.id,)),
    ]
    references: Annotated[
        list[ReferenceRow],
        Field(min_length=2, max_length=2),
        About("The two weights, A and B", section=WEIGHTS, help="Each needs a certificate."),
    ]
    cycles: Annotated[Cycles, About("ABBA cycles", section=READINGS, help="At least six, one a row.")]
    room_temperature: Annotated[
        float | None,
        About(
            "Room temperature",
            unit="°C",
            at_least=-20,
            at_most=60,
            section=ENVIRONMENT,
            printed=PRINTED,
            expected=True,
        ),
    ] = None


def model(inputs: RepeatabilityInputs, sources: Sources, report: Report) -> None:
    load, other = (row.weight.nominal_value for row in inputs.references)
    if not math.isclose(load, other):
        raise InvalidInputError.at("references.1.weight", "must have the same nominal value as the first")
    groups = by_comparison(inputs.cycles, "cycles")
    if groups.keys() != {1} or any(cycle.readings is None for _, cycle in groups[1]) or len(groups[1]) < 2:
        raise InvalidInputError.at("cycles", "needs the readings of several cycles, all of comparison 1")
    [difference], comparator = differences(groups[1], "ABBA"), AtLoad(inputs.item, load, sources, report)
    deviation = difference.standard_deviation or 0.0
    permitted = comparator.range.permitted_standard_deviation
    dof = difference.count - 1
    if permitted is None:
        raise InvalidInputError.at("item", f"needs its permitted s at {nominal_text(load)} in the register")

    mean = comparator.mean_of(difference)
    found = deviation + sources.term("standard_deviation", "Few cycles", deviation / math.sqrt(2 * dof), "mg")
    failed = deviation > permitted * (1 + 1e-9)
    report.result("difference", Measurand(label="Mean difference, B less A", symbol="ΔI", unit="mg"), mean)
    report.figure("load", "Load", nominal_text(load))
    report.figure("standard_deviation", REPEATABILITY.label, deviation, "mg", digits=2)
    report.figure("permitted_standard_deviation", "Permitted", permitted, "mg", digits=6)
    verdict = (
        ("fail", "Fail: s is above the permitted one")
        if failed
        else ("pass", "Pass: s is within the permitted one")
    )
    report.figures["verdict"] = Fact(label="Verdict", code=verdict[0], text=verdict[1])
    report.offer("item", ComparatorRepeatability, tested_load=load, tested_standard_deviation=found)

    readings = [cycle.readings.readings if cycle.readings else [] for _, cycle in groups[1]]
    steps = [round(each, 9) for each in difference.each]
    read_to, differ_to = _decimals([each for cycle in readings for each in cycle]), _decimals(steps)
    rows: dict[int, dict[str, Text]] = {}
    for (path, _), cycle, each in zip(groups[1], readings, steps, strict=True):
        shown = (Fact(value=reading, decimals=read_to) for reading in cycle)
        rows[int(path.split(".")[1])] = {
            **dict(
                zip(("First A / mg", "First B / mg", "Second B / mg", "Second A / mg"), shown, strict=True)
            ),
            "Difference / mg": Fact(value=each, decimals=differ_to),
        }
    report.listing("cycles", "Cycles", rows)
    if failed:
        report.flagged.pop(checks.SCATTER, None)
        report.flag(FAILED)
    if difference.count < 6:
        report.flag(FEW_CYCLES)
    check_logs(inputs, report)


def _decimals(numbers: list[float]) -> int:
    """As many as the longest has, so that a column keeps its trailing zeros."""
    return max(0, *(-int(to_decimal(each, 12).as_tuple().exponent) for each in numbers))


METHOD = Method(
    id="mass-comparator-repeatability",
    version=1,
    title="Repeatability of a comparator",
    summary="Six ABBA cycles at one load, against the permitted standard deviation.",
    document="Test protocol",
    inputs=RepeatabilityInputs,
    model=model,
    checks=(checks.OVERLOAD, FEW_CYCLES, FAILED, checks.SCATTER, checks.LOG),
    example=examples.comparator_repeatability,
)
