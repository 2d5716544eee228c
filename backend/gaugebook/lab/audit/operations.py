import hashlib
from collections.abc import Iterator

from sqlalchemy import func, select
from sqlalchemy.orm import undefer

from gaugebook.lab.audit.schemas import AuditEntryView, AuditQuery, FeedEvent, FeedQuery, Integrity
from gaugebook.lab.audit.tables import AuditEntry
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import fingerprint
from gaugebook.lab.files.tables import StoredFile
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import as_views, view_with


def list_entries(actor: Actor, query: AuditQuery) -> Page[AuditEntryView]:
    with actor.reading() as work:
        return page_of_rows(work, AuditEntry, query, as_views(AuditEntryView))


def list_events(actor: Actor, query: FeedQuery) -> Page[FeedEvent]:
    """Writers take turns, and each numbers its entries in its turn. So no lower id can appear later."""
    with actor.reading() as work:
        return page_of_rows(
            work,
            AuditEntry,
            query,
            lambda rows: [view_with(FeedEvent, each, fields=list(each.changes)) for each in rows],
        )


def check_integrity(actor: Actor) -> Integrity:
    with actor.reading(Permission.ADMINISTER) as work:
        last = work.session.scalar(select(AuditEntry).order_by(AuditEntry.id.desc()).limit(1))
        return Integrity(
            entries=last.id if last else 0,
            files=work.session.scalars(select(func.count(StoredFile.sha256))).one(),
            head=last.hash if last else "",
            faults=[*_trail_faults(work), *_document_faults(work)],
        )


def _trail_faults(work: Work) -> Iterator[str]:
    previous_hash = ""
    entries = work.session.scalars(
        select(AuditEntry).order_by(AuditEntry.id).execution_options(yield_per=200)
    )
    for number, entry in enumerate(entries, start=1):
        if entry.id != number or entry.hash != entry.hash_after(previous_hash):
            yield f"Audit entry {number} is {'missing' if entry.id != number else 'altered'}."
            entries.close()
            return
        previous_hash = entry.hash


def _document_faults(work: Work) -> Iterator[str]:
    for file in work.session.scalars(select(StoredFile).execution_options(yield_per=10)):
        if hashlib.sha256(file.content).hexdigest() != file.sha256:
            yield f"The stored file {file.sha256} is altered."
    certificates = select(Certificate).options(undefer(Certificate.record)).execution_options(yield_per=10)
    for certificate in work.session.scalars(certificates):
        if fingerprint(certificate.record) != certificate.record_sha256:
            yield f"The record of certificate {certificate.number} is altered."
