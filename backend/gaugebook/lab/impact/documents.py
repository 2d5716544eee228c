"""A case's report, and its notice to each customer. Each that is made is kept."""

from sqlalchemy import select

from gaugebook.formats.record import Party
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.impact.opening import require_done
from gaugebook.lab.impact.schemas import CaseDocumentRequest
from gaugebook.lab.impact.tables import Case, CaseDocument, Impact
from gaugebook.lab.impact.views import case_view, impact_views
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.jobs.schemas import JobView, Progress
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.letterheads import paper_of_today
from gaugebook.methods.problems import InvalidInputError

MOST_LISTED = 500


def request_document(actor: Actor, case_id: int, data: CaseDocumentRequest) -> JobView:
    with actor.changing(Permission.RECORD, "case.document") as work:
        case = work.get(Case, case_id)
        require_done(case.analysis)
        if data.customer_id is not None and data.customer_id not in case_view(work, case).customers:
            raise InvalidInputError.at("customer_id", "has no certificate in this case")
        return enqueue(work, "case-document", case.id, customer_id=data.customer_id)


def render_case_document(
    actor: Actor, case_id: int, progress: Progress, *, customer_id: int | None
) -> Download:
    with actor.reading() as work:
        case = case_view(work, work.get(Case, case_id))
        listed = select(Impact).filter_by(
            analysis_id=case.analysis.id, **({"customer_id": customer_id} if customer_id else {})
        )
        impacts = work.session.scalars(
            listed.order_by(Impact.severity.desc(), Impact.id).limit(MOST_LISTED + 1)
        ).all()
        customer = (
            Party.model_validate(work.get(Customer, customer_id), from_attributes=True)
            if customer_id
            else None
        )
        context = {
            "case": case,
            "impacts": impact_views(work, impacts[:MOST_LISTED]),
            "has_more": len(impacts) > MOST_LISTED,
        }
        today = work.today
    progress(0.3, "Rendering")
    pdf = paper_of_today(
        actor,
        "case_notice.html" if customer else "case_report.html",
        customer=customer,
        today=today,
        **context,
    )
    name = f"Notice {case.number} to {customer.name}.pdf" if customer else f"Report {case.number}.pdf"
    with actor.changing(Permission.ADMINISTER, "case.document") as work:
        work.add(CaseDocument(case_id=case_id, name=name, sha256=store.store(work, pdf), created_at=work.now))
    return Download(name, pdf, "application/pdf")


def get_document(actor: Actor, document_id: int) -> Download:
    with actor.reading() as work:
        document = work.get(CaseDocument, document_id)
        return Download(document.name, store.load(work, document.sha256), "application/pdf")
