from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Filters, Listing, listing
from gaugebook.lab.audit import operations
from gaugebook.lab.audit.schemas import AuditEntryView, AuditQuery, FeedEvent, FeedQuery

router = APIRouter(tags=["Audit trail"])


@router.get("/audit")
def list_audit_entries(
    request: Request, actor: Caller, query: Filters[AuditQuery]
) -> Listing[AuditEntryView]:
    return listing(request, query, partial(operations.list_entries, actor))


@router.get("/events")
def list_events(request: Request, actor: Caller, query: Filters[FeedQuery]) -> Listing[FeedEvent]:
    """Every change, oldest first. Keep the last `id`, and resume with it as `after`."""
    return listing(request, query, partial(operations.list_events, actor))
