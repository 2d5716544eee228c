from collections.abc import Mapping
from typing import Any

from sqlalchemy import ColumnElement

from gaugebook.formats.calendar import Appointment, calendar_file
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.due_dates.schemas import KINDS, DueDateQuery, DueDateView, ScheduleData, ScheduleView
from gaugebook.lab.due_dates.tables import DueDate, Schedule
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import as_views, assign, revised

MOST_APPOINTMENTS = 5000


def list_due_dates(actor: Actor, query: DueDateQuery) -> Page[DueDateView]:
    with actor.reading(Permission.READ_OWN) as work:
        return page_of_rows(work, DueDate, query, as_views(DueDateView), *due_conditions(query))


def due_conditions(query: DueDateQuery) -> list[ColumnElement[bool]]:
    owners = {"laboratory": DueDate.customer_id.is_(None), "customers": DueDate.customer_id.is_not(None)}
    return [DueDate.due_on.is_not(None), *([owners[query.owner]] if query.owner else [])]


def get_calendar(actor: Actor, query: DueDateQuery) -> Download:
    """The earliest due dates, as whole-day appointments."""
    soonest = query.model_copy(update={"limit": MOST_APPOINTMENTS, "sort": "due_on", "after": None})
    with actor.reading(Permission.READ_OWN) as work:
        name, identifier = work.settings.name, work.settings.uuid
    appointments = [
        Appointment(
            f"due-{each.id}@{identifier}",
            each.due_on,
            f"{each.title} due: {each.label}",
            f"{actor.laboratory.base_url}/equipment/{each.equipment_id}",
        )
        for each in list_due_dates(actor, soonest).items
    ]
    content = calendar_file(f"Due dates, {name}", appointments, actor.laboratory.clock())
    return Download("Due dates.ics", content, "text/calendar; charset=utf-8")


def dismiss_reminder(actor: Actor, due_date_id: int) -> None:
    with actor.changing(Permission.RECORD, "reminder.dismiss") as work:
        work.get(DueDate, due_date_id).reminder_shown = False


def list_schedules(actor: Actor, equipment_id: int, query: Query) -> Page[ScheduleView]:
    with actor.reading() as work:
        own = Schedule.equipment_id == work.get(Equipment, equipment_id).id
        return page_of_rows(work, Schedule, query, as_views(ScheduleView), own)


def get_schedule(actor: Actor, schedule_id: int) -> ScheduleView:
    with actor.reading() as work:
        return ScheduleView.model_validate(work.get(Schedule, schedule_id))


def create_schedule(actor: Actor, equipment_id: int, data: ScheduleData) -> ScheduleView:
    with actor.changing(Permission.RECORD, "schedule.create") as work:
        return _saved(work, Schedule(equipment_id=work.get(Equipment, equipment_id).id), data)


def update_schedule(actor: Actor, schedule_id: int, changes: Mapping[str, Any]) -> ScheduleView:
    with actor.changing(Permission.RECORD, "schedule.update") as work:
        schedule = work.revise(Schedule, schedule_id)
        return _saved(work, schedule, revised(ScheduleData, schedule, changes))


def _saved(work: Work, schedule: Schedule, data: ScheduleData) -> ScheduleView:
    work.require_past("counted_from", data.counted_from)
    defaults = {"title": data.title or KINDS[data.kind], "counted_from": data.counted_from or work.today}
    assign(schedule, dict(data) | defaults)
    reschedule(work, work.get(Equipment, work.add(schedule).equipment_id))
    return ScheduleView.model_validate(schedule)
