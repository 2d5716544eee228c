import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.database import NOT_AUDITED, SECRET, Base, Revised
from gaugebook.lab.permissions import Identity


class User(Revised):
    """Disabled, never deleted or renamed for sign-in, so that a signature stays one person's."""

    __tablename__ = "users"
    searched = ("username", "name", "role")
    noun = "user"

    username: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    position: Mapped[str] = mapped_column(default="")
    email: Mapped[str] = mapped_column(default="")
    gets_reminders: Mapped[bool] = mapped_column(default=False)
    role: Mapped[str]
    customer_id: Mapped[int | None] = mapped_column(ForeignKey("customers.id"))
    performs: Mapped[list[str]] = mapped_column(default=list)
    approves: Mapped[list[str]] = mapped_column(default=list)
    """The methods that the user is authorised for."""
    active: Mapped[bool] = mapped_column(default=True)
    password_hash: Mapped[str | None] = mapped_column(info=SECRET)
    """Null until an invitation is taken up."""
    second_factor_key: Mapped[str | None] = mapped_column(info=SECRET)
    last_code_step: Mapped[int] = mapped_column(default=0, info=NOT_AUDITED)
    """No code of this half minute, or of an earlier one, is taken again."""
    recovery_code_hashes: Mapped[list[str]] = mapped_column(default=list, info=NOT_AUDITED)

    @property
    def has_second_factor(self) -> bool:
        return self.second_factor_key is not None

    @property
    def recovery_codes_left(self) -> int:
        return len(self.recovery_code_hashes)

    @property
    def identity(self) -> Identity:
        return Identity(self.id, self.username, self.name, self.role, self.customer_id)


class BrowserSession(Base):
    __tablename__ = "browser_sessions"
    searched = ("address", "browser")
    noun = "session"
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    token_hash: Mapped[str] = mapped_column(unique=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    csrf_token: Mapped[str]
    awaits_code: Mapped[bool]
    address: Mapped[str]
    browser: Mapped[str]
    created_at: Mapped[datetime.datetime]
    used_at: Mapped[datetime.datetime]
    expires_at: Mapped[datetime.datetime]

    user: Mapped[User] = relationship(lazy="joined")


class KnownBrowser(Base):
    __tablename__ = "known_browsers"
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    token_hash: Mapped[str] = mapped_column(index=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    signed_in_at: Mapped[datetime.datetime]


class FailedAttempt(Base):
    __tablename__ = "failed_attempts"
    searched = ("address", "kind")
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime.datetime] = mapped_column(index=True)
    kind: Mapped[str]
    name_hash: Mapped[str] = mapped_column(index=True)
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    address: Mapped[str] = mapped_column(index=True)
    browser_id: Mapped[int | None]

    user: Mapped[User | None] = relationship(lazy="joined")

    @property
    def username(self) -> str | None:
        return self.user.username if self.user else None


class PasswordLink(Base):
    __tablename__ = "password_links"
    audited = False

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), primary_key=True)
    token_hash: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime.datetime]
    expires_at: Mapped[datetime.datetime]


class ApiToken(Base):
    __tablename__ = "api_tokens"
    searched = ("name",)
    noun = "token"

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    name: Mapped[str]
    token_hash: Mapped[str] = mapped_column(unique=True, info=SECRET)
    created_at: Mapped[datetime.datetime]
    access: Mapped[str]
    expires_on: Mapped[datetime.date | None]
    revoked_at: Mapped[datetime.datetime | None]

    user: Mapped[User] = relationship(lazy="joined")

    def audit_subject(self) -> tuple[str, int]:
        return User.__tablename__, self.user_id
