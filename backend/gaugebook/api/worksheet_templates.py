from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, listing, patch_of
from gaugebook.lab.worksheet_templates import operations
from gaugebook.lab.worksheet_templates.schemas import NewTemplate, TemplateData, TemplateQuery, TemplateView

router = APIRouter(prefix="/worksheet-templates", tags=["Calibrations"])


class TemplatePatch(patch_of(TemplateData)):  # type: ignore[misc]
    pass


@router.get("")
def list_worksheet_templates(
    request: Request, actor: Caller, query: Filters[TemplateQuery]
) -> Listing[TemplateView]:
    return listing(request, query, partial(operations.list_templates, actor))


@router.post("", status_code=201)
def create_worksheet_template(actor: Creator, body: NewTemplate) -> TemplateView:
    return operations.create_template(actor, body)


@router.get("/{template_id}")
def get_worksheet_template(actor: Caller, template_id: int) -> TemplateView:
    return operations.get_template(actor, template_id)


@router.patch("/{template_id}")
def update_worksheet_template(actor: Editor, template_id: int, body: TemplatePatch) -> TemplateView:
    return operations.update_template(actor, template_id, body.changes)
