"""Weights against references of their nominal value, in conventional mass (R 111-1 annex C) or true mass."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.mass import checks, examples
from gaugebook.methods.mass.cycles import CYCLES, Difference, by_comparison, circular_fit, differences
from gaugebook.methods.mass.inputs import COMPARING, READINGS, WEIGHTS, Cycles, cycle_kind
from gaugebook.methods.mass.results import report_masses
from gaugebook.methods.mass.vocabulary import BASES, CLASSES, nominal_text
from gaugebook.methods.mass.weighing import MassInputs, Signed, Weighing, best_class
from gaugebook.methods.mass.weights import ItemRow, Load, ReferenceRow, unknown_covariance
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Uncertain, total

MOST_WEIGHTS = 60
_basis = partial(About, "Result", section=Section(22, COMPARING.title))


class ServingRow(ReferenceRow):
    item: Annotated[
        float | None,
        About(
            "Only for weight no.",
            at_least=1,
            convertible=False,
            on_request=True,
            help="To stack several for one weight of a set.",
        ),
    ] = None


class ComparisonInputs(MassInputs):
    items: Annotated[
        list[ItemRow],
        Field(min_length=1, max_length=MOST_WEIGHTS),
        About("Weights to calibrate", section=WEIGHTS),
    ]
    references: Annotated[
        list[ServingRow],
        Field(min_length=1, max_length=2 * MOST_WEIGHTS),
        About(
            "References",
            section=WEIGHTS,
            help="Each weight takes the one of its nominal value, or else all of them stacked.",
        ),
    ]
    cycle: Annotated[str, cycle_kind(choices=CYCLES, initial="ABBA")] = "ABBA"
    drift_order: Annotated[
        int,
        About(
            "Order of the drift",
            at_least=0,
            at_most=3,
            section=COMPARING,
            shown_for={"cycle": ("circular",)},
            help="1 if empty.",
        ),
    ] = 1
    cycles: Annotated[
        Cycles,
        About(
            "Cycles",
            section=READINGS,
            help=(
                "One cycle a row; A is the reference. With ABBA and ABA, “Comparison” is the weight's number"
                " in the list above, and 1 if empty. Otherwise a row holds every weight in turn."
            ),
        ),
    ]


class ConventionalInputs(ComparisonInputs):
    basis: Annotated[str, _basis(choices={"conventional": BASES["conventional"]}, initial="conventional")] = (
        "conventional"
    )
    state_conformity: Annotated[
        bool,
        About(
            "State conformity with the weights' classes under OIML R 111",
            section=Section(26, COMPARING.title),
            initial=True,
        ),
    ] = False


class TrueInputs(ComparisonInputs):
    basis: Annotated[str, _basis(choices={"true": BASES["true"]}, initial="true")] = "true"


def model(inputs: ComparisonInputs, sources: Sources, report: Report) -> None:
    weighing = Weighing(inputs, sources, report)
    items = weighing.loads_of("items", (row.weight for row in inputs.items))
    references = weighing.loads_of("references", (row.weight for row in inputs.references))
    certified = {load: weighing.certified(load) for load in references}
    stacks = [_stack_for(number, item, references, inputs) for number, item in enumerate(items, start=1)]
    for load in references:
        if not any(load in stack for stack in stacks):
            raise InvalidInputError.at(load.path, "serves no weight")
    sides: list[Signed] = [
        [(1, item), *((-1, load) for load in stack)] for item, stack in zip(items, stacks, strict=True)
    ]

    rows = {}
    for index, comparison, indicated, type_a in _indicated(inputs, weighing, sides):
        corrections = weighing.corrections(comparison, sides[index])
        reference = total([certified[load] for load in stacks[index]]) + unknown_covariance(
            stacks[index], sources
        )
        deviation = reference + weighing.factor * indicated + total(list(corrections.values()))
        rows[index] = {
            "deviation": deviation,
            "buoyancy": corrections["buoyancy"],
            "gravity": corrections["gravity"],
            "type_a": Uncertain(type_a),
        }
        own, theirs = items[index].weight.accuracy_class, best_class(stacks[index])
        if own and theirs and own != CLASSES[0] and CLASSES.index(theirs) >= CLASSES.index(own):
            report.flag(checks.REFERENCE_CLASS, items[index].weight.full_name)
    weighing.finish(items)
    report_masses(weighing, items, rows)


def _stack_for(number: int, item: Load, references: list[Load], inputs: ComparisonInputs) -> list[Load]:
    named = [load for load, row in zip(references, inputs.references, strict=True) if row.item == number]
    free = [load for load, row in zip(references, inputs.references, strict=True) if row.item is None]
    alike = [load for load in free if math.isclose(load.nominal, item.nominal)]
    stack = named or (alike if len(alike) == 1 else free)
    if not math.isclose(nominal := sum(load.nominal for load in stack), item.nominal):
        found = nominal_text(nominal / 1000) if stack else "nothing"
        raise InvalidInputError.at(item.path, f"is {item.weight.name}, but its references add up to {found}")
    return stack


def _indicated(
    inputs: ComparisonInputs, weighing: Weighing, sides: list[Signed]
) -> Iterator[tuple[int, int, Uncertain, float]]:
    """For each weight: its index, its comparison, the indicated difference, and its type A u."""
    groups, together = by_comparison(inputs.cycles, "cycles"), inputs.cycle in ("AB1..BnA", "circular")
    wanted = range(1, 2 if together else len(sides) + 1)
    for number, rows in groups.items():
        if number not in wanted:
            raise InvalidInputError.at(
                f"{rows[0][0]}.comparison",
                f"must be {'1' if len(wanted) == 1 else f'from 1 to {len(wanted)}'}",
            )
    if missing := [str(number) for number in wanted if number not in groups]:
        raise InvalidInputError.at("cycles", f"needs readings for comparison {', '.join(missing)}")
    if together and any(side[1:] != sides[0][1:] for side in sides):
        raise InvalidInputError.at("cycle", "needs weights of one nominal value, against one reference")
    if inputs.cycle == "AB1..BnA" and len(sides) > 5:
        raise InvalidInputError.at("cycle", "takes at most five weights")

    if inputs.cycle == "circular":
        yield from _circular(inputs, weighing, sides)
        return
    for number in wanted:
        indices = range(len(sides)) if together else [number - 1]
        found = differences(groups[number], inputs.cycle, len(indices))
        comparator = weighing.comparator_for(sides[indices[0]])
        means = comparator.means_of(found, [f"items.{index}/weighing" for index in indices])
        for index, difference, indicated in zip(indices, found, means, strict=True):
            item = sides[index][0][1]
            if difference.each:
                weighing.check_cycles(item.weight.full_name, difference.count, inputs.cycle, [item])
            yield index, number, indicated, comparator.scatter_of(difference)[0]


def _circular(
    inputs: ComparisonInputs, weighing: Weighing, sides: list[Signed]
) -> Iterator[tuple[int, int, Uncertain, float]]:
    rows, comparator = by_comparison(inputs.cycles, "cycles")[1], weighing.comparator_for(sides[0])
    fit = circular_fit(rows, len(sides) + 1, inputs.drift_order, weighing.sources)
    comparator.check_scatter(fit.residual_standard_deviation, fit.dof)
    weighing.check_cycles("The circle", len(rows), inputs.cycle, [side[0][1] for side in sides])
    weighing.report.figure(
        "residual_standard_deviation",
        "Standard deviation about the fit",
        fit.residual_standard_deviation,
        "mg",
        2,
    )
    for index in range(len(sides)):
        difference = fit.coefficients[index + 1] - fit.coefficients[0]
        comparator.admit(Difference(rows[0][0], difference.value, len(rows), None))
        pooled = (comparator.range.pooled_standard_deviation or 0.0) / math.sqrt(len(rows))
        difference = weighing.sources.at_least(
            difference, pooled, f"items.{index}/pooled", "Weighing"
        ).as_input("Weighing", "mg")
        yield index, 1, difference + comparator.resolution(f"items.{index}/weighing"), difference.u


METHOD = (
    Method(
        id="mass-conventional-comparison",
        version=1,
        title="Conventional mass by comparison",
        summary=(
            "One weight or a whole set against references of the same nominal"
            " values, with verdicts for their class."
        ),
        standard="OIML R 111-1:2004, annex C",
        inputs=ConventionalInputs,
        model=model,
        checks=checks.WEIGHING_CHECKS,
        example=examples.conventional_comparison,
    ),
    Method(
        id="mass-true-comparison",
        version=1,
        title="True mass by substitution",
        summary=(
            "For primary work and unlike materials, in air or in vacuum, with buoyancy, height and sorption."
        ),
        inputs=TrueInputs,
        model=model,
        checks=checks.WEIGHING_CHECKS,
        example=examples.true_comparison,
    ),
)
