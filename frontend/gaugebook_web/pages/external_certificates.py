from typing import Any

from fastapi import APIRouter, Response

from gaugebook.lab.external_certificates import operations
from gaugebook.lab.external_certificates.schemas import (
    CoveredItem,
    ExternalCertificateData,
    ExternalCertificateQuery,
)
from gaugebook.lab.permissions import Permission
from gaugebook.methods.catalogue import statements
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter(prefix="/external-certificates")


@router.get("")
def index(visitor: Visitor, query: Filters[ExternalCertificateQuery]) -> Response:
    page = operations.list_external_certificates(visitor.actor, query)
    return visitor.page("external_certificates/list.html", page=page, query=query)


@router.get("/new")
def new(visitor: Visitor, equipment_id: int | None = None) -> Response:
    visitor.actor.require(Permission.RECORD)
    setup = {
        "fields": describe(ExternalCertificateData, section="Certificate"),
        "itemFields": describe(CoveredItem),
        "statements": _statements(),
        "equipmentId": equipment_id,
    }
    return visitor.page("external_certificates/new.html", setup=setup)


@router.get("/{certificate_id}")
def detail(visitor: Visitor, certificate_id: int) -> Response:
    certificate = operations.get_external_certificate(visitor.actor, certificate_id)
    fields = {each["kind"]: each["fields"] for each in _statements()}
    return visitor.page("external_certificates/detail.html", certificate=certificate, statement_fields=fields)


def _statements() -> list[dict[str, Any]]:
    return [
        {
            "kind": kind,
            "title": statement.title,
            "equipmentKinds": statement.equipment_kinds,
            "fields": describe(statement),
        }
        for kind, statement in statements().items()
    ]
