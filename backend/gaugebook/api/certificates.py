from functools import partial

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing
from gaugebook.formats.chain import Chain
from gaugebook.formats.record import Record
from gaugebook.lab.calibrations.amending import amend
from gaugebook.lab.calibrations.schemas import CalibrationView
from gaugebook.lab.certificates import operations
from gaugebook.lab.certificates.schemas import CertificateQuery, CertificateView
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.views import Reason

router = APIRouter(prefix="/certificates", tags=["Certificates"])


@router.get("")
def list_certificates(
    request: Request, actor: Caller, query: Filters[CertificateQuery]
) -> Listing[CertificateView]:
    return listing(request, query, partial(operations.list_certificates, actor))


@router.get("/{certificate_id}")
def get_certificate(actor: Caller, certificate_id: int) -> CertificateView:
    return operations.get_certificate(actor, certificate_id)


@router.get("/{certificate_id}/pdf", **file_route("application/pdf"))
def get_certificate_pdf(actor: Caller, certificate_id: int) -> Response:
    return download(operations.get_file(actor, certificate_id, "pdf"))


@router.get("/{certificate_id}/dcc", **file_route("application/xml"))
def get_certificate_dcc(actor: Caller, certificate_id: int) -> Response:
    """The Digital Calibration Certificate that is embedded in the PDF."""
    return download(operations.get_file(actor, certificate_id, "dcc"))


@router.post("/{certificate_id}/amend", status_code=201)
def amend_certificate(actor: Creator, certificate_id: int, body: Reason) -> CalibrationView:
    """A draft with its readings. Once that is approved, its certificate replaces this one."""
    return amend(actor, certificate_id, body)


@router.post("/{certificate_id}/pdf", status_code=202)
def render_certificate_again(actor: Creator, certificate_id: int) -> JobView:
    """Try again after a rendering that failed."""
    return operations.retry_rendering(actor, certificate_id)


@router.get("/{certificate_id}/record")
def get_certificate_record(actor: Caller, certificate_id: int) -> Record:
    return operations.get_record(actor, certificate_id)


@router.get("/{certificate_id}/traceability")
def get_certificate_traceability(actor: Caller, certificate_id: int) -> Chain:
    return operations.get_traceability(actor, certificate_id)


@router.post("/{certificate_id}/traceability/pdf", status_code=202)
def render_certificate_traceability(actor: Creator, certificate_id: int) -> JobView:
    """When the job is done, `/jobs/{id}/pdf` has the chain as a document."""
    return operations.request_traceability_pdf(actor, certificate_id)
