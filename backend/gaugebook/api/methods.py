from typing import Any

from fastapi import APIRouter, Request
from pydantic import BaseModel, Field

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Filters, Listing, listing
from gaugebook.formats.pasted import PastedTable, read_pasted
from gaugebook.lab.calibrations import trying
from gaugebook.lab.lists import Query, page_of_list
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures import operations as procedures
from gaugebook.lab.views import View
from gaugebook.methods import catalogue
from gaugebook.methods.evaluation import Evaluation, Severity
from gaugebook.methods.form import Form
from gaugebook.methods.requests import EvaluationRequest

router = APIRouter(tags=["Methods"])


class MethodSummary(View):
    id: str
    version: int
    title: str
    summary: str
    standard: str
    kind: str
    item_kinds: list[str]


class CheckView(View):
    id: str
    severity: Severity
    finding: str
    advice: str


class MethodView(MethodSummary):
    checks: list[CheckView]
    input_schema: dict[str, Any] = Field(serialization_alias="schema")
    example: dict[str, Any]


class Kind(BaseModel):
    id: str
    title: str
    fields_schema: dict[str, Any] = Field(serialization_alias="schema")


class EquipmentKindView(Kind):
    category: str
    statement_kinds: list[str]
    event_kinds: list[Kind]


class PastedText(Form):
    text: str = Field(max_length=2_000_000)


@router.get("/methods")
def list_methods(request: Request, actor: Caller, query: Filters[Query]) -> Listing[MethodSummary]:
    found = [MethodSummary.model_validate(method) for method in procedures.list_methods(actor)]
    return listing(
        request, page_of_list(found, query, lambda each: f"{each.id} {each.title} {each.standard}")
    )


@router.get("/methods/{method_id}")
def get_method(actor: Caller, method_id: str) -> MethodView:
    method = procedures.get_method(actor, method_id)
    return MethodView(
        **dict(MethodSummary.model_validate(method)),
        checks=[CheckView.model_validate(check) for check in method.all_checks],
        input_schema=method.inputs.model_json_schema(),
        example=method.example(),
    )


@router.post("/evaluations")
def evaluate(actor: Caller, body: EvaluationRequest) -> Evaluation:
    """Evaluate without storing anything. Equipment is written inline, or named in the register."""
    return trying.evaluate(actor, body)


@router.get("/equipment-kinds")
def list_equipment_kinds(request: Request, query: Filters[Query]) -> Listing[EquipmentKindView]:
    """Each kind of equipment, with the schema of its `properties`."""
    kinds = [
        EquipmentKindView(
            id=kind.id,
            title=kind.title,
            category=kind.category,
            fields_schema=kind.properties.model_json_schema(),
            statement_kinds=list(catalogue.statements_for(kind.id)),
            event_kinds=[
                Kind(id=name, title=details.title, fields_schema=details.model_json_schema())
                for name, details in catalogue.events_for(kind.id).items()
            ],
        )
        for kind in catalogue.equipment_kinds().values()
    ]
    return listing(request, page_of_list(kinds, query, lambda each: f"{each.id} {each.title}"))


@router.get("/statement-kinds")
def list_statement_kinds(request: Request, query: Filters[Query]) -> Listing[Kind]:
    """What an outside certificate can state about an item."""
    kinds = [
        Kind(id=kind, title=statement.title, fields_schema=statement.model_json_schema())
        for kind, statement in catalogue.statements().items()
    ]
    return listing(request, page_of_list(kinds, query, lambda each: f"{each.id} {each.title}"))


@router.post("/pasted-tables")
def read_pasted_table(actor: Caller, body: PastedText) -> PastedTable:
    """Split pasted text into headings and cells, as the worksheet does. Nothing is stored."""
    actor.require(Permission.READ)
    return read_pasted(body.text)
