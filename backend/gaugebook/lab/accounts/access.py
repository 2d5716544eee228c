"""Finding out who is asking."""

import dataclasses
import datetime
from dataclasses import dataclass

from sqlalchemy import delete, select

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.tables import ApiToken, BrowserSession, User
from gaugebook.lab.errors import NotSignedInError
from gaugebook.lab.laboratory import Actor, Laboratory
from gaugebook.lab.permissions import Permission
from gaugebook.methods.problems import InvalidInputError

SESSION_COOKIE = "gaugebook_session"
SESSION_LIFETIME = datetime.timedelta(hours=12)


@dataclass(frozen=True)
class Visit:
    actor: Actor
    csrf_token: str


def sign_in(laboratory: Laboratory, username: str, password: str) -> str:
    """The token of a new browser session."""
    name = username.strip().lower()
    with laboratory.actor().reading() as work:
        user = work.session.scalar(select(User).where(User.username == name)) if name.isprintable() else None
    if not secrets.password_matches(user.password_hash if user else None, password) or not (
        user and user.active
    ):
        # What was typed for an unknown user is not kept, since it is often a password.
        with laboratory.actor().changing(Permission.OWN_ACCOUNT, "user.sign-in-failed") as work:
            work.trail.note(User.__tablename__, user.id if user else None)
        raise NotSignedInError("The user name or the password is wrong, or the account is disabled.")
    token = secrets.new_token()
    with laboratory.actor(user.identity).changing(Permission.OWN_ACCOUNT, "user.sign-in") as work:
        work.session.execute(delete(BrowserSession).where(BrowserSession.expires_at < work.now))
        work.add(
            BrowserSession(
                token_hash=secrets.hash_token(token),
                user_id=user.id,
                csrf_token=secrets.new_token(),
                expires_at=work.now + SESSION_LIFETIME,
            )
        )
        work.trail.note(User.__tablename__, user.id)
    return token


def sign_out(actor: Actor, token: str) -> None:
    with actor.changing(Permission.OWN_ACCOUNT, "user.sign-out") as work:
        work.session.execute(
            delete(BrowserSession).where(BrowserSession.token_hash == secrets.hash_token(token))
        )
        work.trail.note(User.__tablename__, actor.identity.id)


def by_session(laboratory: Laboratory, token: str) -> Visit:
    with laboratory.actor().reading() as work:
        session = work.session.get(BrowserSession, secrets.hash_token(token))
        if session is None or session.expires_at < work.now or not session.user.active:
            raise NotSignedInError("You are not signed in, or your session has ended.")
        return Visit(laboratory.actor(session.user.identity), session.csrf_token)


def by_token(laboratory: Laboratory, token: str, *, for_calendar: bool = False) -> Actor:
    """A calendar's token travels in an address, so it is good for nothing else, and no other is
    good for that.
    """
    with laboratory.actor().reading() as work:
        found = work.session.scalar(select(ApiToken).where(ApiToken.token_hash == secrets.hash_token(token)))
        if (
            found is None
            or found.revoked_at
            or not found.user.active
            or (found.access == "calendar") != for_calendar
        ):
            raise NotSignedInError("The token is unknown or revoked, or its user is disabled.")
        if found.expires_on and found.expires_on < work.today:
            raise NotSignedInError(f"The token's last day was {found.expires_on}.")
        return laboratory.actor(dataclasses.replace(found.user.identity, read_only=found.access != "full"))


def confirm_password(actor: Actor, password: str, field: str = "password") -> None:
    """Ask for the secret again, as a signature must. A failure goes into the trail."""
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        password_hash = work.get(User, actor.identity.id or 0).password_hash
    if not secrets.password_matches(password_hash, password):
        with actor.changing(Permission.OWN_ACCOUNT, "user.password-refused") as work:
            work.trail.note(User.__tablename__, actor.identity.id)
        raise InvalidInputError.at(field, "is not your password")
