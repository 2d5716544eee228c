from typing import Any

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, Field

from gaugebook.api.caller import Caller
from gaugebook.api.description import SPREADSHEETS
from gaugebook.api.exporting import TableQuery, evaluation_file
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing_of
from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.readings import ReadingsTable, read_readings
from gaugebook.formats.tables.templates import readings_tables, template_headings
from gaugebook.formats.tables.writing import MEDIA_TYPES, FileFormat, write_table
from gaugebook.lab.calibrations import trying
from gaugebook.lab.errors import NotFoundError
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures import operations as procedures
from gaugebook.lab.views import View, Word
from gaugebook.methods import catalogue
from gaugebook.methods.equipment import EquipmentCategory
from gaugebook.methods.evaluation import Evaluation, Severity
from gaugebook.methods.form import Form
from gaugebook.methods.method import MethodKind
from gaugebook.methods.requests import EvaluationRequest
from gaugebook.methods.statements import CalibratedStatement

router = APIRouter(tags=["Methods"])


class MethodSummary(View):
    id: str
    version: int
    title: str
    summary: str
    standard: str
    kind: MethodKind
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


class KindView(BaseModel):
    id: str
    title: str
    fields_schema: dict[str, Any] = Field(serialization_alias="schema")


class EquipmentKindView(KindView):
    category: EquipmentCategory
    statement_kinds: list[str]
    event_kinds: list[KindView]


class PastedText(ReadingOptions):
    text: str = Field(max_length=2_000_000)


class ReadingsTemplateQuery(Form):
    table: Word | None = Field(default=None, description="The input's name. By default, the main table.")
    columns: str = Field(default="", max_length=2000, description="Only these, with commas between.")
    format: FileFormat = "csv"


@router.get("/methods")
def list_methods(request: Request, actor: Caller, query: Filters[Query]) -> Listing[MethodSummary]:
    found = [MethodSummary.model_validate(method) for method in procedures.list_methods(actor)]
    return listing_of(request, query, found, lambda each: f"{each.id} {each.title} {each.standard}")


@router.get("/methods/{method_id}")
def get_method(actor: Caller, method_id: str) -> MethodView:
    method = procedures.get_method(actor, method_id)
    return MethodView(
        **dict(MethodSummary.model_validate(method)),
        checks=[CheckView.model_validate(check) for check in method.all_checks],
        input_schema=method.inputs.model_json_schema(),
        example=method.example(),
    )


@router.get(
    "/methods/{method_id}/template",
    **file_route(*SPREADSHEETS),
)
def get_readings_template(actor: Caller, method_id: str, query: Filters[ReadingsTemplateQuery]) -> Response:
    """An empty spreadsheet with the headings of one of the method's tables."""
    tables = readings_tables(procedures.get_method(actor, method_id).inputs)
    name = query.table or next(iter(tables), "")
    if name not in tables:
        others = f"these tables of readings: {', '.join(tables)}" if tables else "no table of readings"
        raise NotFoundError(f"This method has {others}.")
    content = write_table(template_headings(tables[name], query.columns.split(",")), [], query.format)
    return download(Download(f"{method_id}-{name}.{query.format}", content, MEDIA_TYPES[query.format]))


@router.post("/evaluations")
def evaluate(actor: Caller, body: EvaluationRequest) -> Evaluation:
    """Evaluate without storing anything. Equipment is written inline, or named in the register."""
    return trying.evaluate(actor, body)


@router.post("/evaluations/export", **file_route(*SPREADSHEETS))
def export_evaluation(actor: Caller, body: EvaluationRequest, query: Filters[TableQuery]) -> Response:
    return download(evaluation_file(body.method, {"": trying.evaluate(actor, body)}, query))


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
                KindView(id=name, title=details.title, fields_schema=details.model_json_schema())
                for name, details in catalogue.events_for(kind.id).items()
            ],
        )
        for kind in catalogue.equipment_kinds().values()
    ]
    return listing_of(request, query, kinds, lambda each: f"{each.id} {each.title}")


@router.get("/statement-kinds")
def list_statement_kinds(request: Request, query: Filters[Query]) -> Listing[KindView]:
    """What an external certificate can state about an item."""
    kinds = [
        KindView(id=kind, title=statement.title, fields_schema=statement.model_json_schema())
        for kind, statement in catalogue.statements().items()
        if statement is not CalibratedStatement
    ]
    return listing_of(request, query, kinds, lambda each: f"{each.id} {each.title}")


@router.post("/pasted-tables")
def read_pasted_table(actor: Caller, body: PastedText) -> ReadingsTable:
    """Split pasted text into headings and cells, as the worksheet does. Nothing is stored."""
    actor.require(Permission.READ)
    return read_readings(body.text, body)
