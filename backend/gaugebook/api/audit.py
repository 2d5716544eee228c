from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Filters, Listing, listing
from gaugebook.lab.audit import operations
from gaugebook.lab.audit.schemas import AuditEntryView, AuditQuery

router = APIRouter(tags=["Audit trail"])


@router.get("/audit")
def list_audit_entries(
    request: Request, actor: Caller, query: Filters[AuditQuery]
) -> Listing[AuditEntryView]:
    return listing(request, operations.list_entries(actor, query))
