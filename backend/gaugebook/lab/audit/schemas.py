import datetime
from typing import Any, ClassVar

from pydantic import Field

from gaugebook.lab.lists import Query
from gaugebook.lab.views import Id, View, Word


class AuditQuery(Query):
    subject: Word | None = None
    subject_id: Id | None = None


class FeedQuery(AuditQuery):
    sort: str = Field(default="id", json_schema_extra={"enum": ["id"]})
    after: str | None = Field(
        default=None, pattern="^[0-9]{1,9}$", description="The last id that you have handled."
    )


class FeedEvent(View):
    id: int
    at: datetime.datetime
    action: str
    """Such as `calibration.approve`."""
    subject: str
    """The kind of record, such as `certificates` or `external_certificates`."""
    subject_id: int | None
    fields: list[str]
    """Those that changed."""


class Change(View):
    before: Any
    after: Any


class AuditEntryView(View):
    a_row_for_each: ClassVar[str] = "changes"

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
    """The first of them."""
    fault_count: int
    unguarded_tables: list[str]
