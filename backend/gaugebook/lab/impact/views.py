from collections.abc import Sequence

from sqlalchemy import ColumnElement, func, select

from gaugebook.formats.impact import Findings
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.impact.analysing import FLIPS, UNKNOWN
from gaugebook.lab.impact.schemas import AnalysisView, CaseView, ImpactView
from gaugebook.lab.impact.tables import Analysis, Case, Decision, Impact
from gaugebook.lab.jobs.queue import latest_job
from gaugebook.lab.laboratory import Work
from gaugebook.lab.views import view_with


def unsettled(case: Case) -> ColumnElement[bool]:
    """Among its impacts: those whose certificate still stands, and is not cleared."""
    cleared = select(Decision.certificate_id).filter_by(
        case_id=case.id, analysis_id=case.analysis_id, outcome="no-effect"
    )
    stands = Impact.certificate.has(
        Certificate.withdrawal_reason.is_(None) & Certificate.replaced_by_id.is_(None)
    )
    return (Impact.analysis_id == case.analysis_id) & stands & Impact.certificate_id.not_in(cleared)


def analysis_view(work: Work, analysis: Analysis) -> AnalysisView:
    own = Impact.analysis_id == analysis.id
    return view_with(
        AnalysisView,
        analysis,
        certificate_count=_count(work, own),
        flip_count=_count(work, own & (Impact.severity >= FLIPS)),
        unknown_count=_count(work, own & (Impact.severity >= UNKNOWN) & (Impact.severity < FLIPS)),
        case_id=work.session.scalar(select(Case.id).filter_by(analysis_id=analysis.id)),
        job=None if analysis.finished_at else latest_job(work, "analysis", analysis.id),
    )


def case_view(work: Work, case: Case) -> CaseView:
    work.session.flush()
    analysis = analysis_view(work, case.analysis)
    affected = Customer.id.in_(select(Impact.customer_id).filter_by(analysis_id=case.analysis_id))
    customers = work.session.execute(
        select(Customer.id, Customer.name).where(affected).order_by(Customer.name)
    )
    return view_with(
        CaseView,
        case,
        analysis=analysis,
        job=analysis.job,
        unsettled_count=_count(work, unsettled(case)),
        customers=dict(customers.all()),
    )


def impact_views(work: Work, impacts: Sequence[Impact]) -> list[ImpactView]:
    decided = (
        select(Decision)
        .join(Case)
        .where(
            Case.analysis_id.in_({each.analysis_id for each in impacts}),
            Decision.certificate_id.in_([each.certificate_id for each in impacts]),
            (Decision.outcome != "no-effect") | (Decision.analysis_id == Case.analysis_id),
        )
    )
    decisions = {each.certificate_id: each for each in work.session.scalars(decided)}
    views = []
    for impact in impacts:
        certificate = impact.certificate
        stated = {
            name: getattr(certificate, name)
            for name in ("number", "title", "status", "customer_id", "customer_name", "replaced_by_number")
        }
        findings = Findings.model_validate(impact.findings or {"path": [], "note": "Not evaluated yet."})
        own = {"id": impact.id, "certificate_id": certificate.id}
        views.append(view_with(ImpactView, decisions.get(certificate.id), **dict(findings), **stated, **own))
    return views


def _count(work: Work, condition: ColumnElement[bool]) -> int:
    return work.session.scalars(select(func.count(Impact.id)).where(condition)).one()
