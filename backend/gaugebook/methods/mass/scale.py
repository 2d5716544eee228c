"""Revisions of the mass scale, and the agreement of two masses."""

import math
from typing import Annotated, Any

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.mass.equipment import NominalValue
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources


class CorrectionInputs(Form):
    nominal_value: NominalValue
    deviation: Annotated[Quantity, About("Deviation from nominal", unit="mg")]
    shift: Annotated[Quantity, About("Shift of the kilogram", symbol="δ", unit="mg")]


def correct(inputs: CorrectionInputs, sources: Sources, report: Report) -> None:
    corrected = sources.take(inputs.deviation) + sources.take(inputs.shift) * inputs.nominal_value / 1000
    report.result(
        "deviation", Measurand(label="Deviation on the new basis", symbol="Δm", unit="mg"), corrected
    )


class PairInputs(Form):
    first: Annotated[
        Quantity,
        About("First mass, less nominal", unit="mg", help="Both on one scale basis, medium and date."),
    ]
    second: Annotated[Quantity, About("Second mass, less nominal", unit="mg")]
    shared_uncertainty: Annotated[
        float, About("Standard uncertainty of a shared reference", unit="mg", at_least=0)
    ] = 0.0


def compare(inputs: PairInputs, _: Sources, report: Report) -> None:
    sizes = [each.standard_uncertainty for each in (inputs.first, inputs.second)]
    if inputs.shared_uncertainty > min(sizes):
        raise InvalidInputError.at(
            "shared_uncertainty", "must not be above the standard uncertainty of either mass"
        )
    variance = sizes[0] ** 2 + sizes[1] ** 2 - 2 * inputs.shared_uncertainty**2
    if variance <= 0:
        raise InvalidInputError.at("first", "needs an uncertainty of its own")
    difference, expanded = inputs.first.estimate - inputs.second.estimate, 2 * math.sqrt(variance)
    agree = abs(difference) <= expanded * (1 + 1e-12)
    report.figures["difference"] = Fact(
        label="Difference, with U for k = 2", value=difference, U=expanded, unit="mg"
    )
    report.figures["normalised_error"] = Fact(label="Eₙ", value=difference / expanded, decimals=2)
    report.figures["verdict"] = Fact(
        label="They agree", text="Yes" if agree else "No", code="agree" if agree else "disagree"
    )


def _stated(value: float, u: float) -> dict[str, Any]:
    return {"value": value, "u": u}


METHOD = (
    Method(
        id="mass-scale-correction",
        version=1,
        title="Revision of the mass scale",
        summary="One weight's value after the kilogram at the top of its chain has moved.",
        kind="calculator",
        inputs=CorrectionInputs,
        model=correct,
        example=lambda: {
            "nominal_value": 1000,
            "deviation": _stated(0.135, 0.003),
            "shift": _stated(-0.036, 0.01),
        },
    ),
    Method(
        id="mass-agreement",
        version=1,
        title="Agreement of two masses",
        summary="Eₙ of two results, allowing for a reference that they share.",
        kind="calculator",
        inputs=PairInputs,
        model=compare,
        example=lambda: {
            "first": _stated(-0.12, 0.013),
            "second": _stated(-0.098, 0.012),
            "shared_uncertainty": 0.0104,
        },
    ),
)
