"""A design's rows as signs, and its steps as matrices. It refuses what cannot be solved."""

import math
import re
from dataclasses import dataclass

import numpy as np

from gaugebook.methods.mass import solving
from gaugebook.methods.mass.design_inputs import DesignInputs
from gaugebook.methods.mass.vocabulary import nominal_text
from gaugebook.methods.mass.weights import Load
from gaugebook.methods.problems import InvalidInputError, Problem
from gaugebook.metrology.uncertain import Array

Signs = dict[str, int]


@dataclass(frozen=True)
class Step:
    number: int
    rows: list[int]
    labels: list[str]
    design: Array


def labels_in(text: str) -> list[str]:
    return re.findall(r"[^\s,+]+", text.upper())


def signs_of(inputs: DesignInputs, loads: dict[str, Load]) -> list[Signs]:
    """Refuses rows that name no weight or do not balance, naming each."""
    found, problems = [], []
    for index, comparison in enumerate(inputs.comparisons):
        named = [
            (label, sign)
            for sign, side in ((1, comparison.plus), (-1, comparison.minus))
            for label in labels_in(side)
        ]
        found.append(dict(named))
        if unknown := [label for label, _ in named if label not in loads]:
            problems.append(Problem(f"comparisons.{index}", f"“{unknown[0]}” is not among the weights"))
        elif len(found[-1]) < len(named):
            problems.append(Problem(f"comparisons.{index}", "a weight is named twice"))
        else:
            plus, minus = (
                sum(loads[label].weight.nominal_value for label, sign in named if sign == side)
                for side in (1, -1)
            )
            if not plus or not math.isclose(plus, minus):
                problems.append(
                    Problem(
                        f"comparisons.{index}",
                        f"does not balance: {nominal_text(plus)} against {nominal_text(minus)}",
                    )
                )
    if problems:
        raise InvalidInputError(problems)
    return found


def steps_of(inputs: DesignInputs, signs: list[Signs], loads: dict[str, Load]) -> list[Step]:
    """Refuses weights that no comparison ties to a reference, naming them."""
    steps, known, loose = [], {label for label in loads if label.startswith("R")}, []
    for number in sorted({comparison.step for comparison in inputs.comparisons}):
        rows = [index for index, comparison in enumerate(inputs.comparisons) if comparison.step == number]
        labels = [label for label in loads if any(label in signs[index] for index in rows)]
        design = np.array([[signs[index].get(label, 0) for label in labels] for index in rows], dtype=float)
        ties = np.diag([float(label in known) for label in labels])
        free = solving.undetermined(
            design, ties if inputs.mode == "observation" else ties.sum(axis=0, keepdims=True)
        )
        loose += [labels[index] for index in free if labels[index] not in known or inputs.mode == "restraint"]
        known |= {label for label in labels if label.startswith("T")}
        steps.append(Step(number, rows, labels, design))
    loose += [label for label in loads if not any(label in row for row in signs)]
    if loose:
        names = ", ".join(f"{label} ({loads[label].weight.name})" for label in dict.fromkeys(loose))
        raise InvalidInputError.at("comparisons", f"no comparison ties these to a reference: {names}")
    return steps
