import datetime

from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Document, Revised


class ScopeEntry(Revised):
    __tablename__ = "scope_entries"
    noun = "entry of the scope"
    searched = ("method", "title")

    method: Mapped[str] = mapped_column(index=True)
    """Of a procedure, without its version."""
    title: Mapped[str]
    capability: Mapped[Document]
    valid_from: Mapped[datetime.date | None]
    valid_until: Mapped[datetime.date | None]
