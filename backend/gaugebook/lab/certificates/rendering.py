"""The worker's side of documents. No transaction stays open while one renders."""

from gaugebook.formats import documents
from gaugebook.formats.dcc.writing import write_dcc
from gaugebook.formats.pdf import Embedded
from gaugebook.formats.seal import seal
from gaugebook.lab.certificates.operations import frozen_record, get_record, get_traceability, preview_record
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import method_of
from gaugebook.lab.seals.operations import key_in_use
from gaugebook.lab.settings.letterheads import stationery_of
from gaugebook.methods.evaluation import Basis


def render_certificate(actor: Actor, certificate_id: int, progress: Progress) -> None:
    with actor.reading() as work:
        certificate = work.get(Certificate, certificate_id)
        if certificate.pdf_sha256:
            return
        method_of(work, certificate.method)  # Refuses if its plug-in has gone since the approval.
        record, (key, is_self_signed) = frozen_record(certificate), key_in_use(work)
    assert record.signature is not None
    progress(0.3, "Rendering the certificate")
    dcc = write_dcc(record, certificate.record_sha256)
    embedded = [Embedded("dcc.xml", "Digital Calibration Certificate", dcc, record.signature.at)]
    signed = {"record_sha256": certificate.record_sha256, "is_self_signed": is_self_signed}
    unsealed = documents.paper_pdf(
        "certificate.html", record, stationery_of(actor, record), embedded, **signed
    )
    pdf = seal(unsealed, key, f"{record.document} {record.number}")
    with actor.changing(Permission.ADMINISTER, "certificate.issue") as work:
        certificate = work.get(Certificate, certificate_id)
        if certificate.pdf_sha256 is None:
            certificate.pdf_sha256, certificate.dcc_sha256 = store.store(work, pdf), store.store(work, dcc)


def render_preview(actor: Actor, calibration_id: int, progress: Progress, basis: Basis) -> Download:
    with actor.reading() as work:
        record = preview_record(work, calibration_id, basis)
    progress(0.3, "Rendering the preview")
    pdf = documents.paper_pdf("certificate.html", record, stationery_of(actor, record), record_sha256="")
    return Download(f"Preview of calibration {calibration_id}.pdf", pdf, "application/pdf")


def render_traceability(actor: Actor, certificate_id: int, progress: Progress) -> Download:
    record, chain = get_record(actor, certificate_id), get_traceability(actor, certificate_id)
    progress(0.3, "Drawing the chain")
    pdf = documents.paper_pdf(
        "traceability.html",
        record,
        stationery_of(actor, record),
        chain=chain,
        drawn_at=actor.laboratory.clock(),
    )
    return Download(f"Traceability of {record.number}.pdf", pdf, "application/pdf")
