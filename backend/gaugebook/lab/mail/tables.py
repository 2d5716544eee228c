import datetime

from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base


class Message(Base):
    __tablename__ = "messages"
    audited = False
    searched = ("recipient", "subject")

    id: Mapped[int] = mapped_column(primary_key=True)
    uuid: Mapped[str]
    recipient: Mapped[str]
    subject: Mapped[str]
    body: Mapped[str]
    """Emptied once it is sent or given up, since it may hold a one-time link."""
    created_at: Mapped[datetime.datetime]
    next_attempt_at: Mapped[datetime.datetime | None] = mapped_column(index=True)
    sent_at: Mapped[datetime.datetime | None]
    failure: Mapped[str]
