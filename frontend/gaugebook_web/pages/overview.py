from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from gaugebook.lab.calibrations.operations import list_calibrations
from gaugebook.lab.calibrations.schemas import CalibrationQuery
from gaugebook.lab.certificates.operations import list_certificates
from gaugebook.lab.certificates.schemas import CertificateQuery
from gaugebook.lab.dashboard import get_dashboard
from gaugebook.lab.due_dates.operations import list_due_dates
from gaugebook.lab.due_dates.schemas import DueDateQuery
from gaugebook.lab.lists import Query
from gaugebook.lab.orders.operations import list_orders
from gaugebook.lab.orders.schemas import OPEN, OrderQuery
from gaugebook.lab.permissions import Permission
from gaugebook.lab.search import search
from gaugebook_web.first_steps import first_steps
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()


@router.get("/")
def overview(visitor: Visitor) -> Response:
    actor = visitor.actor
    certificates = list_certificates(actor, CertificateQuery(limit=6))
    if not visitor.may(Permission.READ):
        orders = list_orders(actor, OrderQuery(status=OPEN, limit=10))
        due = list_due_dates(actor, DueDateQuery(limit=6))
        return visitor.page("portal/overview.html", orders=orders, due=due, certificates=certificates)
    return visitor.page(
        "overview.html",
        figures=get_dashboard(actor).figures,
        reminders=list_due_dates(actor, DueDateQuery(reminder_shown=True, limit=6)),
        submitted=list_calibrations(actor, CalibrationQuery(status="submitted", limit=6)),
        drafts=list_calibrations(
            actor, CalibrationQuery(status="draft", operator_id=actor.identity.id, limit=6)
        ),
        certificates=certificates,
        steps=[] if certificates.items else first_steps(actor, visitor.settings),
    )


@router.get("/search")
def find(visitor: Visitor, query: Filters[Query]) -> Response:
    page = search(visitor.actor, query)
    exact = [hit for hit in page.items if hit.is_exact]
    if len(exact) == 1:
        return RedirectResponse(f"/{exact[0].resource}/{exact[0].id}", 303)
    return visitor.page("search.html", page=page, query=query)
