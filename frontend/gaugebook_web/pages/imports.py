from fastapi import APIRouter, Response

from gaugebook.lab.imports import operations
from gaugebook.lab.imports.schemas import ImportQuery, KindName
from gaugebook.lab.permissions import Permission
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()


def _titles() -> dict[str, str]:
    return {kind.id: kind.title for kind in operations.import_kinds()}


@router.get("/imports")
def index(visitor: Visitor, query: Filters[ImportQuery]) -> Response:
    page = operations.list_imports(visitor.actor, query)
    return visitor.page("imports/list.html", page=page, query=query, titles=_titles())


@router.get("/imports/new")
def new(visitor: Visitor, kind: KindName = "equipment") -> Response:
    visitor.actor.require(Permission.RECORD)
    kinds = [each.model_dump() for each in operations.import_kinds()]
    return visitor.page("imports/new.html", setup={"kinds": kinds, "kind": kind})


@router.get("/imports/{import_id}")
def detail(visitor: Visitor, import_id: int) -> Response:
    source = operations.get_import(visitor.actor, import_id)
    return visitor.page("imports/detail.html", source=source, titles=_titles())
