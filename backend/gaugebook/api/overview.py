from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Filters, Listing, listing
from gaugebook.lab import dashboard, search
from gaugebook.lab.lists import Query

router = APIRouter(tags=["Overview"])


@router.get("/dashboard")
def get_dashboard(actor: Caller) -> dashboard.Dashboard:
    return dashboard.get_dashboard(actor)


@router.get("/search")
def search_everything(request: Request, actor: Caller, query: Filters[Query]) -> Listing[search.SearchHit]:
    """Find a number, a name, or what a label's code holds."""
    return listing(request, query, partial(search.search, actor))
