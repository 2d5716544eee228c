from fastapi import APIRouter, Response

from gaugebook.lab.certificates import operations
from gaugebook.lab.certificates.schemas import CertificateQuery
from gaugebook.lab.permissions import Permission
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter(prefix="/certificates")


@router.get("")
def index(visitor: Visitor, query: Filters[CertificateQuery]) -> Response:
    return visitor.page(
        "certificates/list.html", page=operations.list_certificates(visitor.actor, query), query=query
    )


@router.get("/{certificate_id}")
def detail(visitor: Visitor, certificate_id: int) -> Response:
    certificate = operations.get_certificate(visitor.actor, certificate_id)
    is_staff = visitor.actor.identity.may(Permission.READ)
    record = operations.get_record(visitor.actor, certificate_id) if is_staff else None
    return visitor.page("certificates/detail.html", certificate=certificate, record=record)


@router.get("/{certificate_id}/traceability")
def traceability(visitor: Visitor, certificate_id: int) -> Response:
    chain = operations.get_traceability(visitor.actor, certificate_id)
    certificate = operations.get_certificate(visitor.actor, certificate_id)
    return visitor.page(
        "certificates/traceability.html",
        certificate=certificate,
        chain=chain,
        results=operations.list_results(visitor.actor, certificate_id),
    )
