"""Finding out who is asking."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from sqlalchemy import select

from gaugebook.lab.accounts import codes, secrets, sessions, throttle
from gaugebook.lab.accounts.tables import ApiToken, User
from gaugebook.lab.errors import ConflictError, NotSignedInError
from gaugebook.lab.laboratory import Actor, Laboratory, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import assign
from gaugebook.methods.problems import InvalidInputError

SESSION_COOKIE = "gaugebook_session"
_WRONG_CODE = "is wrong, or has been used"


@dataclass(frozen=True)
class Visit:
    actor: Actor
    csrf_token: str


def cookie_name(laboratory: Laboratory, name: str) -> str:
    """A browser lets no other host of the same domain set a cookie that has the prefix."""
    return f"__Host-{name}" if laboratory.base_url.startswith("https:") else name


def by_cookies(
    laboratory: Laboratory, cookies: Mapping[str, str], later: Callable[[Callable[[], None]], object]
) -> Visit:
    """`later` runs a task after the answer, so that reading never waits for a writer's turn."""
    token = cookies.get(cookie_name(laboratory, SESSION_COOKIE))
    if token is None:
        raise NotSignedInError("Sign in, or send an API token as `Authorization: Bearer TOKEN`.")
    with laboratory.actor().reading() as work:
        if (session := sessions.find_session(work, token)) is None:
            raise NotSignedInError("Your session has ended. Sign in again.")
        if work.now > session.used_at + sessions.NOTING_PAUSE:
            later(partial(sessions.note_use, laboratory, session.id))
        identity = dataclasses.replace(session.user.identity, session_id=session.id)
        return Visit(laboratory.actor(identity), session.csrf_token)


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
    attempt = throttle.Attempt("password", actor.identity.username, actor.identity.id)
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        throttle.require_unlocked(work, attempt)
        password_hash = work.get(User, actor.identity.id or 0).password_hash
    if not secrets.password_matches(password_hash, password):
        throttle.fail(actor, attempt)
        raise InvalidInputError.at(field, "is not your password")
    with actor.changing(Permission.OWN_ACCOUNT, "user.password-confirmed") as work:
        throttle.succeed(work, attempt)


@contextmanager
def confirmed_by_code(actor: Actor, code: str, action: str, address: str = "") -> Iterator[tuple[Work, User]]:
    """A change to the actor's own account, which uses up a code of the second factor."""
    attempt = throttle.Attempt("code", actor.identity.username, actor.identity.id, address)
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        throttle.require_unlocked(work, attempt)
        user = work.get(User, actor.identity.id or 0)
        if not user.has_second_factor:
            raise ConflictError("You have no second factor.")
        spent = codes.spending(user, code, work.now)
    if not spent:
        throttle.fail(actor, attempt)
        raise InvalidInputError.at("code", _WRONG_CODE)
    reason = "With a recovery code." if "recovery_code_hashes" in spent else ""
    with actor.changing(Permission.OWN_ACCOUNT, action, reason) as work:
        throttle.succeed(work, attempt)
        user = work.get(User, user.id)
        # Another request may have used it since.
        if not (spent := codes.spending(user, code, work.now)):
            raise InvalidInputError.at("code", _WRONG_CODE)
        assign(user, spent)
        work.trail.note(User.__tablename__, user.id)
        yield work, user
