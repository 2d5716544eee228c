import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.database import Base, Revised
from gaugebook.lab.equipment.tables import Equipment


class Chart(Revised):
    __tablename__ = "charts"
    noun = "chart"
    searched = ("title",)

    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"), index=True)
    schedule_id: Mapped[int | None] = mapped_column(ForeignKey("schedules.id"))
    title: Mapped[str]
    unit: Mapped[str]
    baseline_count: Mapped[int]
    centre: Mapped[float | None]
    standard_deviation: Mapped[float | None]
    """Once these two are set, they never change."""
    status: Mapped[str]

    equipment: Mapped[Equipment] = relationship(lazy="joined")
    points: Mapped[list["ChartPoint"]] = relationship(order_by="(ChartPoint.date, ChartPoint.id)")

    @property
    def label(self) -> str:
        return self.equipment.label

    @property
    def counted(self) -> list["ChartPoint"]:
        return [each for each in self.points if not each.withdrawal_reason]


class ChartPoint(Base):
    __tablename__ = "chart_points"

    id: Mapped[int] = mapped_column(primary_key=True)
    chart_id: Mapped[int] = mapped_column(ForeignKey("charts.id"), index=True)
    date: Mapped[datetime.date]
    value: Mapped[float]
    note: Mapped[str]
    is_baseline: Mapped[bool]
    signal: Mapped[str | None]
    recorded_by: Mapped[str]
    withdrawal_reason: Mapped[str | None]
    event_id: Mapped[int | None] = mapped_column(ForeignKey("equipment_events.id"))
    """Its check on the standard's timeline."""

    def audit_subject(self) -> tuple[str, int]:
        return Chart.__tablename__, self.chart_id
