"""Looks for what was changed or lost behind the program's back."""

import hashlib
import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from sqlalchemy import JSON, Table, exists, func, select

from gaugebook.lab.audit.replaying import ExpectedRow, replay
from gaugebook.lab.audit.schemas import Integrity
from gaugebook.lab.audit.tables import AuditEntry
from gaugebook.lab.calibrations.tables import USE_COLUMNS, CalibrationEquipment, fingerprint_of_uses
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import NOT_AUDITED, SECRET, Document, fingerprint
from gaugebook.lab.files.tables import StoredFile
from gaugebook.lab.guards import unguarded_tables
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.tables import all_tables, audited_tables
from gaugebook.lab.traceability.tables import CertifiedResult

MOST_FAULTS = 20
_BATCH = 500


def check_integrity(actor: Actor, noted_head: str | None = None) -> Integrity:
    with actor.reading(Permission.ADMINISTER) as work:
        newest = select(AuditEntry.id, AuditEntry.hash).order_by(AuditEntry.id.desc())
        last = work.session.execute(newest.limit(1)).first()
        faults = list(_faults(work, noted_head))
        return Integrity(
            entries=last.id if last else 0,
            files=work.session.scalars(select(func.count(StoredFile.sha256))).one(),
            head=last.hash if last else "",
            faults=faults[:MOST_FAULTS],
            fault_count=len(faults),
            unguarded_tables=unguarded_tables(work.session.connection()),
        )


def _faults(work: Work, noted_head: str | None) -> Iterator[str]:
    if unreadable := list(_unreadable(work)):
        yield from unreadable
        return
    yield from (trail_faults := list(_trail_faults(work, noted_head)))
    yield from _file_faults(work)
    yield from _signed_faults(work)
    yield from _link_faults(work)
    if not trail_faults:  # A broken trail is no measure for the records.
        yield from _record_faults(work)


def _unreadable(work: Work) -> Iterator[str]:
    """Unlike PostgreSQL, SQLite lets any text into a JSON column."""
    is_sqlite = work.session.get_bind().dialect.name == "sqlite"
    for table in all_tables().tables.values() if is_sqlite else ():
        for column in (each for each in table.c if isinstance(each.type, JSON)):
            invalid = select(*table.primary_key).where(column.is_not(None), func.json_valid(column) == 0)
            for row_id in work.session.scalars(invalid).all():
                yield f"The {column.name} of row {row_id} in {table.name} cannot be read."


def _rows(work: Work, statement: Any, batch: int = _BATCH) -> Any:
    return work.session.execute(statement.execution_options(yield_per=batch))


def _trail_faults(work: Work, noted_head: str | None) -> Iterator[str]:
    previous_hash, has_head = "", noted_head is None
    entries = _rows(work, select(AuditEntry).order_by(AuditEntry.id)).scalars()
    for number, entry in enumerate(entries, start=1):
        if entry.id != number or entry.hash != entry.hash_after(previous_hash):
            entries.close()
            yield f"Audit entry {number} is {'missing' if entry.id != number else 'altered'}."
            return
        previous_hash, has_head = entry.hash, has_head or entry.hash == noted_head
    if not has_head:
        yield "No audit entry has the head that you noted. The trail was cut short or written anew."


def _file_faults(work: Work) -> Iterator[str]:
    files = _rows(work, select(StoredFile.sha256, StoredFile.content), batch=10)
    altered = [sha256 for sha256, content in files if hashlib.sha256(_bytes(content)).hexdigest() != sha256]
    unclaimed = set(altered)
    for table in all_tables().tables.values():
        for column in (key.parent for key in table.foreign_keys if key.column.table is StoredFile.__table__):
            is_stored = exists().where(StoredFile.sha256 == column)
            harmed = column.in_(altered[:_BATCH]) | (column.is_not(None) & ~is_stored)
            for row_id, sha256 in work.session.execute(select(table.c.id, column).where(harmed)).all():
                unclaimed.discard(sha256)
                state = "altered" if sha256 in altered else "missing"
                yield f"The file {sha256[:12]}… of {_name(work, table, row_id)} is {state}."
    yield from (f"The file {sha256[:12]}… is altered." for sha256 in sorted(unclaimed))


def _bytes(content: bytes | str) -> bytes:
    """SQLite lets text into any column."""
    return content.encode() if isinstance(content, str) else content


def _signed_faults(work: Work) -> Iterator[str]:
    for row_id, content, sha256 in (
        (Certificate.id, Certificate.record, Certificate.record_sha256),
        (CertifiedResult.id, CertifiedResult.content, CertifiedResult.content_sha256),
    ):
        rows = _rows(work, select(row_id, content, sha256).order_by(row_id), batch=20)
        for altered in [each[0] for each in rows if fingerprint(each[1]) != each[2]]:
            yield f"The record of {_name(work, row_id.class_.__table__, altered)} is altered."


def _link_faults(work: Work) -> Iterator[str]:
    joined = select(Certificate.number, Certificate.equipment_sha256, *USE_COLUMNS).outerjoin(
        CalibrationEquipment, CalibrationEquipment.calibration_id == Certificate.calibration_id
    )
    rows = _rows(work, joined.order_by(Certificate.id))
    for (number, sha256), uses in itertools.groupby(rows, key=lambda row: row[:2]):
        if fingerprint_of_uses(use[2:] for use in uses) != sha256:
            yield f"The links of certificate {number} to its items and standards are altered."


def _record_faults(work: Work) -> Iterator[str]:
    """Compares every audited row with the last values that the trail has for it."""
    tables = {name: all_tables().tables[name] for name in audited_tables()}
    seen: dict[str, set[int]] = defaultdict(set)
    order = (AuditEntry.subject, AuditEntry.subject_id)
    entries = _rows(work, select(*order, AuditEntry.changes).order_by(*order, AuditEntry.id))
    replayed = replay(entries, tables)
    while batch := sorted(itertools.islice(replayed, _BATCH), key=lambda each: each[:2]):
        for name, rows in itertools.groupby(batch, key=lambda each: each[0]):
            expected = {row_id: values for _, row_id, values in rows}
            seen[name] |= expected.keys()
            yield from _differences(work, tables[name], expected)
    for name, table in tables.items():
        for row_id in work.session.scalars(select(table.c.id).order_by(table.c.id)).all():
            # The migration makes the row of settings.
            if row_id not in seen[name] and name != "settings":
                yield f"The audit trail has no entry for {_name(work, table, row_id)}."


def _differences(work: Work, table: Table, expected: dict[int, ExpectedRow]) -> Iterator[str]:
    compared = [each for each in table.c if each.info not in (SECRET, NOT_AUDITED)]
    rows = work.session.execute(select(*compared).where(table.c.id.in_(expected))).mappings()
    stored = {row["id"]: dict(row) for row in rows}
    for row_id, row in expected.items():
        if row_id not in stored:
            lost = _name(work, table, row_id, row.values)
            yield f"{lost[0].upper()}{lost[1:]} is missing."
        elif altered := ", ".join(row.differs_from(stored[row_id])):
            name = _name(work, table, row_id, row.values)
            yield f"The {altered} of {name} is not what the audit trail says."


def _name(work: Work, table: Table, row_id: int, recorded: Document | None = None) -> str:
    number = (recorded or {}).get("number")
    if number is None and "number" in table.c:
        number = work.session.scalar(select(table.c.number).where(table.c.id == row_id))
    return f"{audited_tables()[table.name].noun} {number or row_id}"
