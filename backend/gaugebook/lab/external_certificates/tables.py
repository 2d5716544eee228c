import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base


class ExternalCertificate(Base):
    """Never edited, since results rest on it. A wrong entry is withdrawn and made again."""

    __tablename__ = "external_certificates"
    searched = ("issuer", "number")
    noun = "external certificate"

    id: Mapped[int] = mapped_column(primary_key=True)
    uuid: Mapped[str] = mapped_column(unique=True)
    issuer: Mapped[str]
    number: Mapped[str]
    calibrated_on: Mapped[datetime.date]
    valid_until: Mapped[datetime.date | None]
    route: Mapped[str]
    evidence: Mapped[str]
    independent_values: Mapped[bool]
    file_name: Mapped[str]
    file_sha256: Mapped[str] = mapped_column(ForeignKey("files.sha256"))
    withdrawal_reason: Mapped[str | None]
    entered_by: Mapped[str] = mapped_column(default="")
    checked_by: Mapped[str | None]
    """Both are user names, which never change."""
    checked_on: Mapped[datetime.date | None]
