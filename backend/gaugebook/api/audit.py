from typing import Annotated

from fastapi import APIRouter, Query, Request

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Listing, listing
from gaugebook.lab.audit import operations
from gaugebook.lab.audit.schemas import AuditEntryView, AuditQuery

router = APIRouter(tags=["Audit trail"])


@router.get("/audit")
def list_audit_entries(
    request: Request, actor: Caller, query: Annotated[AuditQuery, Query()]
) -> Listing[AuditEntryView]:
    return listing(request, operations.list_entries(actor, query))
