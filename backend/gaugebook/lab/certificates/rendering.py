"""The worker's side of documents. No transaction stays open while one renders."""

from gaugebook.formats import documents
from gaugebook.formats.record import Record
from gaugebook.lab.certificates.operations import frozen_record, get_record, get_traceability, preview_record
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.methods.evaluation import Basis


def render_certificate(actor: Actor, certificate_id: int, progress: Progress) -> None:
    with actor.reading() as work:
        certificate = work.get(Certificate, certificate_id)
        if certificate.pdf_sha256:
            return
        record = frozen_record(certificate)
    progress(0.3, "Rendering the certificate")
    pdf = documents.certificate_pdf(record, _logo(actor, record), certificate.record_sha256)
    with actor.changing(Permission.ADMINISTER, "certificate.issue") as work:
        certificate = work.get(Certificate, certificate_id)
        certificate.pdf_sha256 = certificate.pdf_sha256 or store.store(work, pdf)


def render_preview(actor: Actor, calibration_id: int, progress: Progress, basis: Basis) -> Download:
    with actor.reading() as work:
        record = preview_record(work, calibration_id, basis)
    progress(0.3, "Rendering the preview")
    pdf = documents.certificate_pdf(record, _logo(actor, record), "")
    return Download(f"Preview of calibration {calibration_id}.pdf", pdf, "application/pdf")


def render_traceability(actor: Actor, certificate_id: int, progress: Progress) -> Download:
    record, chain = get_record(actor, certificate_id), get_traceability(actor, certificate_id)
    progress(0.3, "Drawing the chain")
    pdf = documents.traceability_pdf(record, chain, _logo(actor, record), actor.laboratory.clock())
    return Download(f"Traceability of {record.number}.pdf", pdf, "application/pdf")


def _logo(actor: Actor, record: Record) -> bytes | None:
    with actor.reading() as work:
        return store.load(work, record.logo_sha256) if record.logo_sha256 else None
