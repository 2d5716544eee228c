"""A value and its uncertainty, as a certificate would print them (JCGM 100 7.2.6)."""

from typing import Annotated, Any

from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.notation import write_result
from gaugebook.metrology.rounding import RoundingMode, round_result

_MODES: dict[RoundingMode, str] = {"up": "U rounded up", "nearest": "U rounded to nearest"}


class RoundingInputs(Form):
    value: Annotated[float, About("Value")]
    expanded_uncertainty: Annotated[float, About("Expanded uncertainty", above=0)]
    unit: Annotated[str, About("Unit", longest=40)] = ""


def model(inputs: RoundingInputs, _: Sources, report: Report) -> None:
    for mode, label in _MODES.items():
        rounded = round_result(inputs.value, inputs.expanded_uncertainty, mode)
        report.figure(mode, label, write_result(*rounded, inputs.unit))


def example() -> dict[str, Any]:
    return {"value": 100.0001234, "expanded_uncertainty": 0.00005349, "unit": "g"}


METHOD = Method(
    id="rounded-result",
    version=1,
    title="Rounding a result",
    summary="A value and its uncertainty as a certificate prints them, in both modes.",
    standard="JCGM 100, 7.2.6",
    kind="calculator",
    inputs=RoundingInputs,
    model=model,
    example=example,
)
