from typing import Any

from fastapi import APIRouter, Response

from gaugebook.formats.record import Run
from gaugebook.lab.calibrations import operations
from gaugebook.lab.calibrations.schemas import STATUSES, CalibrationData, CalibrationQuery, CalibrationView
from gaugebook.lab.calibrations.starting import list_starts
from gaugebook.lab.certificates.operations import get_record
from gaugebook.lab.equipment.operations import get_equipment
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.operations import list_methods
from gaugebook.lab.worksheet_templates.operations import get_template, list_templates
from gaugebook.lab.worksheet_templates.schemas import WorksheetTemplateData, WorksheetTemplateQuery
from gaugebook_web.disciplines import discipline_of, grouped
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()


@router.get("/calibrations")
def index(visitor: Visitor, query: Filters[CalibrationQuery]) -> Response:
    page = operations.list_calibrations(visitor.actor, query)
    return visitor.page("calibrations/list.html", page=page, query=query, statuses=STATUSES)


@router.get("/calibrations/new")
def new(visitor: Visitor, equipment_id: int | None = None) -> Response:
    visitor.actor.require(Permission.RECORD)
    item = get_equipment(visitor.actor, equipment_id) if equipment_id else None
    starts = list_starts(visitor.actor, equipment_id)
    methods = {each.id: each for each in list_methods(visitor.actor)}
    groups = grouped(starts, lambda start: discipline_of(methods[start.method]))
    return visitor.page("calibrations/new.html", item=item, starts=starts, groups=groups)


@router.get("/calibrations/review")
def review(visitor: Visitor) -> Response:
    actor = visitor.actor
    actor.require(Permission.APPROVE)
    submitted = operations.list_calibrations(
        actor, CalibrationQuery(status="submitted", sort="id", limit=20)
    ).items
    waiting = [(operations.get_calibration(actor, each.id), _runs(visitor, each.id)) for each in submitted]
    return visitor.page("calibrations/review.html", waiting=waiting)


@router.get("/worksheet-templates")
def templates(visitor: Visitor, query: Filters[WorksheetTemplateQuery]) -> Response:
    return visitor.page("calibrations/templates.html", page=list_templates(visitor.actor, query), query=query)


@router.get("/worksheet-templates/{template_id}/edit")
def edit_template(visitor: Visitor, template_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    template, back = get_template(visitor.actor, template_id), ("/worksheet-templates", "Templates")
    return visitor.edit_form(
        template.name, back, describe(WorksheetTemplateData), template, f"{back[0]}/{template.id}"
    )


@router.get("/calibrations/{calibration_id}")
def worksheet(visitor: Visitor, calibration_id: int) -> Response:
    calibration = operations.get_calibration(visitor.actor, calibration_id)
    method, is_installed = operations.get_method_of(visitor.actor, calibration_id)
    editable = (
        is_installed and calibration.status == "draft" and visitor.actor.identity.may(Permission.RECORD)
    )
    setup = {
        "calibration": calibration.model_dump(mode="json"),
        "fields": describe(method.inputs),
        "details": describe(CalibrationData),
        "editable": editable,
    }
    return visitor.page(
        "calibrations/worksheet.html",
        method=method,
        editable=editable,
        setup=setup,
        template_form=_template_form(visitor, calibration),
        **_panel(visitor, calibration, ""),
    )


@router.get("/calibrations/{calibration_id}/panel")
def panel(visitor: Visitor, calibration_id: int, budget: str = "") -> Response:
    """Checks, results and one budget, for the worksheet to put beside the readings."""
    calibration = operations.get_calibration(visitor.actor, calibration_id)
    return visitor.page("calibrations/panel.html", **_panel(visitor, calibration, budget))


def _template_form(visitor: Visitor, calibration: CalibrationView) -> dict[str, Any]:
    values: dict[str, Any] = {"calibration_id": calibration.id}
    for use in [use for use in calibration.equipment if use.role == "item"][:1]:
        values |= get_equipment(visitor.actor, use.equipment_id).model_dump(include={"manufacturer", "model"})
    return {"fields": describe(WorksheetTemplateData)[:-1], "values": values, "url": "/worksheet-templates"}


def _runs(visitor: Visitor, calibration_id: int) -> list[Run]:
    try:
        return operations.get_result(visitor.actor, calibration_id).runs
    except ConflictError:
        return []


def _panel(visitor: Visitor, calibration: CalibrationView, budget: str) -> dict[str, Any]:
    context = {"calibration": calibration, "checks": calibration.checks, "budget": budget}
    if calibration.certificate_id:
        record = get_record(visitor.actor, calibration.certificate_id)
        return context | {"runs": record.runs, "rounding": record.rounding, "signature": record.signature}
    runs = _runs(visitor, calibration.id)
    return context | {"runs": runs, "rounding": visitor.settings.rounding, "signature": None}
