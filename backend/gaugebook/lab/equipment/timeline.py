"""Finding the events on a timeline."""

from sqlalchemy import ColumnElement, and_

from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.errors import NotFoundError
from gaugebook.lab.laboratory import Work


def events_of(*equipment_ids: int) -> ColumnElement[bool]:
    """A withdrawn event stays on the timeline, and counts for nothing."""
    return and_(Event.equipment_id.in_(equipment_ids), Event.withdrawal_reason.is_(None))


def event_of(work: Work, equipment: Equipment, event_id: int) -> Event:
    event = work.find(Event, event_id)
    if event is None or event.equipment_id != equipment.id:
        raise NotFoundError(f"{equipment.label} has no event {event_id}.")
    return event
