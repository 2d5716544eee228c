from typing import Literal

from sqlalchemy import select

from gaugebook.formats.chain import Chain
from gaugebook.formats.record import Record
from gaugebook.lab.calibrations.assessment import assess
from gaugebook.lab.calibrations.operations import require_state
from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.certificates.freezing import freeze
from gaugebook.lab.certificates.schemas import CertificateQuery, CertificateView
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import fingerprint
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.queue import enqueue, latest_job
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.traceability.chain import links_from, references_of
from gaugebook.lab.traceability.exploring import result_view, results_of, with_shares
from gaugebook.lab.traceability.schemas import ResultView
from gaugebook.lab.views import as_views, view_with
from gaugebook.methods.evaluation import Basis
from gaugebook.methods.problems import InvalidInputError


def list_certificates(actor: Actor, query: CertificateQuery) -> Page[CertificateView]:
    with actor.reading(Permission.READ_OWN) as work:
        of_item = select(CalibrationEquipment.calibration_id).filter_by(
            equipment_id=query.equipment_id, role="item"
        )
        conditions = [Certificate.calibration_id.in_(of_item)] if query.equipment_id else []
        if query.issued_on_until and query.sort == "-id":
            # It is the same order, and its index leads straight to that day.
            query = query.model_copy(update={"sort": "-issued_on"})
        return page_of_rows(work, Certificate, query, as_views(CertificateView), *conditions)


def get_certificate(actor: Actor, certificate_id: int) -> CertificateView:
    with actor.reading(Permission.READ_OWN) as work:
        certificate = work.get(Certificate, certificate_id)
        waits = certificate.pdf_sha256 is None and work.only_customer is None
        return view_with(
            CertificateView,
            certificate,
            job=latest_job(work, "certificate", certificate.id) if waits else None,
        )


def get_file(actor: Actor, certificate_id: int, form: Literal["pdf", "dcc"]) -> Download:
    with actor.reading(Permission.READ_OWN) as work:
        certificate = work.get(Certificate, certificate_id)
        if (sha256 := getattr(certificate, f"{form}_sha256")) is None:
            job = latest_job(work, "certificate", certificate.id) if work.only_customer is None else None
            raise ConflictError(f"The {form.upper()} is not ready. {job.message if job else ''}")
        extension = "pdf" if form == "pdf" else "xml"
        return Download(
            f"{certificate.number}.{extension}", store.load(work, sha256), f"application/{extension}"
        )


def get_record(actor: Actor, certificate_id: int) -> Record:
    with actor.reading() as work:
        return frozen_record(work.get(Certificate, certificate_id))


def get_traceability(actor: Actor, certificate_id: int) -> Chain:
    """The links that the certificate rests on, showing any that has been withdrawn since."""
    with actor.reading() as work:
        certificate = work.get(Certificate, certificate_id)
        printed = frozen_record(certificate).chain.links
        today = {link.id: link for link in links_from(work, references_of(work, certificate.calibration_id))}
        first = printed[0]
        if certificate.withdrawal_reason:
            first = first.model_copy(update={"broken": f"Certificate {certificate.number} is withdrawn"})
        since = [
            link.model_copy(update=today[link.id].model_dump(include={"broken", "note"}))
            for link in printed[1:]
        ]
        for result in results_of(work, certificate)[:1]:
            own = first.model_copy(update={"result": result_view(result).summary, "result_id": result.id})
            return Chain(links=with_shares(work, [own, *since], result, 0))
        return Chain(links=[first, *since])


def list_results(actor: Actor, certificate_id: int) -> list[ResultView]:
    with actor.reading() as work:
        return list(map(result_view, results_of(work, work.get(Certificate, certificate_id))))


def request_traceability_pdf(actor: Actor, certificate_id: int) -> JobView:
    with actor.changing(Permission.READ, "certificate.traceability") as work:
        return enqueue(work, "traceability", work.get(Certificate, certificate_id).id)


def request_preview(actor: Actor, calibration_id: int, basis: Basis) -> JobView:
    with actor.changing(Permission.READ, "calibration.preview") as work:
        preview_record(work, calibration_id, basis)
        return enqueue(work, "preview", calibration_id, basis=basis)


def retry_rendering(actor: Actor, certificate_id: int) -> JobView:
    with actor.changing(Permission.RECORD, "certificate.request-pdf") as work:
        certificate = work.get(Certificate, certificate_id)
        if certificate.pdf_sha256:
            raise ConflictError("This certificate has its PDF, which is never rendered again.")
        return enqueue(work, "certificate", certificate.id)


def preview_record(work: Work, calibration_id: int, basis: Basis) -> Record:
    calibration = work.get(Calibration, calibration_id)
    require_state(calibration, "previewed", "draft", "submitted")
    assessment = assess(work, calibration)
    if assessment.problems:
        raise InvalidInputError(assessment.problems)
    if not assessment.is_evaluated:
        raise ConflictError("The result is not up to date, so there is nothing to preview yet.")
    return freeze(work, calibration, assessment, basis)


def frozen_record(certificate: Certificate) -> Record:
    if fingerprint(certificate.record) != certificate.record_sha256:
        raise ConflictError(
            f"The record of {certificate.number} was altered after signing. Restore a backup."
        )
    return Record.model_validate(certificate.record)
