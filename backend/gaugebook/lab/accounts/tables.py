import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.database import SECRET, Base
from gaugebook.lab.permissions import Identity


class User(Base):
    """Disabled, never deleted or renamed for sign-in, so that a signature stays one person's."""

    __tablename__ = "users"
    noun = "user"

    id: Mapped[int] = mapped_column(primary_key=True)
    username: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    position: Mapped[str]
    role: Mapped[str]
    customer_id: Mapped[int | None] = mapped_column(ForeignKey("customers.id"))
    active: Mapped[bool]
    password_hash: Mapped[str] = mapped_column(info=SECRET)

    @property
    def identity(self) -> Identity:
        return Identity(self.id, self.username, self.name, self.role, self.customer_id)


class BrowserSession(Base):
    __tablename__ = "browser_sessions"
    audited = False

    token_hash: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    csrf_token: Mapped[str]
    expires_at: Mapped[datetime.datetime]

    user: Mapped[User] = relationship(lazy="joined")


class ApiToken(Base):
    __tablename__ = "api_tokens"
    noun = "token"

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    name: Mapped[str]
    token_hash: Mapped[str] = mapped_column(unique=True, info=SECRET)
    created_at: Mapped[datetime.datetime]
    revoked_at: Mapped[datetime.datetime | None]

    user: Mapped[User] = relationship(lazy="joined")

    def audit_subject(self) -> tuple[str, int]:
        return User.__tablename__, self.user_id
