from typing import Any

from fastapi import APIRouter, Response

from gaugebook.formats.facts import property_text
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures import operations
from gaugebook.lab.procedures.schemas import ProcedureApproval
from gaugebook.methods.about import About
from gaugebook.methods.formula.definition import ROLES, Definition
from gaugebook.methods.formula.examples import PROCEDURES
from gaugebook.methods.options import RULES
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter(prefix="/procedures")

_BLANK: dict[str, Any] = {"inputs": [{}], "results": [{"certified": True}]}


@router.get("")
def index(visitor: Visitor, query: Filters[Query]) -> Response:
    page = operations.list_procedures(visitor.actor, query)
    return visitor.page("procedures/list.html", page=page, query=query, examples=PROCEDURES)


@router.get("/new")
def new(visitor: Visitor, example: str = "") -> Response:
    visitor.actor.require(Permission.RECORD)
    form = _form(PROCEDURES.get(example, _BLANK)) | {"url": "/procedures"}
    return visitor.page(
        "form.html", heading="Write a procedure", back=("/procedures", "Procedures"), form=form
    )


@router.get("/{procedure_id}")
def detail(visitor: Visitor, procedure_id: int) -> Response:
    procedure = operations.get_procedure(visitor.actor, procedure_id)
    return visitor.page(
        "procedures/detail.html",
        procedure=procedure,
        definition=Definition.model_validate(procedure.definition),
        quantity_text=lambda each: property_text(About("", unit=each.unit), each.quantity),
        roles=ROLES,
        rules=RULES,
        approval_fields=describe(ProcedureApproval),
    )


@router.get("/{procedure_id}/edit")
def edit(visitor: Visitor, procedure_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    procedure = operations.get_procedure(visitor.actor, procedure_id)
    address = f"/procedures/{procedure.id}"
    form = _form(procedure.definition) | {"method": "PATCH", "url": address, "revision": procedure.revision}
    return visitor.page(
        "form.html", heading=f"Edit version {procedure.version}", back=(address, procedure.title), form=form
    )


def _form(definition: dict[str, Any]) -> dict[str, Any]:
    return {
        "fields": describe(Definition, "definition"),
        "values": {"definition": definition},
        "then": "/procedures/{id}",
        "submit": "Save the draft",
    }
