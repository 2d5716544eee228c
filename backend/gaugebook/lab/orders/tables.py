import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.accounts.tables import User
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.customers.tables import Contact, OfCustomer
from gaugebook.lab.database import NOT_AUDITED, Base, Document, Revised
from gaugebook.lab.equipment.tables import Equipment


class Order(Revised, OfCustomer):
    __tablename__ = "orders"
    noun = "order"
    searched = ("number", "customer_reference")

    number: Mapped[str] = mapped_column(unique=True)
    contact_id: Mapped[int | None] = mapped_column(ForeignKey("contacts.id"))
    customer_reference: Mapped[str]
    request: Mapped[str]
    requested_on: Mapped[datetime.date]
    promised_on: Mapped[datetime.date | None]
    recalibration_months: Mapped[int | None]
    status: Mapped[str] = mapped_column(index=True)
    """Derived, by `update_status`."""
    reviewed_by: Mapped[str | None]
    reviewed_at: Mapped[datetime.datetime | None]
    """Null until the order is reviewed as it now stands."""
    review_note: Mapped[str] = mapped_column(default="")
    cancellation_reason: Mapped[str | None]
    dispatched_on: Mapped[datetime.date | None] = mapped_column(index=True)
    turnaround_days: Mapped[int | None] = mapped_column(info=NOT_AUDITED)
    """From the first receipt to the last dispatch."""

    contact: Mapped[Contact | None] = relationship()
    items: Mapped[list["OrderItem"]] = relationship(
        order_by="OrderItem.id", lazy="selectin", back_populates="order"
    )
    deliveries: Mapped[list["Delivery"]] = relationship(order_by="Delivery.id", back_populates="order")


class _OfOrder(Base):
    __abstract__ = True

    order_id: Mapped[int] = mapped_column(ForeignKey("orders.id"), index=True)

    def audit_subject(self) -> tuple[str, int]:
        return Order.__tablename__, self.order_id


class OrderItem(_OfOrder, Revised):
    __tablename__ = "order_items"
    noun = "item of an order"

    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"), index=True)
    method: Mapped[str]
    method_title: Mapped[str]
    tolerance: Mapped[Document | None]
    state_conformity: Mapped[bool]
    assignee_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"), index=True)
    received_on: Mapped[datetime.date | None]
    condition_on_receipt: Mapped[str] = mapped_column(default="")
    receipt_deviation: Mapped[str] = mapped_column(default="")
    customer_decision: Mapped[str] = mapped_column(default="")
    affected_results: Mapped[str] = mapped_column(default="")
    conditioning: Mapped[str] = mapped_column(default="")
    calibration_id: Mapped[int | None] = mapped_column(ForeignKey("calibrations.id"), unique=True)
    delivery_id: Mapped[int | None] = mapped_column(ForeignKey("deliveries.id"))
    cancellation_reason: Mapped[str | None]

    order: Mapped[Order] = relationship(back_populates="items")
    equipment: Mapped[Equipment] = relationship(lazy="joined")
    assignee: Mapped[User | None] = relationship(lazy="joined")
    calibration: Mapped[Calibration | None] = relationship(lazy="joined")
    photos: Mapped[list["Photo"]] = relationship(order_by="Photo.id")

    @property
    def status(self) -> str:
        if self.delivery_id:
            return "dispatched"
        if self.cancellation_reason:
            return "cancelled"
        stages = {"draft": "in-progress", "submitted": "submitted", "approved": "calibrated"}
        waiting = "received" if self.received_on else "expected"
        return stages.get(self.calibration.status, waiting) if self.calibration else waiting


class Photo(_OfOrder):
    __tablename__ = "order_photos"
    noun = "photo"

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)
    order_item_id: Mapped[int] = mapped_column(ForeignKey("order_items.id"), index=True)
    name: Mapped[str]
    sha256: Mapped[str] = mapped_column(ForeignKey("files.sha256"))
    preview_sha256: Mapped[str] = mapped_column(ForeignKey("files.sha256"))


class Delivery(_OfOrder):
    __tablename__ = "deliveries"
    noun = "delivery"

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)
    number: Mapped[str] = mapped_column(unique=True)
    dispatched_on: Mapped[datetime.date]
    carrier: Mapped[str]
    tracking_number: Mapped[str]
    note: Mapped[Document] = mapped_column(deferred=True)
    """All that its delivery note prints."""
    pdf_sha256: Mapped[str | None] = mapped_column(ForeignKey("files.sha256"))

    order: Mapped[Order] = relationship(back_populates="deliveries")
