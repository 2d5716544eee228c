import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.database import Base, Document


class Equipment(Base):
    __tablename__ = "equipment"
    noun = "equipment"

    id: Mapped[int] = mapped_column(primary_key=True)
    asset_number: Mapped[str] = mapped_column(unique=True)
    kind: Mapped[str]
    name: Mapped[str]
    manufacturer: Mapped[str]
    model: Mapped[str]
    serial_number: Mapped[str]
    firmware: Mapped[str]
    location: Mapped[str]
    customer_id: Mapped[int | None] = mapped_column(ForeignKey("customers.id"), index=True)
    parent_id: Mapped[int | None] = mapped_column(ForeignKey("equipment.id"), index=True)
    interval_months: Mapped[int | None]
    acceptance_criteria: Mapped[str]
    notes: Mapped[str]
    properties: Mapped[Document]
    status: Mapped[str]
    """That of the latest event which sets one."""

    customer: Mapped[Customer | None] = relationship(lazy="joined")
    parent: Mapped["Equipment | None"] = relationship(remote_side=[id], viewonly=True)
    parts: Mapped[list["Equipment"]] = relationship(order_by=id, viewonly=True)

    @property
    def label(self) -> str:
        return f"{self.asset_number} {self.name}"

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
    outcome: Mapped[str | None]
    status: Mapped[str | None]
    recorded_by: Mapped[str]


class Attachment(_BelongsToEquipment):
    __tablename__ = "attachments"
    noun = "attachment"

    name: Mapped[str]
    description: Mapped[str]
    size: Mapped[int]
    sha256: Mapped[str] = mapped_column(ForeignKey("files.sha256"))
    created_at: Mapped[datetime.datetime]
