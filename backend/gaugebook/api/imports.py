from functools import partial

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator
from gaugebook.api.description import SPREADSHEETS
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing, listing_of
from gaugebook.lab.imports import operations
from gaugebook.lab.imports.schemas import (
    ImportKindView,
    ImportPreview,
    ImportQuery,
    ImportRequest,
    ImportTemplateQuery,
    ImportView,
    KindName,
)
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import Permission

router = APIRouter(tags=["Imports"])


@router.get("/import-kinds")
def list_import_kinds(request: Request, actor: Caller, query: Filters[Query]) -> Listing[ImportKindView]:
    """What can be imported, and the fields that a column can hold."""
    actor.require(Permission.READ)
    return listing_of(request, query, operations.import_kinds(), lambda each: f"{each.id} {each.title}")


@router.get(
    "/import-kinds/{kind}/template",
    **file_route(*SPREADSHEETS),
)
def get_import_template(actor: Caller, kind: KindName, query: Filters[ImportTemplateQuery]) -> Response:
    """A spreadsheet with the usual columns and two examples."""
    actor.require(Permission.READ)
    return download(operations.import_template(kind, query.format))


@router.post("/import-previews")
def preview_import(actor: Caller, body: ImportRequest) -> ImportPreview:
    """Check every row, and show the first twenty as they are understood. Nothing is stored."""
    return operations.preview_import(actor, body)


@router.get("/imports")
def list_imports(request: Request, actor: Caller, query: Filters[ImportQuery]) -> Listing[ImportView]:
    """The imports that were made or tried."""
    return listing(request, query, partial(operations.list_imports, actor))


@router.post("/imports", status_code=202)
def start_import(actor: Creator, body: ImportRequest) -> ImportView:
    """Start the job that imports every row or none. The import's `outcome` then names any problems."""
    return operations.start_import(actor, body)


@router.get("/imports/{import_id}")
def get_import(actor: Caller, import_id: int) -> ImportView:
    """An import, with its job and what came of it."""
    return operations.get_import(actor, import_id)


@router.get("/imports/{import_id}/file", **file_route())
def get_import_file(actor: Caller, import_id: int) -> Response:
    """The file, as it was sent."""
    return download(operations.get_import_file(actor, import_id))
