"""From a password, and a code if the user has a second factor, to a browser session."""

from dataclasses import dataclass

from sqlalchemy import select

from gaugebook.lab.accounts import secrets, throttle
from gaugebook.lab.accounts.access import confirmed_by_code
from gaugebook.lab.accounts.clients import Client, known_browser_id, remember_browser
from gaugebook.lab.accounts.sessions import find_session, open_session
from gaugebook.lab.accounts.tables import BrowserSession, User
from gaugebook.lab.errors import NotSignedInError
from gaugebook.lab.laboratory import Actor, Laboratory, Work
from gaugebook.lab.permissions import Permission

_WRONG = "The user name or the password is wrong, or the account is disabled."


@dataclass(frozen=True)
class Admission:
    session_token: str
    browser_token: str = ""
    awaits_code: bool = False
    """The session is good for `sign_in_with_code` only."""


def sign_in(laboratory: Laboratory, username: str, password: str, client: Client) -> Admission:
    name = username.strip().lower()
    with laboratory.actor().reading() as work:
        user = work.session.scalar(select(User).where(User.username == name)) if name.isprintable() else None
        user_id = user.id if user else None
        browser_id = known_browser_id(work, client, user_id)
        attempt = throttle.Attempt(
            "known-browser" if browser_id else "new-browser", name, user_id, client.address, browser_id
        )
        throttle.require_unlocked(work, attempt)
    if not secrets.password_matches(user.password_hash if user else None, password) or not (
        user and user.active
    ):
        throttle.fail(laboratory.actor(), attempt)
        raise NotSignedInError(_WRONG)
    return admit(laboratory, user, client, attempt)


def admit(
    laboratory: Laboratory, user: User, client: Client, attempt: throttle.Attempt | None = None
) -> Admission:
    """For a user who has just given or chosen the password."""
    with laboratory.actor(user.identity).changing(Permission.OWN_ACCOUNT, "user.sign-in") as work:
        if attempt:
            throttle.succeed(work, attempt)
        present = work.get(User, user.id)
        if present.password_hash != user.password_hash:
            raise NotSignedInError(_WRONG)
        if present.has_second_factor:
            return Admission(open_session(work, present, client, awaits_code=True), awaits_code=True)
        return _admitted(work, present, client)


def awaiting_code(laboratory: Laboratory, token: str) -> Actor:
    with laboratory.actor().reading() as work:
        return laboratory.actor(_awaiting(work, token).user.identity)


def sign_in_with_code(laboratory: Laboratory, token: str, code: str, client: Client) -> Admission:
    actor = awaiting_code(laboratory, token)
    with confirmed_by_code(actor, code, "user.sign-in", client.address) as (work, user):
        work.session.delete(_awaiting(work, token))
        return _admitted(work, user, client)


def sign_out(actor: Actor, token: str) -> None:
    with actor.changing(Permission.OWN_ACCOUNT, "user.sign-out") as work:
        if session := find_session(work, token):
            work.session.delete(session)
            work.trail.note(User.__tablename__, session.user_id)


def _awaiting(work: Work, token: str) -> BrowserSession:
    if session := find_session(work, token, awaits_code=True):
        return session
    raise NotSignedInError("Give your password first.")


def _admitted(work: Work, user: User, client: Client) -> Admission:
    work.trail.note(User.__tablename__, user.id)
    return Admission(open_session(work, user, client), remember_browser(work, client, user.id))
