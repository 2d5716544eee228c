import datetime
from typing import Any

from gaugebook.lab.lists import Query
from gaugebook.lab.views import Id, View, Word


class AuditQuery(Query):
    subject: Word | None = None
    subject_id: Id | None = None


class Change(View):
    before: Any
    after: Any


class AuditEntryView(View):
    id: int
    at: datetime.datetime
    username: str
    action: str
    subject: str
    subject_id: int | None
    changes: dict[str, Change]
    reason: str
    hash: str


class Integrity(View):
    entries: int
    files: int
    head: str
    """The hash of the last entry. Noted elsewhere, it shows whether the trail was cut short later."""
    faults: list[str]
