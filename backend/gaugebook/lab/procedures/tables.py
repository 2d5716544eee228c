import datetime

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped

from gaugebook.lab.database import Document, Revised


class Procedure(Revised):
    """One version of a procedure. Once approved, its definition never changes."""

    __tablename__ = "procedures"
    searched = ("title",)
    __table_args__ = (UniqueConstraint("number", "version"),)
    noun = "procedure"

    number: Mapped[int]
    """Shared by all its versions."""
    version: Mapped[int]
    status: Mapped[str]
    title: Mapped[str]
    definition: Mapped[Document]
    definition_sha256: Mapped[str]
    contributor_ids: Mapped[list[int]]
    approved_by: Mapped[str | None]
    approved_at: Mapped[datetime.datetime | None]
    status_reason: Mapped[str]

    @property
    def method(self) -> str:
        return f"procedure-{self.number}-v{self.version}"
