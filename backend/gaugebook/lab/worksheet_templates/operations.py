from collections.abc import Mapping
from typing import Any

from gaugebook.lab.calibrations.starting import carried_over
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import family_of, method_of
from gaugebook.lab.views import as_views, assign, revised
from gaugebook.lab.worksheet_templates.schemas import (
    NewWorksheetTemplate,
    WorksheetTemplateData,
    WorksheetTemplateQuery,
    WorksheetTemplateView,
)
from gaugebook.lab.worksheet_templates.tables import WorksheetTemplate
from gaugebook.methods.repeating import without_items


def list_templates(actor: Actor, query: WorksheetTemplateQuery) -> Page[WorksheetTemplateView]:
    with actor.reading() as work:
        return page_of_rows(work, WorksheetTemplate, query, as_views(WorksheetTemplateView))


def get_template(actor: Actor, template_id: int) -> WorksheetTemplateView:
    with actor.reading() as work:
        return WorksheetTemplateView.model_validate(work.get(WorksheetTemplate, template_id))


def create_template(actor: Actor, data: NewWorksheetTemplate) -> WorksheetTemplateView:
    with actor.changing(Permission.RECORD, "worksheet-template.create") as work:
        source = work.named_by("calibration_id", Calibration, data.calibration_id)
        method = method_of(work, source.method)
        template = WorksheetTemplate(
            **data.model_dump(exclude={"calibration_id"}),
            method=family_of(method.id),
            method_title=method.title,
            inputs=without_items(method, carried_over(method, source)),
        )
        return WorksheetTemplateView.model_validate(work.add(template))


def update_template(actor: Actor, template_id: int, changes: Mapping[str, Any]) -> WorksheetTemplateView:
    with actor.changing(Permission.RECORD, "worksheet-template.update") as work:
        template = work.revise(WorksheetTemplate, template_id)
        assign(template, dict(revised(WorksheetTemplateData, template, changes)))
        return WorksheetTemplateView.model_validate(template)
