"""Browser sessions: how long they last, and ending them sooner."""

import datetime
import logging
from collections.abc import Sequence

from sqlalchemy import ColumnElement, and_, delete, select, update

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.clients import Client
from gaugebook.lab.accounts.schemas import SessionView
from gaugebook.lab.accounts.tables import BrowserSession, KnownBrowser, User
from gaugebook.lab.errors import NotFoundError, UnavailableError
from gaugebook.lab.laboratory import Actor, Laboratory, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import view_with

_log = logging.getLogger(__name__)

LIFETIME = datetime.timedelta(hours=12)
WAIT_FOR_CODE = datetime.timedelta(minutes=5)
NOTING_PAUSE = datetime.timedelta(minutes=2)
"""A session's use is written down no more often than this."""


def open_session(work: Work, user: User, client: Client, *, awaits_code: bool = False) -> str:
    """Its token."""
    token = secrets.new_token()
    work.session.execute(delete(BrowserSession).where(~_is_running(work)))
    work.add(
        BrowserSession(
            token_hash=secrets.hash_token(token),
            user_id=user.id,
            csrf_token=secrets.new_token(),
            awaits_code=awaits_code,
            address=client.address,
            browser=client.browser,
            created_at=work.now,
            used_at=work.now,
            expires_at=work.now + (WAIT_FOR_CODE if awaits_code else LIFETIME),
        )
    )
    return token


def find_session(work: Work, token: str, *, awaits_code: bool = False) -> BrowserSession | None:
    session = work.session.scalar(
        select(BrowserSession)
        .filter_by(token_hash=secrets.hash_token(token), awaits_code=awaits_code)
        .where(_is_running(work))
    )
    return session if session and session.user.active else None


def note_use(laboratory: Laboratory, session_id: int) -> None:
    try:
        with laboratory.actor().changing(Permission.OWN_ACCOUNT, "session") as work:
            work.session.execute(update(BrowserSession).filter_by(id=session_id).values(used_at=work.now))
    except UnavailableError as error:
        # Records stay readable while the disk is full.
        _log.warning("The use of a session could not be noted: %s", error)


def end_sessions(work: Work, user_id: int, keep: int | None = None) -> None:
    work.session.execute(delete(BrowserSession).filter_by(user_id=user_id).where(BrowserSession.id != keep))


def list_sessions(actor: Actor, user_id: int, query: Query) -> Page[SessionView]:
    def present(rows: Sequence[BrowserSession]) -> list[SessionView]:
        return [
            view_with(SessionView, each, is_present=each.id == actor.identity.session_id) for each in rows
        ]

    with actor.reading(over_account(actor, user_id)) as work:
        own = BrowserSession.user_id == work.get(User, user_id).id
        signed_in = ~BrowserSession.awaits_code
        return page_of_rows(work, BrowserSession, query, present, own, signed_in, _is_running(work))


def revoke_session(actor: Actor, session_id: int) -> None:
    with actor.changing(Permission.OWN_ACCOUNT, "session.revoke") as work:
        session = work.get(BrowserSession, session_id)
        if session.user_id != work.user.id:
            raise NotFoundError(f"There is no session {session_id}.")
        work.session.delete(session)
        work.trail.note(User.__tablename__, session.user_id)


def revoke_sessions(actor: Actor, user_id: int) -> None:
    """All but the one that asks. The user's browsers count as new again."""
    with actor.changing(over_account(actor, user_id), "session.revoke-all") as work:
        end_sessions(work, work.get(User, user_id).id, keep=work.user.session_id)
        work.session.execute(delete(KnownBrowser).filter_by(user_id=user_id))
        work.trail.note(User.__tablename__, user_id)


def over_account(actor: Actor, user_id: int) -> Permission:
    return Permission.OWN_ACCOUNT if user_id == actor.identity.id else Permission.ADMINISTER


def _is_running(work: Work) -> ColumnElement[bool]:
    idle = datetime.timedelta(minutes=work.settings.idle_minutes)
    return and_(BrowserSession.expires_at > work.now, BrowserSession.used_at > work.now - idle)
