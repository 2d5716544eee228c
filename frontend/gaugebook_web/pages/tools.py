"""Any method without a record, and plans, which are one such method with its iterations kept."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Response

from gaugebook.formats.record import Run
from gaugebook.formats.typesetting import typeset
from gaugebook.lab.calibrations.trying import try_out
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import Permission
from gaugebook.lab.plans import operations as plans
from gaugebook.lab.plans.schemas import IterationData, PlanData
from gaugebook.lab.procedures.operations import get_method, list_methods
from gaugebook.methods.fields import initial_values
from gaugebook.methods.formula.syntax import FormulaError
from gaugebook.methods.general import target_uncertainty
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook.methods.requests import EvaluationRequest
from gaugebook_web.disciplines import discipline_of, grouped
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()


@router.get("/tools")
def index(visitor: Visitor) -> Response:
    return visitor.page("tools/list.html", groups=grouped(list_methods(visitor.actor), discipline_of))


@router.get("/tools/{method_id}")
def tool(visitor: Visitor, method_id: str, empty: bool = False) -> Response:
    method = get_method(visitor.actor, method_id)
    inputs = initial_values(method.inputs) if empty else method.example()
    return visitor.page("tools/tool.html", method=method, empty=empty, setup=_setup(method, inputs))


@router.post("/tools/panel")
def panel(visitor: Visitor, body: Annotated[dict[str, Any], Body()], budget: str = "") -> dict[str, Any]:
    """It changes nothing, and is a POST only because the inputs are too long for an address."""
    visitor.actor.require(Permission.READ)
    try:
        trial = try_out(visitor.actor, validate(EvaluationRequest, body))
    except InvalidInputError as error:
        return {"problems": error.problems, "equipment": [], "html": ""}
    evaluation = trial.evaluation
    runs = (
        [Run(stage="as_found_and_left", inputs={}, influences=[], evaluation=evaluation)]
        if evaluation
        else []
    )
    html = visitor.page(
        "calibrations/panel.html",
        calibration=None,
        checks=evaluation.checks if evaluation else [],
        runs=runs,
        rounding=visitor.settings.rounding,
        budget=budget,
    )
    return {"problems": trial.problems, "equipment": trial.equipment, "html": bytes(html.body).decode()}


@router.post("/tools/equations")
def equations(visitor: Visitor, text: Annotated[str, Body(embed=True, max_length=100_000)]) -> dict[str, Any]:
    visitor.actor.require(Permission.READ)
    try:
        return {"lines": typeset(text)}
    except FormulaError as error:
        return {"lines": [], "problem": error.explained(text).encode(errors="replace").decode()}


@router.get("/plans")
def list_plans(visitor: Visitor, query: Filters[Query]) -> Response:
    page = plans.list_plans(visitor.actor, query)
    return visitor.page("tools/plans.html", page=page, query=query, fields=describe(PlanData))


@router.get("/plans/{plan_id}")
def plan(visitor: Visitor, plan_id: int, iteration: int = 0) -> Response:
    shown = plans.get_plan(visitor.actor, plan_id)
    chosen = [each for each in shown.iterations if each.number == iteration] or shown.iterations[-1:]
    return visitor.page(
        "tools/plan.html",
        plan=shown,
        chosen=chosen[0].number if chosen else 0,
        note_fields=describe(IterationData),
        setup=_setup(target_uncertainty.METHOD, chosen[0].inputs if chosen else {}),
    )


def _setup(method: Method[Any], inputs: dict[str, Any]) -> dict[str, Any]:
    return {"method": method.id, "fields": describe(method.inputs, inline=True), "inputs": inputs}
