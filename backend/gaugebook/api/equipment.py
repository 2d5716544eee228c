from functools import partial

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing, listing_of, patch_of
from gaugebook.lab.calibrations import starting
from gaugebook.lab.calibrations.schemas import WorksheetStart
from gaugebook.lab.equipment import events, history, labels, operations, weight_sets
from gaugebook.lab.equipment.schemas import (
    AttachmentData,
    AttachmentView,
    EquipmentData,
    EquipmentQuery,
    EquipmentView,
    EventData,
    HistoryEntry,
    NewEquipment,
    Withdrawal,
)
from gaugebook.lab.imports.exporting import export_equipment
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query

router = APIRouter(tags=["Equipment"])


class EquipmentPatch(patch_of(EquipmentData)):  # type: ignore[misc]
    pass


@router.get("/equipment")
def list_equipment(request: Request, actor: Caller, query: Filters[EquipmentQuery]) -> Listing[EquipmentView]:
    return listing(
        request, query, partial(operations.list_equipment, actor), partial(export_equipment, actor)
    )


@router.post("/equipment", status_code=201)
def create_equipment(actor: Creator, body: NewEquipment) -> EquipmentView:
    return operations.create_equipment(actor, body)


@router.post("/weight-sets", status_code=201)
def create_weight_set(actor: Creator, body: weight_sets.WeightSetData) -> EquipmentView:
    """Register a set and all of its weights."""
    return weight_sets.create_weight_set(actor, body)


@router.get("/equipment/{equipment_id}")
def get_equipment(actor: Caller, equipment_id: int) -> EquipmentView:
    return operations.get_equipment(actor, equipment_id)


@router.patch("/equipment/{equipment_id}")
def update_equipment(actor: Editor, equipment_id: int, body: EquipmentPatch) -> EquipmentView:
    return operations.update_equipment(actor, equipment_id, body.changes)


@router.get("/equipment/{equipment_id}/history")
def list_history(
    request: Request, actor: Caller, equipment_id: int, query: Filters[Query]
) -> Listing[HistoryEntry]:
    return listing(request, query, partial(history.get_history, actor, equipment_id))


@router.post("/equipment/{equipment_id}/history", status_code=201)
def record_event(actor: Creator, equipment_id: int, body: EventData) -> EquipmentView:
    """Record a check, an adjustment, a repair, a change of status, or an event of the item's own kind."""
    return events.record_event(actor, equipment_id, body)


@router.post("/equipment/{equipment_id}/history/{event_id}/withdraw")
def withdraw_event(actor: Creator, equipment_id: int, event_id: int, body: Withdrawal) -> EquipmentView:
    """An event that was recorded by mistake stays on the timeline, and no longer counts."""
    return events.withdraw_event(actor, equipment_id, event_id, body)


@router.get("/equipment/{equipment_id}/starts")
def list_worksheet_starts(
    request: Request, actor: Caller, equipment_id: int, query: Filters[Query]
) -> Listing[WorksheetStart]:
    """The ways to begin its next calibration: as last time, from a template, or empty."""
    starts = starting.list_starts(actor, equipment_id)
    return listing_of(request, query, starts, lambda each: f"{each.method_title} {each.title}")


@router.post("/labels", status_code=202)
def render_labels(actor: Creator, body: labels.LabelRequest) -> JobView:
    """When the job is done, `/jobs/{id}/pdf` has the labels."""
    return labels.request_labels(actor, body)


@router.get("/equipment/{equipment_id}/attachments")
def list_attachments(
    request: Request, actor: Caller, equipment_id: int, query: Filters[Query]
) -> Listing[AttachmentView]:
    return listing(request, query, partial(operations.list_attachments, actor, equipment_id))


@router.post("/equipment/{equipment_id}/attachments", status_code=201)
def create_attachment(actor: Creator, equipment_id: int, body: AttachmentData) -> AttachmentView:
    return operations.attach(actor, equipment_id, body)


@router.get("/attachments/{attachment_id}/file", **file_route())
def get_attachment_file(actor: Caller, attachment_id: int) -> Response:
    return download(operations.get_attachment_file(actor, attachment_id))
