"""The inputs of a weighing design. R1, T1 and C1 are the first reference, test weight and check standard."""

import dataclasses
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.mass.design_templates import TEMPLATES
from gaugebook.methods.mass.inputs import COMPARING, PRINTED, READINGS, WEIGHTS, Cycles, PairCycle
from gaugebook.methods.mass.weighing import MassInputs
from gaugebook.methods.mass.weights import AS_REFERENCE, ItemRow, ReferenceRow, ReferenceWeight

MOST_WEIGHTS, MOST_COMPARISONS = 60, 300

_MODES = {"restraint": "As a restraint", "observation": "As observations"}
_ROW_WEIGHTS = {"equal": "Equal", "inverse-variance": "By inverse variance"}


class Comparison(Form):
    plus: Annotated[str, About("Plus side, B", help="Such as T1 T2.")]
    minus: Annotated[str, About("Minus side, A")]
    step: Annotated[int, About("Step", at_least=1, at_most=99)] = 1


class CheckRow(Form):
    weight: Annotated[ReferenceWeight, About("Check standard"), AS_REFERENCE]


class Sum(Form):
    weights: Annotated[str, About("Weights")]


class DesignInputs(MassInputs):
    references: Annotated[
        list[ReferenceRow], Field(min_length=1, max_length=20), About("References, R", section=WEIGHTS)
    ]
    items: Annotated[
        list[ItemRow],
        Field(min_length=1, max_length=MOST_WEIGHTS),
        About("Weights to calibrate, T", section=WEIGHTS),
    ]
    check_standards: Annotated[
        list[CheckRow],
        Field(max_length=20),
        About(
            "Check standards, C",
            section=WEIGHTS,
            help="They are solved for like the others, and then compared with their certificates.",
        ),
    ] = []
    cycle: PairCycle = "ABBA"
    mode: Annotated[
        str,
        About(
            "References enter",
            choices=_MODES,
            section=COMPARING,
            help="A restraint holds their sum exactly.",
            printed=PRINTED,
            initial="restraint",
        ),
    ] = "restraint"
    row_weights: Annotated[
        str,
        About(
            "Weights of the rows", choices=_ROW_WEIGHTS, section=COMPARING, shown_for={"mode": ("restraint",)}
        ),
    ] = "equal"
    comparisons: Annotated[
        list[Comparison],
        Field(min_length=1, max_length=MOST_COMPARISONS),
        About(
            "Design",
            control="design",
            section=Section(30, "Design"),
            help=(
                "Steps are solved in order, such as one for each decade. What a"
                " step finds is a reference for the next."
            ),
            data={"templates": [dataclasses.asdict(template) for template in TEMPLATES.values()]},
        ),
    ]
    cycles: Annotated[
        Cycles,
        About(
            "Cycles", section=READINGS, help="The comparison is the row of the design. B is its plus side."
        ),
    ]
    sums: Annotated[
        list[Sum],
        Field(max_length=30),
        About(
            "Stacks to certify as well", section=Section(46, "Stacks", folded=True), help="Such as T1 T2 T3."
        ),
    ] = []
