from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator
from gaugebook.api.shapes import Filters, Listing, listing
from gaugebook.lab.lists import Query
from gaugebook.lab.plans import operations
from gaugebook.lab.plans.schemas import IterationData, PlanData, PlanView

router = APIRouter(prefix="/plans", tags=["Plans"])


@router.get("")
def list_plans(request: Request, actor: Caller, query: Filters[Query]) -> Listing[PlanView]:
    return listing(request, query, partial(operations.list_plans, actor))


@router.post("", status_code=201)
def create_plan(actor: Creator, body: PlanData) -> PlanView:
    return operations.create_plan(actor, body)


@router.get("/{plan_id}")
def get_plan(actor: Caller, plan_id: int) -> PlanView:
    return operations.get_plan(actor, plan_id)


@router.post("/{plan_id}/iterations", status_code=201)
def save_iteration(actor: Creator, plan_id: int, body: IterationData) -> PlanView:
    return operations.save_iteration(actor, plan_id, body)
