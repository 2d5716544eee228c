import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.customers.tables import OfCustomer
from gaugebook.lab.database import NOT_AUDITED, Base, Document, Revised


class Equipment(Revised, OfCustomer):
    __tablename__ = "equipment"
    searched = ("asset_number", "name", "serial_number", "manufacturer", "model")
    noun = "equipment"

    asset_number: Mapped[str] = mapped_column(unique=True)
    kind: Mapped[str]
    name: Mapped[str]
    manufacturer: Mapped[str]
    model: Mapped[str]
    serial_number: Mapped[str] = mapped_column(index=True)
    firmware: Mapped[str]
    location: Mapped[str]
    parent_id: Mapped[int | None] = mapped_column(ForeignKey("equipment.id"), index=True)
    interval_months: Mapped[int | None]
    level: Mapped[str] = mapped_column(default="")
    lower_tolerance: Mapped[float | None]
    upper_tolerance: Mapped[float | None]
    acceptance_criteria: Mapped[str]
    notes: Mapped[str]
    properties: Mapped[Document]
    status: Mapped[str]
    """That of the latest event which sets one."""
    standing: Mapped[str] = mapped_column(default="uncalibrated", info=NOT_AUDITED)
    calibrated_on: Mapped[datetime.date | None] = mapped_column(info=NOT_AUDITED)
    due_on: Mapped[datetime.date | None] = mapped_column(info=NOT_AUDITED, index=True)
    drifts_out_on: Mapped[datetime.date | None] = mapped_column(info=NOT_AUDITED, index=True)
    """These four are derived, by `reschedule`. The last is set only if it comes before the due date."""

    parent: Mapped["Equipment | None"] = relationship(remote_side="Equipment.id", viewonly=True)
    parts: Mapped[list["Equipment"]] = relationship(order_by="Equipment.id", viewonly=True)

    @property
    def label(self) -> str:
        return f"{self.asset_number} {self.name}"

    @property
    def ranked_as(self) -> str:
        """A member of a set has the set's level, unless it has its own."""
        return self.level or (self.parent.level if self.parent and self.parent.kind == "set" else "")

    def validity(self, today: datetime.date) -> str:
        """An imported history gives an item a due date, though no certificate."""
        is_late = self.due_on is not None and self.due_on < today
        return "overdue" if is_late and self.standing in ("valid", "uncalibrated") else self.standing

    def all_parts(self) -> list["Equipment"]:
        return [each for part in self.parts for each in (part, *part.all_parts())]

    def ancestors(self) -> list["Equipment"]:
        return [self.parent, *self.parent.ancestors()] if self.parent else []


class _BelongsToEquipment(Base):
    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"), index=True, sort_order=-1)

    def audit_subject(self) -> tuple[str, int]:
        return Equipment.__tablename__, self.equipment_id


class Event(_BelongsToEquipment):
    __tablename__ = "equipment_events"

    kind: Mapped[str]
    date: Mapped[datetime.date]
    description: Mapped[str]
    details: Mapped[Document | None]
    container_id: Mapped[int | None] = mapped_column(ForeignKey("equipment.id"), index=True)
    schedule_id: Mapped[int | None] = mapped_column(ForeignKey("schedules.id"))
    outcome: Mapped[str | None]
    status: Mapped[str | None]
    recorded_by: Mapped[str]
    withdrawal_reason: Mapped[str | None]
    cause_event_id: Mapped[int | None] = mapped_column(ForeignKey("equipment_events.id"), index=True)
    cause_result_id: Mapped[int | None] = mapped_column(ForeignKey("certified_results.id"), index=True)
    """An event that follows from one of these is withdrawn with it."""

    @property
    def is_fault(self) -> bool:
        return self.kind == "damage" or self.outcome == "fail"


class Attachment(_BelongsToEquipment):
    __tablename__ = "attachments"
    searched = ("name", "description")
    noun = "attachment"

    name: Mapped[str]
    description: Mapped[str]
    size: Mapped[int]
    sha256: Mapped[str] = mapped_column(ForeignKey("files.sha256"))
    created_at: Mapped[datetime.datetime]
