from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import SECRET, Document, Revised
from gaugebook.metrology.rounding import RoundingMode


class Settings(Revised):
    """One row, which the first migration inserts."""

    __tablename__ = "settings"
    noun = "page of settings"

    uuid: Mapped[str]
    name: Mapped[str]
    address: Mapped[str]
    country: Mapped[str]
    contact: Mapped[str]
    logo_sha256: Mapped[str | None] = mapped_column(ForeignKey("files.sha256"))
    time_zone: Mapped[str]
    number_pattern: Mapped[str]
    number_digits: Mapped[int]
    number_after: Mapped[str]
    rounding: Mapped[RoundingMode] = mapped_column(Text)
    paper: Mapped[str]
    decimal_mark: Mapped[str]
    colour: Mapped[str]
    validity_wording: Mapped[str]
    reproduction_wording: Mapped[str]
    traceability_wording: Mapped[str]
    works_alone: Mapped[bool]
    requires_authorisation: Mapped[bool]
    requires_order: Mapped[bool]
    requires_checked_entries: Mapped[bool]
    accreditation: Mapped[str]
    mark_sha256: Mapped[str | None] = mapped_column(ForeignKey("files.sha256"))
    due_at_end_of_month: Mapped[bool]
    reminder_days: Mapped[str]
    idle_minutes: Mapped[int]
    limits: Mapped[Document]
    is_demo: Mapped[bool]
    setup_token_hash: Mapped[str | None] = mapped_column(info=SECRET)
