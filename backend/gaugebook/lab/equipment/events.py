"""Recording what happens to an item."""

import datetime
from collections.abc import Sequence

from sqlalchemy import ColumnElement, select

from gaugebook.lab.charts.tables import ChartPoint
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.due_dates.tables import Schedule
from gaugebook.lab.equipment.clearing import clear_block, stoppages
from gaugebook.lab.equipment.operations import view_of
from gaugebook.lab.equipment.schemas import (
    EVENT_KINDS,
    INTERVAL_REVIEW,
    VOIDING_EVENTS,
    EquipmentView,
    EventData,
    Withdrawal,
)
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import event_of, events_of
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.impact.opening import react_to_fault, react_to_late_entry
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import events_for
from gaugebook.methods.history import CONTAINER_FAULT
from gaugebook.methods.problems import InvalidInputError, validate

_DAY = datetime.timedelta(days=1)


def record_event(actor: Actor, equipment_id: int, data: EventData) -> EquipmentView:
    with actor.changing(Permission.RECORD, "equipment.event") as work:
        equipment = work.get(Equipment, equipment_id)
        work.require_past("date", data.date)
        add_event(work, equipment, data)
        return view_of(work, equipment)


def withdraw_event(actor: Actor, equipment_id: int, event_id: int, data: Withdrawal) -> EquipmentView:
    with actor.changing(Permission.APPROVE, "equipment.withdraw-event", data.reason) as work:
        equipment = work.get(Equipment, equipment_id)
        event = event_of(work, equipment, event_id)
        if event.withdrawal_reason:
            raise ConflictError("This event is already withdrawn.")
        if event.kind == INTERVAL_REVIEW:
            raise ConflictError("A decision on the interval is changed by another one.")
        if work.session.scalar(select(ChartPoint.id).filter_by(event_id=event.id)):
            raise ConflictError("This check is a point of a control chart. Withdraw it there.")
        discount(work, equipment, event, data.reason)
        return view_of(work, equipment)


def discount(work: Work, equipment: Equipment, event: Event, reason: str) -> None:
    event.withdrawal_reason = reason
    _update_status(work, equipment)
    if event.status == "in-service":
        for stoppage in stoppages(work, equipment, event.date)[:1]:
            react_to_late_entry(work, equipment, stoppage, event.date - _DAY)
    reschedule(work, equipment)
    for effect in _effects(work, Event.cause_event_id == event.id):
        discount(work, work.get(Equipment, effect.equipment_id), effect, reason)


def follow_proof(work: Work, withdrawn: Sequence[CertifiedResult], reason: str) -> None:
    """A return to service stands only while its certificate does, or a replacement that also passes."""
    for result in withdrawn:
        successor = work.find(CertifiedResult, result.superseded_by_id or 0)
        for effect in _effects(work, Event.cause_result_id == result.id):
            if successor and not successor.is_out_of_tolerance:
                effect.cause_result_id = successor.id
            else:
                discount(work, result.equipment, effect, reason)


def _effects(work: Work, has_cause: ColumnElement[bool]) -> Sequence[Event]:
    return work.session.scalars(select(Event).where(has_cause, Event.withdrawal_reason.is_(None))).all()


def add_event(work: Work, equipment: Equipment, data: EventData) -> Event:
    event = Event(**dict(data), equipment_id=equipment.id, recorded_by=work.user.name)
    _add_details(work, equipment, event)
    event.schedule_id = _schedule_of(work, event)
    if event.status == "in-service":
        _check_return(work, equipment, event)
    event.status = event.status or ("out-of-service" if event.is_fault else None)
    work.add(event)
    _update_status(work, equipment)
    if event.is_fault:
        _flag_contents(work, equipment, event)
        react_to_fault(work, equipment, event)
    elif event.status not in (None, "in-service"):
        # What was issued today came before it. For an earlier day, nobody knows.
        react_to_late_entry(work, equipment, event, event.date - _DAY * (event.date < work.today))
    elif event.kind in VOIDING_EVENTS:
        react_to_late_entry(work, equipment, event, event.date)
    elif event.outcome == "pass" and event.status is None:
        clear_block(work, equipment, event)
    reschedule(work, equipment)
    return event


def _check_return(work: Work, equipment: Equipment, event: Event) -> None:
    if event.is_fault:
        raise InvalidInputError.at("status", "cannot be “In service” after damage or a failed check")
    is_unproven = equipment.customer_id is None and event.outcome != "pass"
    is_faulty = any(each.is_fault for each in stoppages(work, equipment, event.date))
    if is_unproven and is_faulty and not work.user.may(Permission.APPROVE):
        raise InvalidInputError.at(
            "status", "needs a passed check, or else an approver, to be “In service” after a fault"
        )


def _update_status(work: Work, equipment: Equipment) -> None:
    stopped = stoppages(work, equipment, datetime.date.max)
    equipment.status = (stopped[0].status if stopped else None) or "in-service"


def _schedule_of(work: Work, event: Event) -> int | None:
    """The one that is named or else, if there is only one of its kind, that one."""
    own = select(Schedule.id).filter_by(equipment_id=event.equipment_id, kind=event.kind, active=True)
    fitting = work.session.scalars(own).all()
    if event.schedule_id is None:
        return fitting[0] if len(fitting) == 1 else None
    if event.schedule_id not in fitting:
        raise InvalidInputError.at("schedule_id", "is not one of this item's schedules for this kind of work")
    return event.schedule_id


def _add_details(work: Work, equipment: Equipment, event: Event) -> None:
    own_kinds = events_for(equipment.kind)
    if event.kind not in own_kinds:
        if event.kind not in EVENT_KINDS:
            raise InvalidInputError.at(
                "kind", f"must be one of {', '.join([*EVENT_KINDS, *own_kinds])} for this item"
            )
        if event.details:
            raise InvalidInputError.at("details", "must be empty for this kind of event")
        if not event.description:
            raise InvalidInputError.at("description", "is required")
        return
    details = validate(own_kinds[event.kind], event.details or {}, "details")
    event.details = details.model_dump(mode="json", exclude_none=True)
    event.outcome = {True: "pass", False: "fail", None: None}[details.passes(equipment.properties)]
    if (container_id := event.details.get("container_id")) is not None:
        event.container_id = work.named_by("details.container_id", Equipment, container_id).id


def _flag_contents(work: Work, container: Equipment, fault: Event) -> None:
    """Whatever was in it on that day gets the fault on its own timeline, once for each stay."""
    entered = (
        select(Event.equipment_id)
        .where(Event.container_id == container.id, Event.date <= fault.date)
        .distinct()
    )
    for equipment_id in work.session.scalars(entered).all():
        moving = [
            kind
            for kind, details in events_for(work.get(Equipment, equipment_id).kind).items()
            if details.moves
        ]
        own = select(Event).where(events_of(equipment_id), Event.date <= fault.date)
        last = work.session.scalar(
            own.where(Event.kind.in_([*moving, CONTAINER_FAULT])).order_by(Event.date.desc(), Event.id.desc())
        )
        if last and last.container_id == container.id:
            description = f"It was in {container.label}, which failed."
            work.add(
                Event(
                    equipment_id=equipment_id,
                    kind=CONTAINER_FAULT,
                    date=fault.date,
                    description=description,
                    recorded_by=fault.recorded_by,
                    cause_event_id=fault.id,
                )
            )
