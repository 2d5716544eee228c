import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.customers.tables import OfCustomer
from gaugebook.lab.database import NOT_AUDITED, Base, Document


class Certificate(OfCustomer):
    __tablename__ = "certificates"
    searched = ("number", "title", "method")
    noun = "certificate"

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)
    calibration_id: Mapped[int] = mapped_column(ForeignKey("calibrations.id"), unique=True)
    number: Mapped[str] = mapped_column(unique=True)
    document: Mapped[str]
    """Its title, such as “Notice of unsuitability”."""
    method: Mapped[str]
    method_title: Mapped[str]
    title: Mapped[str]
    issued_on: Mapped[datetime.date]
    approver_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    record: Mapped[Document] = mapped_column(deferred=True, info=NOT_AUDITED)
    record_sha256: Mapped[str]
    equipment_sha256: Mapped[str]
    """Of the links by which chains and impact analyses find it."""
    """Binds the signature, which is part of the record, to everything else in it."""
    pdf_sha256: Mapped[str | None] = mapped_column(ForeignKey("files.sha256"), index=True)
    dcc_sha256: Mapped[str | None] = mapped_column(ForeignKey("files.sha256"))
    token: Mapped[str] = mapped_column(unique=True, info=NOT_AUDITED)
    """Opens its public page."""
    withdrawal_reason: Mapped[str | None]
    replaced_by_id: Mapped[int | None] = mapped_column(ForeignKey("certificates.id"))

    replacement: Mapped["Certificate | None"] = relationship(remote_side="Certificate.id")

    @property
    def replaced_by_number(self) -> str | None:
        return self.replacement.number if self.replacement else None

    @property
    def status(self) -> str:
        if self.withdrawal_reason:
            return "withdrawn"
        if self.replaced_by_id:
            return "superseded"
        return "issued" if self.pdf_sha256 else "rendering"


class NumberSeries(Base):
    __tablename__ = "number_series"
    audited = False

    name: Mapped[str] = mapped_column(primary_key=True)
    """A table and its pattern, with the year filled in."""
    last_number: Mapped[int]
