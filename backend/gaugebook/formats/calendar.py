"""iCalendar files."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Appointment:
    identifier: str
    day: datetime.date
    title: str
    url: str


def calendar_file(name: str, appointments: Iterable[Appointment], now: datetime.datetime) -> bytes:
    from icalendar import Calendar, Event

    calendar = Calendar()
    for key, text in {
        "prodid": "-//Gaugebook//Due dates//EN",
        "version": "2.0",
        "x-wr-calname": name,
    }.items():
        calendar.add(key, text)
    for each in appointments:
        event = Event()
        values = {"uid": each.identifier, "dtstamp": now, "dtstart": each.day, "summary": each.title}
        for key, value in (values | {"url": each.url, "transp": "TRANSPARENT"}).items():
            event.add(key, value)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
