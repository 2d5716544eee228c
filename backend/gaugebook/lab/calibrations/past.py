"""An item's events and earlier values as of a day, in the form that methods take them."""

import datetime
from typing import Any

from sqlalchemy import select

from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.standing import due_date, last_altered, usable_results
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import event_kinds, statements
from gaugebook.methods.history import CONTAINER_FAULT

_DAYS_IN_A_YEAR = 365.25


def _events(work: Work, equipment: Equipment, day: datetime.date) -> list[Event]:
    own = select(Event).where(events_of(equipment.id), Event.date <= day)
    return list(work.session.scalars(own.order_by(Event.date, Event.id)))


def past_events(
    work: Work, equipment: Equipment, day: datetime.date, last_day: datetime.date
) -> list[dict[str, Any]]:
    events = [
        event
        for event in _events(work, equipment, last_day)
        if event.kind in (*event_kinds(), CONTAINER_FAULT)
    ]
    results = usable_results(work, [equipment.id], day) if events else []
    calibrated = next(
        (result.measured_on for result in results if statements()[result.kind].renews), datetime.date.min
    )
    return [
        {
            "kind": event.kind,
            "date": event.date.isoformat(),
            "days_before": (day - event.date).days,
            "since_calibration": event.date > calibrated,
            "details": event.details or {},
        }
        for event in events
    ]


def past_values(
    work: Work, equipment: Equipment, latest: CertifiedResult, day: datetime.date
) -> dict[str, Any]:
    """Never across an adjustment or a repair. A case's correction of the latest moves them all."""
    altered, certified = last_altered(work, equipment, day), latest
    while certified.corrects_id and not certified.in_force_from:
        certified = work.get(CertifiedResult, certified.corrects_id)
    wanted, values = latest.statement.headline(), []
    correction = wanted.values[0].estimate - certified.statement.headline().values[0].estimate
    for result in usable_results(work, [equipment.id], latest.measured_on):
        if result.kind == latest.kind and result.measured_on >= altered:
            headline = result.statement.headline()
            if (headline.measurand, headline.series) == (wanted.measurand, wanted.series):
                values.append(
                    {
                        "year": (result.measured_on - day).days / _DAYS_IN_A_YEAR,
                        "value": headline.values[0].estimate + correction,
                    }
                )
    due = due_date(work, latest)
    return {"values": values[::-1], "due_year": due and (due - day).days / _DAYS_IN_A_YEAR}


def past_trends(work: Work, equipment: Equipment, day: datetime.date) -> list[dict[str, Any]]:
    """Every single value since the last adjustment or repair, with the series that it belongs to."""
    return [
        {
            "year": (result.measured_on - day).days / _DAYS_IN_A_YEAR,
            "value": trend.values[0].estimate,
            "series": trend.series,
        }
        for result in usable_results(work, [equipment.id], day)
        if result.measured_on >= last_altered(work, equipment, day)
        for trend in result.statement.trends()
        if len(trend.values) == 1
    ]
