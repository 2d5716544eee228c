"""One iteration of the PUMA loop (ISO 14253-2), with a ceiling on cost: is this set-up good enough?"""

import math
from functools import partial
from typing import Annotated, Any

from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Fact, Measurand, Plot, Series
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.options import COVERAGE, MethodInputs
from gaugebook.methods.problems import require_distinct_names
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.budget import budget
from gaugebook.metrology.coverage import coverage_factor
from gaugebook.metrology.influence import Distribution
from gaugebook.metrology.uncertain import Uncertain, total

_SHAPES: dict[str, tuple[str, float, Distribution]] = {
    "rectangular": ("Rectangular", 1 / math.sqrt(3), "rectangular"),
    "normal": ("Normal, limit at 2u", 0.5, "normal"),
    "arcsine": ("U-shaped or unknown", 0.7, "arcsine"),
    "standard": ("Already u", 1.0, "normal"),
}
_DECISIONS = {
    (True, True): ("accept", "Accept"),
    (False, True): ("reduce-uncertainty", "Reduce the uncertainty, starting with the dominant component"),
    (True, False): ("reduce-cost", "Reduce the cost"),
    (False, False): ("revise", "Revise the principle, the budget or the target"),
}
"""By whether the uncertainty and the cost are within their limits."""

_goal = partial(About, section=Section(10, "Target"))
_COST = Section(30, "Equipment and cost")


class Component(Form):
    name: Annotated[str, About("Component", longest=80)]
    limit: Annotated[float, About("Limit", symbol="a", at_least=0, convertible=False)]
    distribution: Annotated[
        str, About("Distribution", choices={name: shape[0] for name, shape in _SHAPES.items()})
    ] = "rectangular"
    sensitivity: Annotated[float, About("Sensitivity", symbol="c", help="1 if empty.", convertible=False)] = (
        1.0
    )
    group: Annotated[
        str,
        About("Correlated group", longest=80, on_request=True, help="Its members add up with their signs."),
    ] = ""


class PricedItem(Form):
    name: Annotated[str, About("Equipment")]
    price: Annotated[float, About("Price", at_least=0, convertible=False)]


class DesignInputs(MethodInputs):
    target_uncertainty: Annotated[float, _goal("Target U", above=0)]
    unit: Annotated[str, _goal("Unit", longest=40, help="Of U and of each contribution.")] = ""
    cost_limit: Annotated[float | None, _goal("Cost limit", at_least=0)] = None
    currency: Annotated[str, _goal("Currency", longest=10)] = ""
    model: Annotated[str, _goal("Principle and model", control="paragraphs", longest=4000)] = ""
    components: Annotated[
        list[Component],
        Field(min_length=1, max_length=100),
        About("Components", section=Section(20, "Components")),
    ]
    equipment: Annotated[
        list[PricedItem], Field(max_length=200), About("Equipment and cost", section=_COST)
    ] = []
    rounded_factor: Annotated[
        bool, About("Take 0.6 for a rectangular limit, as PUMA does", section=COVERAGE)
    ] = False


def model(inputs: DesignInputs, sources: Sources, report: Report) -> None:
    require_distinct_names("components", [component.name for component in inputs.components])
    error = total([_contribution(inputs, component, sources) for component in inputs.components])
    report.result("error", Measurand(label="Error of the set-up", symbol="e", unit=inputs.unit), error)

    expanded = (inputs.coverage_factor or coverage_factor(None, inputs.probability)) * error.u
    cost = math.fsum(item.price for item in inputs.equipment)
    within = (
        expanded <= inputs.target_uncertainty * (1 + 1e-12),
        inputs.cost_limit is None or cost <= inputs.cost_limit,
    )
    rows = budget(error)
    report.figure("expanded_uncertainty", "Expanded uncertainty", expanded, inputs.unit, digits=4)
    report.figure("cost", "Cost", cost, inputs.currency, digits=12)
    report.figure("dominant", "Dominant component", rows[0].label if rows else "None")
    code, advice = _DECISIONS[within]
    report.figures["decision"] = Fact(label="Decision", text=advice, code=code)
    if rows:
        shares = Series(x=[], y=[row.share for row in rows])
        share = Measurand(label="Share of the variance", symbol="", percent=True)
        component = Measurand(label="Component", symbol="")
        report.plots.append(Plot(x=component, y=share, series=[shares], bars=[row.label for row in rows]))


def _contribution(inputs: DesignInputs, component: Component, sources: Sources) -> Uncertain:
    _, factor, distribution = _SHAPES[component.distribution]
    if inputs.rounded_factor and component.distribution == "rectangular":
        factor = 0.6
    if component.group:
        name, label, distribution = f"group/{component.group}", component.group, "normal"
    else:
        name, label = f"component/{component.name}", component.name
    return component.sensitivity * sources.term(
        name, label, component.limit * factor, distribution=distribution
    )


def example() -> dict[str, Any]:
    """A radiation force balance for 5 mW of ultrasound, after T. Ilnytska's dissertation."""
    rows = (
        ("Cone angle", 3.5, 1.571),
        ("Water temperature", 0.2, 1),
        ("Size of the target", 2, 1),
        ("Alignment", 3, 1),
        ("Balance", 29.3, 1),
        ("Voltage", 4, 2),
    )
    components = [
        {"name": name, "limit": limit, "sensitivity": sensitivity} for name, limit, sensitivity in rows
    ]
    return {
        "target_uncertainty": 10,
        "unit": "%",
        "cost_limit": 190_200,
        "currency": "UAH",
        "components": [*components, {"name": "Repeatability", "limit": 8, "distribution": "standard"}],
        "equipment": [{"name": "Balance, tank and electronics", "price": 120_181}],
    }


METHOD = Method(
    id="target-uncertainty-design",
    version=1,
    title="Design for a target uncertainty",
    summary="A planned budget against a target U and a cost limit, with its dominant component"
    " and the decision.",
    standard="ISO 14253-2",
    kind="calculator",
    inputs=DesignInputs,
    model=model,
    example=example,
)
