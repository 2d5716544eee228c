"""Many comparisons solved at once: groups of equal weights, subdivision and multiplication."""

import math

from gaugebook.methods.mass import checks, design_report, design_step, examples
from gaugebook.methods.mass.cycles import by_comparison, differences
from gaugebook.methods.mass.design_inputs import DesignInputs
from gaugebook.methods.mass.design_layout import Signs, Step, labels_in, signs_of, steps_of
from gaugebook.methods.mass.design_step import Observed, SolvedStep
from gaugebook.methods.mass.results import report_masses, report_sums
from gaugebook.methods.mass.weighing import Weighing
from gaugebook.methods.mass.weights import Load, unknown_covariance
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Uncertain, total


def model(inputs: DesignInputs, sources: Sources, report: Report) -> None:
    weighing = Weighing(inputs, sources, report)
    loads: dict[str, Load] = {}
    for prefix, field in (("R", "references"), ("T", "items"), ("C", "check_standards")):
        found = weighing.loads_of(field, (row.weight for row in getattr(inputs, field)))
        loads |= {f"{prefix}{number}": load for number, load in enumerate(found, start=1)}
    signs = signs_of(inputs, loads)
    steps = steps_of(inputs, signs, loads)
    observed = _observed(inputs, weighing, signs, loads)

    known = {label: weighing.certified(load) for label, load in loads.items() if label.startswith("R")}
    rows: dict[int, dict[str, Uncertain]] = {}
    solved_steps, compared = [], {}
    for step in steps:
        held = {label: known[label] for label in step.labels if label in known}
        if inputs.mode == "restraint" and (references := [label for label in held if label[0] == "R"]):
            held[references[0]] += unknown_covariance([loads[label] for label in references], sources)
        solved = _solve(inputs, step, [observed[index] for index in step.rows], held, sources)
        solved_steps.append(solved)
        for label, mass, type_a, factor in zip(
            step.labels, solved.masses, solved.type_a, solved.factors, strict=True
        ):
            if label.startswith("T") and label not in known:
                known[label] = mass
                rows[int(label[1:]) - 1] = {
                    "deviation": mass,
                    "type_a": Uncertain(type_a),
                    "repeatability_factor": Uncertain(factor),
                }
            elif label.startswith("C") or (label.startswith("R") and inputs.mode == "observation"):
                compared[label, step.number] = mass

    items = [load for label, load in loads.items() if label.startswith("T")]
    weighing.finish(items)
    report_masses(weighing, items, dict(sorted(rows.items())))
    report.correlate_all([f"items.{index}.deviation" for index in sorted(rows)])
    sums = [_members(index, row.weights, loads, known) for index, row in enumerate(inputs.sums)]
    report_sums(weighing, sums)
    design_report.report_steps(steps, solved_steps, observed, report)
    design_report.report_standards(compared, loads, weighing)
    design_report.report_closures(observed, signs, report)
    design_report.report_residuals(steps, solved_steps, observed, signs, loads, report)


def _members(
    index: int, typed: str, loads: dict[str, Load], known: dict[str, Uncertain]
) -> dict[Load, Uncertain]:
    labels = labels_in(typed)
    if len(set(labels)) < max(2, len(labels)) or not all(
        label in known and label[0] == "T" for label in labels
    ):
        raise InvalidInputError.at(
            f"sums.{index}.weights", "must name two or more of the weights T, each once"
        )
    return {loads[label]: known[label] for label in labels}


def _observed(
    inputs: DesignInputs, weighing: Weighing, signs: list[Signs], loads: dict[str, Load]
) -> list[Observed]:
    """Each row is corrected with its own air, before anything is solved."""
    groups, observed = by_comparison(inputs.cycles, "cycles"), []
    if beyond := [rows[0][0] for number, rows in groups.items() if number > len(signs)]:
        raise InvalidInputError.at(f"{beyond[0]}.comparison", f"must be from 1 to {len(signs)}")
    if missing := [str(number) for number in range(1, len(signs) + 1) if number not in groups]:
        raise InvalidInputError.at("cycles", f"needs readings for comparison {', '.join(missing[:20])}")
    for number, row in enumerate(signs, start=1):
        sides = [(sign, loads[label]) for label, sign in row.items()]
        [difference], comparator = differences(groups[number], inputs.cycle), weighing.comparator_for(sides)
        comparator.admit(difference)
        if difference.each:
            weighing.check_cycles(
                f"comparison {number}",
                difference.count,
                inputs.cycle,
                [loads[label] for label in row if label[0] == "T"],
            )
        u = None
        if difference.standard_deviation is not None or comparator.range.pooled_standard_deviation:
            # Cycles that are all alike do occur, and must not get all the weight.
            u = max(
                comparator.scatter_of(difference)[0],
                comparator.scale_interval / math.sqrt(6 * difference.count),
            )
        indicated = difference.mean + comparator.resolution(f"comparisons.{number - 1}")
        corrected = weighing.factor * indicated + total(list(weighing.corrections(number, sides).values()))
        observed.append(Observed(number, corrected, u, difference.count))
    return observed


def _solve(
    inputs: DesignInputs, step: Step, rows: list[Observed], known: dict[str, Uncertain], sources: Sources
) -> SolvedStep:
    weighted = inputs.mode == "observation" or inputs.row_weights != "equal"
    if (weighted or len(rows) < len(step.labels)) and (
        bare := [str(row.number) for row in rows if row.u is None or (weighted and not row.u)]
    ):
        raise InvalidInputError.at(
            "cycles",
            (
                f"comparison {', '.join(bare[:20])} shows no scatter: weigh more"
                " cycles, or enter the comparator's pooled s"
            ),
        )
    held = {index: known[label] for index, label in enumerate(step.labels) if label in known}
    name = f"step-{step.number}"
    with as_invalid_input("mode"):
        if inputs.mode == "observation":
            return design_step.solve_with_observations(step.design, rows, held, name=name, sources=sources)
        return design_step.solve_with_restraint(
            step.design, rows, held, weighted=weighted, name=name, sources=sources
        )


METHOD = Method(
    id="mass-weighing-design",
    version=1,
    title="Weighing design",
    summary=(
        "Many comparisons solved at once: equal weights, or a whole set from one reference, decade by decade."
    ),
    inputs=DesignInputs,
    model=model,
    checks=(*checks.WEIGHING_CHECKS, *design_report.CHECKS),
    example=examples.weighing_design,
)
