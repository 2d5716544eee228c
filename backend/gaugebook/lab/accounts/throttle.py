"""Limits on guessing a password or a code. They are counted in the database, which all servers share.

A guess is judged first, and then reported with `succeed` or `fail`. Both take the writers' turn and
refuse alike once a limit is reached. So parallel guesses learn no more than those in a row would,
and any number of right passwords can arrive at once.
"""

import datetime
import logging
import math
from dataclasses import dataclass

from sqlalchemy import ColumnElement, delete, select

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.schemas import AttemptKind, FailedAttemptQuery, FailedAttemptView
from gaugebook.lab.accounts.tables import FailedAttempt, User
from gaugebook.lab.audit.tables import AuditEntry
from gaugebook.lab.errors import RefusalError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import as_views

_log = logging.getLogger(__name__)

_QUARTER, _HOUR, _DAY = (datetime.timedelta(minutes=each) for each in (15, 60, 24 * 60))
_NOTED_PER_HOUR = 3


@dataclass(frozen=True)
class _Limit:
    most: int
    within: datetime.timedelta
    shared_by: tuple[str, ...]


# Each kind is counted apart, so that a stranger cannot use up what a known browser or a signature needs.
_LIMITS: dict[AttemptKind, list[_Limit]] = {
    "new-browser": [
        _Limit(5, _QUARTER, ("name_hash", "address")),
        _Limit(30, _QUARTER, ("address",)),
        _Limit(30, _HOUR, ("name_hash",)),
    ],
    "known-browser": [_Limit(5, _QUARTER, ("name_hash", "browser_id"))],
    "password": [_Limit(5, _QUARTER, ("name_hash",))],
    "code": [_Limit(5, _QUARTER, ("name_hash",)), _Limit(20, _DAY, ("name_hash",))],
}
_ACTIONS = {"password": "user.password-refused", "code": "user.code-refused"}


class LockedError(RefusalError):
    status = 429

    def __init__(self, wait: datetime.timedelta) -> None:
        self.seconds = math.ceil(wait.total_seconds())
        minutes = math.ceil(self.seconds / 60)
        count, unit = (minutes, "minute") if minutes < 120 else (math.ceil(minutes / 60), "hour")
        super().__init__(
            f"There have been too many wrong tries. Wait {count} {unit}{'s' * (count != 1)},"
            " or ask an administrator to unlock the account."
        )


@dataclass(frozen=True)
class Attempt:
    kind: AttemptKind
    username: str
    user_id: int | None
    address: str = ""
    browser_id: int | None = None

    @property
    def name_hash(self) -> str:
        """What was typed as a name is not kept, since it is often a password."""
        return secrets.hash_token(self.username)

    def sharing(self, *columns: str) -> list[ColumnElement[bool]]:
        return [getattr(FailedAttempt, name) == getattr(self, name) for name in ("kind", *columns)]


def require_unlocked(work: Work, attempt: Attempt) -> None:
    if wait := _wait(work, attempt):
        raise LockedError(wait)


def succeed(work: Work, attempt: Attempt) -> None:
    """Forgives the slips that came before it from the same place."""
    require_unlocked(work, attempt)
    own = attempt.sharing("name_hash", "address", "browser_id")
    work.session.execute(delete(FailedAttempt).where(*own))


def fail(actor: Actor, attempt: Attempt) -> None:
    action = _ACTIONS.get(attempt.kind, "user.sign-in-failed")
    with actor.changing(Permission.OWN_ACCOUNT, action) as work:
        require_unlocked(work, attempt)
        work.session.execute(delete(FailedAttempt).where(FailedAttempt.at < work.now - _DAY))
        work.add(
            FailedAttempt(
                at=work.now,
                kind=attempt.kind,
                name_hash=attempt.name_hash,
                user_id=attempt.user_id,
                address=attempt.address,
                browser_id=attempt.browser_id,
            )
        )
        # Only someone with a session or the password gets as far as these, and each of them is noted.
        if attempt.kind in _ACTIONS or _trail_has_room(work, action, attempt.user_id):
            work.trail.note(User.__tablename__, attempt.user_id)
        wait = _wait(work, attempt)
    _log.warning("%s for user %s from %s", action, attempt.user_id or "unknown", attempt.address or "within")
    if wait:
        with actor.changing(Permission.OWN_ACCOUNT, "user.lock", "Too many wrong tries.") as work:
            if _trail_has_room(work, "user.lock", attempt.user_id):
                work.trail.note(User.__tablename__, attempt.user_id)


def list_failed_attempts(actor: Actor, query: FailedAttemptQuery) -> Page[FailedAttemptView]:
    with actor.reading(Permission.ADMINISTER) as work:
        recent = FailedAttempt.at > work.now - _DAY
        return page_of_rows(work, FailedAttempt, query, as_views(FailedAttemptView), recent)


def unlock(actor: Actor, user_id: int) -> None:
    with actor.changing(Permission.ADMINISTER, "user.unlock") as work:
        name_hash = secrets.hash_token(work.get(User, user_id).username)
        work.session.execute(delete(FailedAttempt).filter_by(name_hash=name_hash))
        work.trail.note(User.__tablename__, user_id)


def unlock_all(actor: Actor) -> None:
    """Addresses too."""
    with actor.changing(Permission.ADMINISTER, "settings.unlock") as work:
        work.session.execute(delete(FailedAttempt))
        work.trail.note(*work.settings.audit_subject())


def _wait(work: Work, attempt: Attempt) -> datetime.timedelta:
    """Until one more failure would fit into every limit."""
    wait = datetime.timedelta()
    for limit in _LIMITS[attempt.kind]:
        failures = select(FailedAttempt.at).where(*attempt.sharing(*limit.shared_by))
        newest_first = failures.order_by(FailedAttempt.at.desc())
        if oldest := work.session.scalar(newest_first.offset(limit.most - 1).limit(1)):
            wait = max(wait, oldest + limit.within - work.now)
    return wait


def _trail_has_room(work: Work, action: str, user_id: int | None) -> bool:
    """The trail is kept for decades, and a stranger must not be able to fill it."""
    noted = select(AuditEntry.at).filter_by(subject=User.__tablename__, subject_id=user_id, action=action)
    oldest = work.session.scalar(noted.order_by(AuditEntry.id.desc()).offset(_NOTED_PER_HOUR - 1).limit(1))
    return oldest is None or oldest <= work.now - _HOUR
