import datetime
from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.accounts.tables import User
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.customers.tables import OfCustomer
from gaugebook.lab.database import NOT_AUDITED, Base, Document, Revised, fingerprint
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.traceability.tables import CertifiedResult


class Calibration(Revised, OfCustomer):
    __tablename__ = "calibrations"
    searched = ("title", "method", "method_title", "order_reference")
    noun = "calibration"

    uuid: Mapped[str]
    """Names its influences. An amendment keeps it, since it is the same measurement."""
    method: Mapped[str]
    method_title: Mapped[str]
    status: Mapped[str] = mapped_column(index=True)
    title: Mapped[str] = mapped_column(info=NOT_AUDITED)
    """Its items, for lists and searches."""
    operator_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    contributor_ids: Mapped[list[int]]
    """Everyone who started, changed or submitted it. None of them may approve it."""

    measurement_start_date: Mapped[datetime.date]
    measurement_end_date: Mapped[datetime.date | None]
    received_on: Mapped[datetime.date | None]
    condition_on_receipt: Mapped[str]
    receipt_deviation: Mapped[str]
    conditioning: Mapped[str]
    location: Mapped[str]
    order_reference: Mapped[str]
    adjustment: Mapped[str]
    as_found_missing: Mapped[str]
    deviations: Mapped[str]
    customer_data: Mapped[str]
    external_results: Mapped[str]
    recalibration_date: Mapped[datetime.date | None]
    recalibration_agreement: Mapped[str]
    remarks: Mapped[str]
    opinions: Mapped[str] = mapped_column(default="")
    reference_judgement: Mapped[str] = mapped_column(default="")
    inputs: Mapped[Document] = mapped_column(deferred=True, deferred_group="inputs")
    inputs_after_adjustment: Mapped[Document | None] = mapped_column(deferred=True, deferred_group="inputs")

    outcome: Mapped[Document | None] = mapped_column(deferred=True, deferred_group="inputs", info=NOT_AUDITED)
    runs: Mapped[Document | None] = mapped_column(deferred=True, info=NOT_AUDITED)
    """The last evaluation. On approval it moves into the certificate's record."""
    submitted_at: Mapped[datetime.datetime | None]
    submitted_sha256: Mapped[str | None]
    """Of the items, customer and standards as the certificate would have named them on submission."""
    replaces_id: Mapped[int | None] = mapped_column(ForeignKey("calibrations.id"), index=True)
    amendment_reason: Mapped[str] = mapped_column(default="")
    substitutes: Mapped[Document | None]
    """For an amendment from a case: by the id of each suspect result, that of the one to use."""
    status_reason: Mapped[str]
    """Why it was sent back or withdrawn."""

    operator: Mapped[User] = relationship(lazy="joined")
    certificate: Mapped[Certificate | None] = relationship(lazy="joined", viewonly=True)

    @property
    def operator_name(self) -> str:
        return self.operator.name

    @property
    def last_day(self) -> datetime.date:
        return self.measurement_end_date or self.measurement_start_date


class CalibrationEquipment(Base):
    """An index of the equipment named in the inputs. Approval fixes each reference's result here."""

    __tablename__ = "calibration_equipment"
    __table_args__ = (Index(None, "equipment_id", "role"), Index(None, "result_id", "calibration_id"))
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    calibration_id: Mapped[int] = mapped_column(ForeignKey("calibrations.id"), index=True)
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    role: Mapped[str]
    result_id: Mapped[int | None] = mapped_column(ForeignKey("certified_results.id"))
    is_signed: Mapped[bool]
    """Then it is guarded, and its certificate has the hash of all such rows."""

    equipment: Mapped[Equipment] = relationship()
    result: Mapped[CertifiedResult | None] = relationship()


USE_COLUMNS = (CalibrationEquipment.role, CalibrationEquipment.equipment_id, CalibrationEquipment.result_id)


def fingerprint_of_uses(uses: Iterable[Sequence[Any]]) -> str:
    """Each has the `USE_COLUMNS`."""
    return fingerprint(sorted([role, equipment_id, result_id or 0] for role, equipment_id, result_id in uses))
