import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.database import Base, Revised
from gaugebook.lab.equipment.tables import Equipment


class Schedule(Revised):
    """Recurring work other than calibration, whose interval is the item's own."""

    __tablename__ = "schedules"
    noun = "schedule"

    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"), index=True)
    kind: Mapped[str]
    title: Mapped[str]
    interval_months: Mapped[int]
    counted_from: Mapped[datetime.date]
    active: Mapped[bool]

    def audit_subject(self) -> tuple[str, int]:
        return Equipment.__tablename__, self.equipment_id


class DueDate(Base):
    """Derived from an item's history, by `reschedule`."""

    __tablename__ = "due_dates"
    noun = "due date"
    audited = False
    searched = ("label", "title")

    id: Mapped[int] = mapped_column(primary_key=True)
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"), index=True)
    schedule_id: Mapped[int | None] = mapped_column(ForeignKey("schedules.id"))
    customer_id: Mapped[int | None] = mapped_column(ForeignKey("customers.id"), index=True)
    label: Mapped[str]
    kind: Mapped[str]
    title: Mapped[str]
    last_done_on: Mapped[datetime.date | None]
    due_on: Mapped[datetime.date | None] = mapped_column(index=True)
    reminded_days: Mapped[int | None]
    """The nearest of the laboratory's lead times for which a reminder went out; −1 once it is overdue."""
    reminder_shown: Mapped[bool] = mapped_column(index=True)
    """No e-mail carried the reminder, and nobody has dismissed it."""

    equipment: Mapped[Equipment] = relationship(lazy="joined")

    @property
    def customer_name(self) -> str | None:
        return self.equipment.customer_name
