import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base


class KeyedRequest(Base):
    """Written in the transaction of the change that it asked for. Its answer follows."""

    __tablename__ = "keyed_requests"
    audited = False

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    sha256: Mapped[str]
    created_at: Mapped[datetime.datetime] = mapped_column(index=True)
    status: Mapped[int | None]
    answer: Mapped[bytes | None]
