import datetime
from typing import Annotated, Literal

from pydantic import Field

from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word, one_of
from gaugebook.methods.about import About
from gaugebook.methods.form import Form

KINDS = {"check": "Intermediate check", "maintenance": "Maintenance"}


class ScheduleData(Form):
    kind: Annotated[str, About("Kind of work", choices=KINDS)] = "check"
    title: Annotated[str, About("Title", help="Such as “Check against the working kilogram”.")] = ""
    interval_months: Annotated[int, About("Interval in months", at_least=1, at_most=1200)]
    counted_from: Annotated[
        datetime.date | None, About("Counted from", help="Until it is first done. Today if empty.")
    ] = None
    active: Annotated[bool, About("It is in force")] = True


class ScheduleView(View):
    id: int
    revision: int
    equipment_id: int
    kind: Annotated[str, one_of(KINDS)]
    title: str
    interval_months: int
    counted_from: datetime.date
    active: bool


class DueDateQuery(Query):
    sort: str = sorting("due_on", "label", default="due_on")
    kind: Word | None = Field(default=None, description="`calibration`, `check` or `maintenance`.")
    owner: Literal["laboratory", "customers"] | None = None
    customer_id: Id | None = None
    equipment_id: Id | None = None
    due_on_from: datetime.date | None = None
    due_on_until: datetime.date | None = None
    reminder_shown: bool | None = None


class DueDateView(View):
    id: int
    equipment_id: int
    label: str
    customer_id: int | None
    customer_name: str | None
    schedule_id: int | None
    kind: Annotated[str, one_of(["calibration", *KINDS])]
    title: str
    last_done_on: datetime.date | None
    due_on: datetime.date
    reminder_shown: bool
