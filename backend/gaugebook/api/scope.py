from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, listing, patch_of
from gaugebook.lab.scope import operations
from gaugebook.lab.scope.schemas import NewScopeEntry, ScopeEntryData, ScopeEntryView, ScopeQuery

router = APIRouter(prefix="/scope", tags=["Scope"])


class ScopeEntryPatch(patch_of(ScopeEntryData)):  # type: ignore[misc]
    pass


@router.get("")
def list_scope_entries(
    request: Request, actor: Caller, query: Filters[ScopeQuery]
) -> Listing[ScopeEntryView]:
    return listing(request, query, partial(operations.list_scope, actor))


@router.post("", status_code=201)
def create_scope_entry(actor: Creator, body: NewScopeEntry) -> ScopeEntryView:
    return operations.create_scope_entry(actor, body)


@router.get("/{entry_id}")
def get_scope_entry(actor: Caller, entry_id: int) -> ScopeEntryView:
    return operations.get_scope_entry(actor, entry_id)


@router.patch("/{entry_id}")
def update_scope_entry(actor: Editor, entry_id: int, body: ScopeEntryPatch) -> ScopeEntryView:
    return operations.update_scope_entry(actor, entry_id, body.changes)
