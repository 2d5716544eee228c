"""Watches a session, so that no operation can change a row and forget its audit entry."""

import datetime
from collections.abc import Iterator
from typing import Any

from sqlalchemy import event, inspect, select
from sqlalchemy.orm import Session

from gaugebook.lab.audit.tables import AuditEntry
from gaugebook.lab.database import NOT_AUDITED, SECRET, Base, Document
from gaugebook.lab.permissions import Identity
from gaugebook.methods.problems import join


class Recorder:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._changes: dict[tuple[str, int | None], Document] = {}
        event.listen(session, "after_flush", self._collect)

    def note(self, subject: str, subject_id: int | None) -> None:
        """Record something that changes no audited row, such as a failed sign-in."""
        self._changes.setdefault((subject, subject_id), {})

    def last_editor(self, row: Base) -> str:
        subject, subject_id = row.audit_subject()
        editors = select(AuditEntry.username).filter_by(subject=subject, subject_id=subject_id)
        return f"The user “{self._session.scalar(editors.order_by(AuditEntry.id.desc()).limit(1))}”"

    def write(self, user: Identity, now: datetime.datetime, action: str, reason: str) -> None:
        self._session.flush()
        if not self._changes:
            return
        head = self._session.execute(
            select(AuditEntry.id, AuditEntry.hash).order_by(AuditEntry.id.desc()).limit(1)
        )
        number, previous_hash = head.first() or (0, "")
        for offset, ((subject, subject_id), changes) in enumerate(self._changes.items(), start=1):
            entry = AuditEntry(
                id=number + offset,
                at=now,
                user_id=user.id,
                username=user.username,
                action=action,
                subject=subject,
                subject_id=subject_id,
                changes=changes,
                reason=reason,
            )
            entry.hash = previous_hash = entry.hash_after(previous_hash)
            self._session.add(entry)

    def _collect(self, session: Session, _: Any) -> None:
        if any(row.audited for row in session.deleted):
            raise RuntimeError("audited records are never deleted")
        for row in (*session.new, *session.dirty):
            if row.audited and (found := list(_changed_columns(row))):
                subject = row.audit_subject()
                own = subject[0] == row.__tablename__
                changes = self._changes.setdefault(subject, {})
                for path, before, after in found:
                    name = path if own else join(row.__tablename__, row.id, path)
                    changes[name] = {
                        "before": changes.get(name, {"before": before})["before"],
                        "after": after,
                    }


def _changed_columns(row: Base) -> Iterator[tuple[str, Any, Any]]:
    state = inspect(row)
    for column in state.mapper.columns:
        history = state.attrs[column.key].history
        if column.primary_key or column.info == NOT_AUDITED or not history.has_changes():
            continue
        before, after = (plain(each[0]) if each else None for each in (history.deleted, history.added))
        if column.info == SECRET:
            yield column.key, before and "(secret)", after and "(secret)"
        elif not (before is None and after in ("", {}, [])):
            yield from _differences(column.key, before, after)


def plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime.date) else value


def _differences(path: str, before: Any, after: Any) -> Iterator[tuple[str, Any, Any]]:
    if before == after:
        return
    if isinstance(before, list) and isinstance(after, list):
        before, after = dict(enumerate(before)), dict(enumerate(after))
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from _differences(join(path, key), before.get(key), after.get(key))
    else:
        yield path, before, after
