"""The figures of a laboratory's day, each with the list behind it."""

import datetime
import statistics
from typing import Any
from urllib.parse import urlencode

from sqlalchemy import ColumnElement, select

from gaugebook.lab.calibrations.schemas import CalibrationQuery
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.due_dates.operations import due_conditions
from gaugebook.lab.due_dates.schemas import DueDateQuery
from gaugebook.lab.due_dates.tables import DueDate
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.impact.schemas import CaseQuery
from gaugebook.lab.impact.tables import Case
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Query, count_of
from gaugebook.lab.orders.operations import order_conditions
from gaugebook.lab.orders.schemas import OPEN, OrderQuery
from gaugebook.lab.orders.tables import Order
from gaugebook.lab.views import View

MOST_COUNTED = 100
_DAY = datetime.timedelta(days=1)


class DashboardFigure(View):
    id: str
    label: str
    value: float | None
    has_more: bool = False
    """Counting stopped at `value`."""
    is_alarming: bool = False
    list: str
    """The path of its list, among the pages and in the API alike."""


class Dashboard(View):
    figures: list[DashboardFigure]


def get_dashboard(actor: Actor) -> Dashboard:
    with actor.reading() as work:
        me, today = work.user.id, work.today
        own = DueDateQuery(owner="laboratory")
        counted: list[tuple[str, str, Query]] = [
            ("my-drafts", "My worksheets", CalibrationQuery(status="draft", operator_id=me)),
            ("my-orders", "Orders assigned to me", OrderQuery(status=OPEN, assignee_id=me)),
            ("awaiting-review", "Awaiting review", CalibrationQuery(status="submitted")),
            ("orders-to-review", "Orders to review", OrderQuery(status="requested")),
            ("ready", "Ready for dispatch", OrderQuery(status="ready")),
            ("late-orders", "Late orders", OrderQuery(status=OPEN, promised_on_until=today - _DAY)),
            ("overdue", "Standards overdue", own.model_copy(update={"due_on_until": today - _DAY})),
            (
                "due-soon",
                "Standards due in 30 days",
                own.model_copy(update={"due_on_from": today, "due_on_until": today + 30 * _DAY}),
            ),
            ("open-cases", "Open cases", CaseQuery(status="open")),
            (
                "drifting",
                "Drifting out before they are due",
                EquipmentQuery(drifts_out_on_from=datetime.date(1900, 1, 1)),
            ),
        ]
        return Dashboard(figures=[*(_count(work, *each) for each in counted), _turnaround(work)])


def _count(work: Work, name: str, label: str, query: Query) -> DashboardFigure:
    table: Any = {CaseQuery: Case, EquipmentQuery: Equipment}.get(type(query), Calibration)
    conditions: list[ColumnElement[bool]] = []
    if isinstance(query, OrderQuery):
        table, conditions = Order, order_conditions(query)
    elif isinstance(query, DueDateQuery):
        table, conditions = DueDate, due_conditions(query)
    count = count_of(work, table, query, *conditions, most=MOST_COUNTED + 1)
    return DashboardFigure(
        id=name,
        label=label,
        value=min(count, MOST_COUNTED),
        has_more=count > MOST_COUNTED,
        is_alarming=count > 0 and name in ("late-orders", "overdue", "open-cases"),
        list=_path(table.__tablename__, query),
    )


def _turnaround(work: Work) -> DashboardFigure:
    """The median of the last 90 days, or of the latest orders if there are many."""
    query = OrderQuery(dispatched_on_from=work.today - 90 * _DAY, sort="-turnaround_days")
    recent = select(Order.turnaround_days).where(Order.dispatched_on >= query.dispatched_on_from)
    days = [
        each or 0 for each in work.session.scalars(recent.order_by(Order.dispatched_on.desc()).limit(500))
    ]
    median = statistics.median(days) if days else None
    return DashboardFigure(
        id="turnaround", label="Turnaround in days, median", value=median, list=_path("orders", query)
    )


def _path(table: str, query: Query) -> str:
    filters = urlencode(query.model_dump(mode="json", exclude_defaults=True), safe=",")
    return f"/{table.replace('_', '-')}?{filters}"
