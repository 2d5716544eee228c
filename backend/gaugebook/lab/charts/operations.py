import statistics
from collections.abc import Sequence
from typing import TypeVar

from gaugebook.lab.charts.schemas import (
    ChartData,
    ChartPointData,
    ChartPointView,
    ChartQuery,
    ChartSummary,
    ChartView,
)
from gaugebook.lab.charts.tables import Chart, ChartPoint
from gaugebook.lab.due_dates.tables import Schedule
from gaugebook.lab.equipment.events import add_event, discount
from gaugebook.lab.equipment.schemas import EventData, Withdrawal
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.errors import ConflictError, NotFoundError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import Reason, as_views
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.control import SIGNALS, Baseline
from gaugebook.metrology.notation import write_plain

_Point = TypeVar("_Point", ChartPoint, ChartPointView)


def list_charts(actor: Actor, query: ChartQuery) -> Page[ChartSummary]:
    with actor.reading() as work:
        return page_of_rows(work, Chart, query, as_views(ChartSummary))


def get_chart(actor: Actor, chart_id: int) -> ChartView:
    with actor.reading() as work:
        return ChartView.model_validate(work.get(Chart, chart_id))


def create_chart(actor: Actor, data: ChartData) -> ChartView:
    with actor.changing(Permission.RECORD, "chart.create") as work:
        item = work.named_by("equipment_id", Equipment, data.equipment_id)
        if (
            data.schedule_id is not None
            and work.named_by("schedule_id", Schedule, data.schedule_id).equipment_id != item.id
        ):
            raise InvalidInputError.at("schedule_id", "is not one of this item's schedules")
        return ChartView.model_validate(
            work.add(Chart(**dict(data), status="baseline" if data.centre is None else "in-control"))
        )


def add_point(actor: Actor, chart_id: int, data: ChartPointData) -> ChartView:
    """Once the baseline stands, each point is a check that passes or fails."""
    with actor.changing(Permission.RECORD, "chart.check") as work:
        chart = work.get(Chart, chart_id)
        if chart.status == "closed":
            raise ConflictError("This chart is closed.")
        work.require_past("date", data.date)
        point = ChartPoint(
            **dict(data) | {"date": data.date or work.today},
            is_baseline=chart.centre is None,
            recorded_by=work.user.name,
        )
        earlier, is_latest = (
            [each for each in chart.counted if each.date <= point.date],
            all(each.date <= point.date for each in chart.counted),
        )
        chart.points.append(point)
        if chart.centre is None or chart.standard_deviation is None:
            _extend_baseline(chart)
        else:
            judged = [each.value for each in earlier if not each.is_baseline]
            point.signal = Baseline(chart.centre, chart.standard_deviation).signals([*judged, point.value])[
                -1
            ]
            chart.status = "signal" if point.signal else "in-control" if is_latest else chart.status
            _record_check(work, chart, point)
        work.session.flush()
        work.session.expire(chart, ["points"])
        return ChartView.model_validate(chart)


def withdraw_point(actor: Actor, chart_id: int, point_id: int, data: Withdrawal) -> ChartView:
    """With its check on the timeline. Later points keep the outcome that they were given."""
    with actor.changing(Permission.APPROVE, "chart.withdraw-check", data.reason) as work:
        chart = work.get(Chart, chart_id)
        point = point_among(chart.points, point_id)
        if point.withdrawal_reason:
            raise ConflictError("This check is already withdrawn.")
        if point.is_baseline and chart.centre is not None:
            raise ConflictError(
                "This check is part of the frozen baseline. Close the chart, and start another."
            )
        point.withdrawal_reason = data.reason
        if point.event_id:
            discount(work, chart.equipment, work.get(Event, point.event_id), data.reason)
        if chart.status in ("in-control", "signal"):
            chart.status = "signal" if any(each.signal for each in chart.counted[-1:]) else "in-control"
        return ChartView.model_validate(chart)


def point_among(points: Sequence[_Point], point_id: int) -> _Point:
    for point in points:
        if point.id == point_id:
            return point
    raise NotFoundError(f"This chart has no point {point_id}.")


def close_chart(actor: Actor, chart_id: int, data: Reason) -> ChartView:
    """A new baseline needs a new chart."""
    with actor.changing(Permission.APPROVE, "chart.close", data.reason) as work:
        chart = work.revise(Chart, chart_id)
        chart.status = "closed"
        return ChartView.model_validate(chart)


def _extend_baseline(chart: Chart) -> None:
    values = [each.value for each in chart.counted]
    if len(values) >= chart.baseline_count and statistics.stdev(values) > 1e-30:
        chart.centre, chart.standard_deviation, chart.status = (
            statistics.mean(values),
            statistics.stdev(values),
            "in-control",
        )


def _record_check(work: Work, chart: Chart, point: ChartPoint) -> None:
    said = (
        f"{chart.title}: {write_plain(point.value, chart.unit)}.",
        point.signal and f"{SIGNALS[point.signal]}.",
        point.note,
    )
    schedule = work.find(Schedule, chart.schedule_id or 0)
    check = EventData(
        kind="check",
        date=point.date,
        outcome="fail" if point.signal else "pass",
        schedule_id=schedule.id if schedule and schedule.active and schedule.kind == "check" else None,
        description=" ".join(filter(None, said)),
    )
    point.event_id = add_event(work, chart.equipment, check).id
