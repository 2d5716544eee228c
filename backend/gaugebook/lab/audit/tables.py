import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base, Document, fingerprint


class AuditEntry(Base):
    __tablename__ = "audit_entries"
    searched = ("username", "action", "subject", "reason")
    __table_args__ = (Index(None, "subject", "subject_id"),)
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    at: Mapped[datetime.datetime]
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    username: Mapped[str]
    action: Mapped[str]
    subject: Mapped[str]
    subject_id: Mapped[int | None]
    changes: Mapped[Document]
    reason: Mapped[str]
    hash: Mapped[str]

    def hash_after(self, previous_hash: str) -> str:
        moment = self.at.astimezone(datetime.UTC).isoformat(timespec="microseconds")
        who, what = [self.user_id, self.username], [self.action, self.subject, self.subject_id]
        return fingerprint([previous_hash, self.id, moment, *who, *what, self.changes, self.reason])
