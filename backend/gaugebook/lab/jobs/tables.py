import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base, Document


class Job(Base):
    __tablename__ = "jobs"
    __table_args__ = (Index(None, "kind", "subject_id"),)
    noun = "job"
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    subject_id: Mapped[int]
    parameters: Mapped[Document | None] = mapped_column(deferred=True)
    status: Mapped[str] = mapped_column(index=True)
    progress: Mapped[float]
    message: Mapped[str]
    attempts: Mapped[int]
    created_at: Mapped[datetime.datetime]
    created_by: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    lease_ends_at: Mapped[datetime.datetime | None]
    pdf_name: Mapped[str | None]
    pdf: Mapped[bytes | None] = mapped_column(deferred=True)
    """A document that is no record, such as a preview. It is dropped after a day."""
