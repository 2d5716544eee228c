from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import SECRET, Base, Document
from gaugebook.metrology.rounding import RoundingMode


class Settings(Base):
    """One row, which the first migration inserts."""

    __tablename__ = "settings"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    address: Mapped[str]
    contact: Mapped[str]
    logo_sha256: Mapped[str | None] = mapped_column(ForeignKey("files.sha256"))
    time_zone: Mapped[str]
    number_pattern: Mapped[str]
    number_digits: Mapped[int]
    rounding: Mapped[RoundingMode] = mapped_column(Text)
    paper: Mapped[str]
    works_alone: Mapped[bool]
    limits: Mapped[Document]
    is_demo: Mapped[bool]
    setup_token_hash: Mapped[str | None] = mapped_column(info=SECRET)
