from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, listing, patch_of
from gaugebook.lab.worksheet_templates import operations
from gaugebook.lab.worksheet_templates.schemas import (
    NewWorksheetTemplate,
    WorksheetTemplateData,
    WorksheetTemplateQuery,
    WorksheetTemplateView,
)

router = APIRouter(prefix="/worksheet-templates", tags=["Calibrations"])


class WorksheetTemplatePatch(patch_of(WorksheetTemplateData)):  # type: ignore[misc]
    pass


@router.get("")
def list_worksheet_templates(
    request: Request, actor: Caller, query: Filters[WorksheetTemplateQuery]
) -> Listing[WorksheetTemplateView]:
    return listing(request, query, partial(operations.list_templates, actor))


@router.post("", status_code=201)
def create_worksheet_template(actor: Creator, body: NewWorksheetTemplate) -> WorksheetTemplateView:
    return operations.create_template(actor, body)


@router.get("/{template_id}")
def get_worksheet_template(actor: Caller, template_id: int) -> WorksheetTemplateView:
    return operations.get_template(actor, template_id)


@router.patch("/{template_id}")
def update_worksheet_template(
    actor: Editor, template_id: int, body: WorksheetTemplatePatch
) -> WorksheetTemplateView:
    return operations.update_template(actor, template_id, body.changes)
