"""Keeps an item's standing and due dates in step with its history.

Whatever changes that calls `reschedule`.
"""

import datetime

from sqlalchemy import func, select

from gaugebook.lab.due_dates.tables import DueDate, Schedule
from gaugebook.lab.equipment.drift import drifts_of
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.standing import months_after, standing_of
from gaugebook.lab.views import assign

_Next = tuple[str, str, datetime.date | None, datetime.date | None]


def reschedule(work: Work, *items: Equipment) -> None:
    work.session.flush()
    parents = [work.get(Equipment, each) for each in dict.fromkeys(item.parent_id for item in items) if each]
    for item in dict.fromkeys((*items, *(each for each in parents if each.kind == "set"))):
        _reschedule(work, item)


def reschedule_all(work: Work) -> None:
    reschedule(
        work, *work.session.scalars(select(Equipment).where(Equipment.id.in_(select(DueDate.equipment_id))))
    )
    reschedule(work, *work.session.scalars(select(Equipment).where(Equipment.parent_id.is_not(None))))


def _reschedule(work: Work, item: Equipment) -> None:
    if item.kind == "set":
        members = select(func.min(Equipment.calibrated_on), func.min(Equipment.due_on)).where(
            Equipment.parent_id == item.id, Equipment.status != "retired"
        )
        item.calibrated_on, item.due_on = work.session.execute(members).one()
    else:
        item.standing, item.calibrated_on, item.due_on = standing_of(work, item)
        reached = (
            [each.reaches_limit_on for each in drifts_of(work, item) if each.reaches_limit_on]
            if item.due_on
            else []
        )
        is_early = reached and item.due_on and min(reached) < item.due_on and item.status != "retired"
        item.drifts_out_on = min(reached) if is_early else None
    # A set falls due as one, with the first of its members.
    is_member = item.parent_id is not None and work.get(Equipment, item.parent_id).kind == "set"
    wanted: dict[int | None, _Next] = {
        None: ("calibration", "Calibration", item.calibrated_on, None if is_member else item.due_on)
    }
    for schedule in work.session.scalars(select(Schedule).filter_by(equipment_id=item.id)):
        wanted[schedule.id] = _next_of(work, item, schedule)
    rows = {
        row.schedule_id: row for row in work.session.scalars(select(DueDate).filter_by(equipment_id=item.id))
    }
    for schedule_id, (kind, title, last_done_on, due) in wanted.items():
        due_on = None if item.status == "retired" else due
        if due_on or schedule_id in rows:
            row = rows.get(schedule_id) or DueDate(equipment_id=item.id, schedule_id=schedule_id)
            if row.due_on != due_on:
                row.reminded_days, row.reminder_shown = None, False
            assign(row, {"kind": kind, "title": title, "last_done_on": last_done_on, "due_on": due_on})
            row.label, row.customer_id = item.label, item.customer_id
            work.session.add(row)


def _next_of(work: Work, item: Equipment, schedule: Schedule) -> _Next:
    done = select(func.max(Event.date)).where(
        events_of(item.id),
        Event.schedule_id == schedule.id,
        Event.outcome.is_distinct_from("fail"),
    )
    last_done_on = work.session.scalar(done)
    # A calibration in tolerance says all that a check would.
    calibrated_on = item.calibrated_on if schedule.kind == "check" and item.standing == "valid" else None
    start = max(filter(None, (last_done_on or schedule.counted_from, calibrated_on)))
    due_on = months_after(work, start, schedule.interval_months) if schedule.active else None
    return schedule.kind, schedule.title, last_done_on, due_on
