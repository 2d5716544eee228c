import datetime

from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import NOT_AUDITED, SECRET, Base


class SealKey(Base):
    __tablename__ = "seal_keys"
    noun = "key"
    searched = ("subject",)

    id: Mapped[int] = mapped_column(primary_key=True)
    fingerprint: Mapped[str] = mapped_column(index=True)
    subject: Mapped[str]
    is_self_signed: Mapped[bool]
    certificates: Mapped[str] = mapped_column(info=NOT_AUDITED)
    private_key: Mapped[str | None] = mapped_column(info=SECRET)
    """Erased when the key is retired. Its certificate stays, so that its documents still verify."""
    expires_at: Mapped[datetime.datetime]
    created_at: Mapped[datetime.datetime]
    retired_at: Mapped[datetime.datetime | None]
