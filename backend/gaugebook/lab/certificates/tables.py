import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.database import NOT_AUDITED, Base, Document


class Certificate(Base):
    __tablename__ = "certificates"
    noun = "certificate"

    id: Mapped[int] = mapped_column(primary_key=True)
    calibration_id: Mapped[int] = mapped_column(ForeignKey("calibrations.id"), unique=True)
    number: Mapped[str] = mapped_column(unique=True)
    document: Mapped[str]
    """Its title, such as “Notice of unsuitability”."""
    method: Mapped[str]
    method_title: Mapped[str]
    title: Mapped[str]
    customer_id: Mapped[int | None] = mapped_column(ForeignKey("customers.id"), index=True)
    issued_on: Mapped[datetime.date]
    approver_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    record: Mapped[Document] = mapped_column(deferred=True, info=NOT_AUDITED)
    record_sha256: Mapped[str]
    """Binds the signature, which is part of the record, to everything else in it."""
    pdf_sha256: Mapped[str | None] = mapped_column(ForeignKey("files.sha256"))
    withdrawal_reason: Mapped[str | None]

    customer: Mapped[Customer | None] = relationship(lazy="joined")

    @property
    def status(self) -> str:
        if self.withdrawal_reason:
            return "withdrawn"
        return "issued" if self.pdf_sha256 else "rendering"


class NumberSeries(Base):
    __tablename__ = "number_series"
    audited = False

    pattern: Mapped[str] = mapped_column(primary_key=True)
    """The laboratory's pattern, with the year filled in."""
    last_number: Mapped[int]
