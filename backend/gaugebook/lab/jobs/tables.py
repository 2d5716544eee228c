import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base, Document


class Job(Base):
    __tablename__ = "jobs"
    __table_args__ = (Index(None, "kind", "subject_id"),)
    searched = ("message", "request_id")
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
    request_id: Mapped[str]
    created_at: Mapped[datetime.datetime]
    created_by: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    started_at: Mapped[datetime.datetime | None]
    """Of the last attempt. It tells a worker whether the job is still its own."""
    finished_at: Mapped[datetime.datetime | None]
    lease_ends_at: Mapped[datetime.datetime | None]
    pdf_name: Mapped[str | None]
    pdf: Mapped[bytes | None] = mapped_column(deferred=True)
    """A document that is no record, such as a preview. It is dropped after a day."""
