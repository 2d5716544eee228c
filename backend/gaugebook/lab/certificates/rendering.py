"""The worker's side of documents. No transaction stays open while one renders."""

from typing import Any

from gaugebook.formats import documents
from gaugebook.formats.record import Record
from gaugebook.lab.certificates.operations import frozen_record, get_record, get_traceability, preview_record
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.letterheads import pictures_of
from gaugebook.methods.evaluation import Basis


def render_certificate(actor: Actor, certificate_id: int, progress: Progress) -> None:
    with actor.reading() as work:
        certificate = work.get(Certificate, certificate_id)
        if certificate.pdf_sha256:
            return
        record = frozen_record(certificate)
    progress(0.3, "Rendering the certificate")
    pdf = _pdf(actor, "certificate.html", record, record_sha256=certificate.record_sha256)
    with actor.changing(Permission.ADMINISTER, "certificate.issue") as work:
        certificate = work.get(Certificate, certificate_id)
        certificate.pdf_sha256 = certificate.pdf_sha256 or store.store(work, pdf)


def render_preview(actor: Actor, calibration_id: int, progress: Progress, basis: Basis) -> Download:
    with actor.reading() as work:
        record = preview_record(work, calibration_id, basis)
    progress(0.3, "Rendering the preview")
    pdf = _pdf(actor, "certificate.html", record, record_sha256="")
    return Download(f"Preview of calibration {calibration_id}.pdf", pdf, "application/pdf")


def render_traceability(actor: Actor, certificate_id: int, progress: Progress) -> Download:
    record, chain = get_record(actor, certificate_id), get_traceability(actor, certificate_id)
    progress(0.3, "Drawing the chain")
    pdf = _pdf(actor, "traceability.html", record, chain=chain, drawn_at=actor.laboratory.clock())
    return Download(f"Traceability of {record.number}.pdf", pdf, "application/pdf")


def _pdf(actor: Actor, template: str, record: Record, **context: Any) -> bytes:
    with actor.reading() as work:
        pictures = pictures_of(work, record)
    return documents.paper_pdf(template, record, pictures, **context)
