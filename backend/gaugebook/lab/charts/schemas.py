import datetime
from typing import Annotated, Literal, Self

from pydantic import model_validator

from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError

_BASELINE = Section(10, "Baseline: give it, or let the first checks make it")


class ChartData(Form):
    equipment_id: Annotated[int, About("Standard", options="equipment")]
    title: Annotated[str, About("What is measured")]
    unit: Annotated[str, About("Unit", longest=40)] = ""
    schedule_id: int | None = None
    centre: Annotated[float | None, About("Centre line", section=_BASELINE)] = None
    standard_deviation: Annotated[
        float | None, About("Standard deviation", at_least=1e-30, section=_BASELINE)
    ] = None
    baseline_count: Annotated[
        int, About("Or the number of checks", at_least=5, at_most=200, section=_BASELINE)
    ] = 10

    @model_validator(mode="after")
    def _has_both_or_neither(self) -> Self:
        if (self.centre is None) != (self.standard_deviation is None):
            raise InvalidInputError.at(
                "centre" if self.centre is None else "standard_deviation", "is required with the other"
            )
        return self


class ChartPointData(Form):
    value: Annotated[float, About("Value")]
    date: Annotated[datetime.date | None, About("Date", help="Today if empty.")] = None
    note: Annotated[str, About("Note")] = ""


class ChartQuery(Query):
    sort: str = sorting("title", "status")
    status: Word | None = None
    equipment_id: Id | None = None


class ChartPointView(View):
    id: int
    date: datetime.date
    value: float
    note: str
    is_baseline: bool
    signal: str | None
    recorded_by: str
    withdrawal_reason: str | None


class ChartSummary(View):
    id: int
    revision: int
    equipment_id: int
    label: str
    title: str
    unit: str
    baseline_count: int
    centre: float | None
    standard_deviation: float | None
    status: Literal["baseline", "in-control", "signal", "closed"]


class ChartView(ChartSummary):
    points: list[ChartPointView]
