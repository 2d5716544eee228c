"""Recording what happens to an item."""

from sqlalchemy import select

from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.due_dates.tables import Schedule
from gaugebook.lab.equipment.clearing import clear_block
from gaugebook.lab.equipment.operations import view_of
from gaugebook.lab.equipment.schemas import EVENT_KINDS, EquipmentView, EventData
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.impact.opening import react_to_fault
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.methods.catalogue import events_for
from gaugebook.methods.history import CONTAINER_FAULT
from gaugebook.methods.problems import InvalidInputError, validate


def record_event(actor: Actor, equipment_id: int, data: EventData) -> EquipmentView:
    with actor.changing(Permission.RECORD, "equipment.event") as work:
        equipment = work.get(Equipment, equipment_id)
        work.require_past("date", data.date)
        add_event(work, equipment, data)
        return view_of(work, equipment)


def add_event(work: Work, equipment: Equipment, data: EventData) -> Event:
    event = Event(**dict(data), equipment_id=equipment.id, recorded_by=work.user.name)
    _add_details(work, equipment, event)
    event.schedule_id = _schedule_of(work, event)
    is_fault = event.kind == "damage" or event.outcome == "fail"
    if is_fault and event.status == "in-service":
        raise InvalidInputError.at("status", "cannot be “In service” after damage or a failed check")
    event.status = event.status or ("out-of-service" if is_fault else None)
    work.add(event)
    if is_fault:
        _flag_contents(work, equipment, event)
    latest = select(Event.status).where(Event.equipment_id == equipment.id, Event.status.is_not(None))
    equipment.status = (
        work.session.scalar(latest.order_by(Event.date.desc(), Event.id.desc())) or equipment.status
    )
    if is_fault:
        react_to_fault(work, equipment, event)
    elif event.outcome == "pass" and event.status is None:
        clear_block(work, equipment, event.date, "the passed check")
    reschedule(work, equipment)
    return event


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
        own = select(Event).where(Event.equipment_id == equipment_id, Event.date <= fault.date)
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
                )
            )
