from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from gaugebook.api.caller import Caller, Creator
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing
from gaugebook.lab.external_certificates import operations
from gaugebook.lab.external_certificates.drafts import DccDraft
from gaugebook.lab.external_certificates.importing import draft_from_dcc
from gaugebook.lab.external_certificates.schemas import (
    ExternalCertificateData,
    ExternalCertificateQuery,
    ExternalCertificateView,
)
from gaugebook.lab.views import Reason

router = APIRouter(prefix="/external-certificates", tags=["External certificates"])


@router.get("")
def list_external_certificates(
    request: Request, actor: Caller, query: Filters[ExternalCertificateQuery]
) -> Listing[ExternalCertificateView]:
    return listing(request, query, partial(operations.list_external_certificates, actor))


@router.post("", status_code=201)
def create_external_certificate(actor: Creator, body: ExternalCertificateData) -> ExternalCertificateView:
    return operations.enter_external_certificate(actor, body)


async def _raw_body(request: Request) -> bytes:
    return await request.body()


_FILE = {"schema": {"type": "string", "format": "binary"}}
_DCC_BODY = {"required": True, "content": {"application/xml": _FILE, "application/pdf": _FILE}}


@router.post("/dcc", openapi_extra={"requestBody": _DCC_BODY})
def read_dcc(actor: Caller, content: Annotated[bytes, Depends(_raw_body)]) -> DccDraft:
    """Read a Digital Calibration Certificate: XML up to 10 MiB, or a PDF up to 20 MiB. Nothing is stored."""
    return draft_from_dcc(actor, content)


@router.get("/{certificate_id}")
def get_external_certificate(actor: Caller, certificate_id: int) -> ExternalCertificateView:
    return operations.get_external_certificate(actor, certificate_id)


@router.get("/{certificate_id}/file", **file_route())
def get_external_certificate_file(actor: Caller, certificate_id: int) -> Response:
    return download(operations.get_external_file(actor, certificate_id))


@router.post("/{certificate_id}/check")
def check_external_certificate(actor: Creator, certificate_id: int) -> ExternalCertificateView:
    """A second person confirms that the entry agrees with its file."""
    return operations.check_external_certificate(actor, certificate_id)


@router.post("/{certificate_id}/withdraw")
def withdraw_external_certificate(
    actor: Creator, certificate_id: int, body: Reason
) -> ExternalCertificateView:
    return operations.withdraw_external_certificate(actor, certificate_id, body)
