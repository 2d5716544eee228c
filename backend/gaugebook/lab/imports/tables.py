import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base, Document
from gaugebook.lab.equipment.tables import Equipment


class Import(Base):
    __tablename__ = "imports"
    noun = "import"
    searched = ("file_name", "kind")

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    file_name: Mapped[str]
    file_sha256: Mapped[str] = mapped_column(ForeignKey("files.sha256"))
    options: Mapped[Document]
    created_at: Mapped[datetime.datetime]
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    imported_by: Mapped[str]
    outcome: Mapped[Document | None]
    """Set in the transaction that writes the records, so a job that runs twice writes them once."""


class PastCalibration(Base):
    """A calibration without an uncertainty. It sets a due date, but no result can rest on it."""

    __tablename__ = "past_calibrations"
    noun = "past calibration"

    id: Mapped[int] = mapped_column(primary_key=True)
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"), index=True)
    import_id: Mapped[int] = mapped_column(ForeignKey("imports.id"))
    calibrated_on: Mapped[datetime.date]
    valid_until: Mapped[datetime.date | None]
    issuer: Mapped[str]
    number: Mapped[str]
    outcome: Mapped[str | None]
    remarks: Mapped[str]

    def audit_subject(self) -> tuple[str, int]:
        return Equipment.__tablename__, self.equipment_id
