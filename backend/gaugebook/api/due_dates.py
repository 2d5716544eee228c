from functools import partial

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing, patch_of
from gaugebook.lab.due_dates import operations
from gaugebook.lab.due_dates.schemas import DueDateQuery, DueDateView, ScheduleData, ScheduleView
from gaugebook.lab.lists import Query

router = APIRouter(tags=["Due dates"])


class SchedulePatch(patch_of(ScheduleData)):  # type: ignore[misc]
    pass


@router.get("/due-dates")
def list_due_dates(request: Request, actor: Caller, query: Filters[DueDateQuery]) -> Listing[DueDateView]:
    return listing(request, query, partial(operations.list_due_dates, actor))


@router.get("/due-dates/calendar", **file_route("text/calendar"))
def get_due_date_calendar(actor: Caller, query: Filters[DueDateQuery]) -> Response:
    return download(operations.get_calendar(actor, query))


@router.post("/due-dates/{due_date_id}/dismiss", status_code=204)
def dismiss_reminder(actor: Caller, due_date_id: int) -> None:
    operations.dismiss_reminder(actor, due_date_id)


@router.get("/equipment/{equipment_id}/schedules")
def list_schedules(
    request: Request, actor: Caller, equipment_id: int, query: Filters[Query]
) -> Listing[ScheduleView]:
    return listing(request, query, partial(operations.list_schedules, actor, equipment_id))


@router.post("/equipment/{equipment_id}/schedules", status_code=201)
def create_schedule(actor: Creator, equipment_id: int, body: ScheduleData) -> ScheduleView:
    return operations.create_schedule(actor, equipment_id, body)


@router.get("/schedules/{schedule_id}")
def get_schedule(actor: Caller, schedule_id: int) -> ScheduleView:
    return operations.get_schedule(actor, schedule_id)


@router.patch("/schedules/{schedule_id}")
def update_schedule(actor: Editor, schedule_id: int, body: SchedulePatch) -> ScheduleView:
    return operations.update_schedule(actor, schedule_id, body.changes)
