"""The risks of a decision rule over a whole population of items (JCGM 106 clause 9.5)."""

from typing import Annotated, Any

from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.options import GuardBand, guard_band_field
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.decisions import dobbert_guard_band, global_risks

ABOVE_TWO_PERCENT = Check(
    "global-risk",
    "warn",
    "More than 2 % of all items would be falsely accepted, which is the limit of ANSI/NCSL Z540.3",
    "Lower the uncertainty, or use a guard band.",
)


class RiskInputs(Form):
    tolerance_limit: Annotated[
        float, About("Tolerance limit", symbol="T", at_least=1e-30, help="The limits are ± this.")
    ]
    expanded_uncertainty: Annotated[
        float, About("Expanded uncertainty", symbol="U", at_least=1e-30, help="For k = 2.")
    ]
    in_tolerance: Annotated[
        float,
        About(
            "Items in tolerance",
            unit="%",
            at_least=1,
            at_most=99.9999,
            help="Of a centred, normal population.",
        ),
    ]
    guard_band: Annotated[GuardBand, guard_band_field(help="None if empty.")] = None


def model(inputs: RiskInputs, _: Sources, report: Report) -> None:
    tolerance, expanded = inputs.tolerance_limit, inputs.expanded_uncertainty
    if inputs.guard_band == "dobbert":
        width = dobbert_guard_band(tolerance, expanded)
    else:
        width = (inputs.guard_band or 0.0) * expanded
    accepted, rejected = global_risks(tolerance, tolerance - width, expanded / 2, inputs.in_tolerance / 100)
    report.figure("test_uncertainty_ratio", "Test uncertainty ratio", tolerance / expanded)
    report.figure("acceptance_limit", "Acceptance limit", max(0.0, tolerance - width))
    report.figure("false_accept", "Global risk of false acceptance", 100 * accepted, "%")
    report.figure("false_reject", "Global risk of false rejection", 100 * rejected, "%")
    if accepted > 0.02:
        report.flag(ABOVE_TWO_PERCENT)


def example() -> dict[str, Any]:
    return {"tolerance_limit": 1, "expanded_uncertainty": 0.5, "in_tolerance": 95, "guard_band": "dobbert"}


METHOD = Method(
    id="global-risk",
    version=1,
    title="Global risk of a decision rule",
    summary="The shares of all items that a rule falsely accepts and falsely rejects, for an"
    " assumed population.",
    standard="JCGM 106",
    kind="calculator",
    inputs=RiskInputs,
    model=model,
    checks=(ABOVE_TWO_PERCENT,),
    example=example,
)
