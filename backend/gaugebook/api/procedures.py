from functools import partial
from typing import Any

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator, Editor, Mover
from gaugebook.api.shapes import Filters, Listing, listing
from gaugebook.lab.lists import Query
from gaugebook.lab.procedures import operations
from gaugebook.lab.procedures.schemas import ProcedureApproval, ProcedureData, ProcedureView
from gaugebook.lab.views import Reason
from gaugebook.methods.formula.definition import Definition
from gaugebook.methods.formula.examples import PROCEDURES

router = APIRouter(prefix="/procedures", tags=["Procedures"])


@router.get("")
def list_procedures(request: Request, actor: Caller, query: Filters[Query]) -> Listing[ProcedureView]:
    return listing(request, query, partial(operations.list_procedures, actor))


@router.post("", status_code=201)
def create_procedure(actor: Creator, body: ProcedureData) -> ProcedureView:
    return operations.create_procedure(actor, body)


@router.get("/schema")
def get_procedure_schema() -> dict[str, Any]:
    """The JSON schema of a definition, with three to start from as its `examples`."""
    return Definition.model_json_schema() | {"examples": list(PROCEDURES.values())}


@router.get("/{procedure_id}")
def get_procedure(actor: Caller, procedure_id: int) -> ProcedureView:
    return operations.get_procedure(actor, procedure_id)


@router.patch("/{procedure_id}")
def update_procedure(actor: Editor, procedure_id: int, body: ProcedureData) -> ProcedureView:
    return operations.update_procedure(actor, procedure_id, body)


@router.post("/{procedure_id}/versions", status_code=201)
def start_procedure_version(actor: Creator, procedure_id: int) -> ProcedureView:
    """A new draft that starts as a copy of this version."""
    return operations.start_new_version(actor, procedure_id)


@router.post("/{procedure_id}/approve")
def approve_procedure(actor: Mover, procedure_id: int, body: ProcedureApproval) -> ProcedureView:
    """From here on it is among the methods, in place of its earlier version."""
    return operations.approve_procedure(actor, procedure_id, body)


@router.post("/{procedure_id}/retire")
def retire_procedure(actor: Mover, procedure_id: int, body: Reason) -> ProcedureView:
    return operations.retire_procedure(actor, procedure_id, body)
