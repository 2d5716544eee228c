from sqlalchemy import ColumnElement, select

from gaugebook.lab.calibrations.amending import prepare_amendment
from gaugebook.lab.calibrations.review import take_back
from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.certificates.schemas import CertificateView
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.impact import opening, starting
from gaugebook.lab.impact.analysing import UNKNOWN, roots_of
from gaugebook.lab.impact.dependents import dependents
from gaugebook.lab.impact.schemas import (
    AnalysisView,
    Assumption,
    CaseConclusion,
    CaseDecision,
    CaseQuery,
    CaseSummary,
    CaseView,
    DependentQuery,
    ImpactQuery,
    ImpactView,
    NewAnalysis,
    NewCase,
    ScaleRevision,
)
from gaugebook.lab.impact.tables import Analysis, Case, Decision, Impact, Substitute
from gaugebook.lab.impact.views import analysis_view, case_view, impact_views, unsettled
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, conditions_of, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.lab.views import as_views, assign
from gaugebook.methods.evaluation import StoredResult
from gaugebook.methods.problems import InvalidInputError


def list_dependents(actor: Actor, equipment_id: int, query: DependentQuery) -> Page[CertificateView]:
    with actor.reading() as work:
        item = work.get(Equipment, equipment_id)
        results = select(CertifiedResult.id).where(
            CertifiedResult.equipment_id.in_([each.id for each in (item, *item.all_parts())])
        )
        resting = Certificate.calibration_id.in_(dependents(results, query.since))
        return page_of_rows(work, Certificate, query, as_views(CertificateView), resting)


def start_analysis(actor: Actor, data: NewAnalysis) -> AnalysisView:
    with actor.changing(Permission.RECORD, "analysis.start") as work:
        return analysis_view(
            work,
            starting.analyse_item(work, work.named_by("equipment_id", Equipment, data.equipment_id), data),
        )


def get_analysis(actor: Actor, analysis_id: int) -> AnalysisView:
    with actor.reading() as work:
        return analysis_view(work, work.get(Analysis, analysis_id))


def list_impacts(actor: Actor, analysis_id: int, query: ImpactQuery) -> Page[ImpactView]:
    with actor.reading() as work:
        named = Impact.certificate_id.in_(
            select(Certificate.id).where(*conditions_of(work, Certificate, Query(q=query.q)))
        )
        own = [Impact.analysis_id == work.get(Analysis, analysis_id).id, *([named] if query.q else [])]
        return page_of_rows(work, Impact, query, lambda rows: impact_views(work, rows), *own)


def list_cases(actor: Actor, query: CaseQuery) -> Page[CaseSummary]:
    with actor.reading() as work:
        return page_of_rows(work, Case, query, as_views(CaseSummary))


def get_case(actor: Actor, case_id: int) -> CaseView:
    with actor.reading() as work:
        return case_view(work, work.get(Case, case_id))


def open_case(actor: Actor, data: NewCase) -> CaseView:
    with actor.changing(Permission.RECORD, "case.open") as work:
        item = work.named_by("equipment_id", Equipment, data.equipment_id)
        return case_view(
            work,
            opening.open_case(
                work, starting.analyse_item(work, item, data), "other", item.label, data.description
            ),
        )


def revise_scale(actor: Actor, data: ScaleRevision) -> CaseView:
    with actor.changing(Permission.APPROVE, "case.open") as work:
        if data.basis == data.former_basis:
            raise InvalidInputError.at("basis", "must differ from the former one")
        for earlier in work.session.scalars(select(Case).filter_by(cause="scale-revision")):
            if ScaleRevision.model_validate(earlier.scale_revision).former_basis == data.former_basis:
                raise InvalidInputError.at("former_basis", f"was already revised, in case {earlier.number}")
        case = opening.open_case(
            work,
            starting.analyse_scale(work, data),
            "scale-revision",
            data.basis,
            f"In force from {data.in_force_from}.",
        )
        case.scale_revision = data.model_dump(mode="json")
        return case_view(work, case)


def analyse_again(actor: Actor, case_id: int, data: Assumption) -> CaseView:
    """An empty assumption repeats the last one, to take in what has been issued since."""
    with actor.changing(Permission.RECORD, "case.analyse") as work:
        case = _open(work, case_id)
        former = work.session.scalars(
            select(Substitute).filter_by(analysis_id=case.analysis_id, is_root=True)
        ).all()
        roots: starting.Roots = {
            work.get(CertifiedResult, each.result_id): work.find(CertifiedResult, each.replacement_id or 0)
            or (StoredResult.model_validate(each.content) if each.content else None)
            for each in former
        }
        since = data.since or case.analysis.since
        if data.shift is None and data.replacement_id is None:
            work.require_past("since", since)
            case.analysis = starting.analyse(work, roots, case.analysis.assumption, since, case.equipment)
        elif case.equipment is None:
            raise ConflictError(
                "The figures of a scale revision cannot be changed. Enter a further revision."
            )
        else:
            suspects = [each for each in roots if data.shift is None or each.equipment == case.equipment]
            of_a_certificate = suspects if case.cause in ("amended", "withdrawn") else []
            case.analysis = starting.analyse_item(
                work, case.equipment, data.model_copy(update={"since": since}), of_a_certificate
            )
            _keep_other_roots(
                work,
                case,
                [each for each in former if work.get(CertifiedResult, each.result_id) not in suspects],
            )
        return case_view(work, case)


def decide(actor: Actor, case_id: int, data: CaseDecision) -> CaseView:
    with actor.changing(Permission.APPROVE, "case.decide", data.reason) as work:
        case = _open(work, case_id)
        opening.require_done(case.analysis)
        chosen: ColumnElement[bool] = Impact.certificate_id.in_(data.certificate_ids)
        if data.up_to is not None:
            pending = select(Decision.certificate_id).filter_by(case_id=case.id, outcome="amend")
            chosen = (
                unsettled(case)
                & (Impact.severity <= min(data.up_to, UNKNOWN / 4))
                & Impact.certificate_id.not_in(pending)
            )
        impacts = work.session.scalars(
            select(Impact)
            .filter_by(analysis_id=case.analysis_id)
            .where(chosen)
            .order_by(Impact.certificate_id)
        ).all()
        if strangers := set(data.certificate_ids) - {each.certificate_id for each in impacts}:
            raise InvalidInputError.at(
                "certificate_ids", f"{min(strangers)} is not among this case's certificates"
            )
        for impact in impacts:
            _decide(work, case, impact.certificate, data)
        return case_view(work, case)


def close_case(actor: Actor, case_id: int, data: CaseConclusion) -> CaseView:
    with actor.changing(Permission.APPROVE, "case.close") as work:
        case = _open(work, case_id)
        opening.require_done(case.analysis)
        analysed = select(Impact.certificate_id).filter_by(analysis_id=case.analysis_id)
        resting = Certificate.calibration_id.in_(dependents(roots_of(case.analysis_id), case.analysis.since))
        amendments = (
            select(Decision.amendment_id).filter_by(case_id=case.id).where(Decision.amendment_id.is_not(None))
        )
        newer = select(Certificate.number).where(
            resting, Certificate.id.not_in(analysed), Certificate.calibration_id.not_in(amendments)
        )
        if not case.scale_revision and (number := work.session.scalar(newer)):
            raise ConflictError(
                f"Certificate {number} was issued after the analysis, and is affected. Analyse again."
            )
        if impact := work.session.scalar(select(Impact).where(unsettled(case)).limit(1)):
            raise ConflictError(
                f"Certificate {impact.certificate.number} has no outcome yet, or its amendment is not issued."
            )
        taken_back = select(Certificate.number).where(
            Certificate.id.in_(select(Decision.certificate_id).filter_by(case_id=case.id))
            | Certificate.id.in_(analysed),
            Certificate.customer_id.is_not(None),
            Certificate.withdrawal_reason.is_not(None) | Certificate.replaced_by_id.is_not(None),
        )
        if not data.notification and (number := work.session.scalar(taken_back.limit(1))):
            raise InvalidInputError.at(
                "notification", f"is required, since certificate {number} no longer holds"
            )
        assign(
            case,
            {
                "status": "closed",
                "closed_on": work.today,
                "closed_by": work.user.name,
                **dict(data),
            },
        )
        report = enqueue(work, "case-document", case.id, customer_id=None)
        return case_view(work, case).model_copy(update={"job": report})


def _open(work: Work, case_id: int) -> Case:
    case = work.revise(Case, case_id)
    if case.status != "open":
        raise ConflictError("This case is closed.")
    return case


def _keep_other_roots(work: Work, case: Case, others: list[Substitute]) -> None:
    """A certificate's other items stay in question."""
    work.session.flush()
    for each in others:
        kept = {
            name: getattr(each, name)
            for name in ("result_id", "content", "replacement_id", "path", "is_root")
        }
        work.session.add(Substitute(analysis_id=case.analysis.id, **kept))


def _decide(work: Work, case: Case, certificate: Certificate, data: CaseDecision) -> None:
    if certificate.withdrawal_reason or certificate.replaced_by_id:
        raise ConflictError(f"Certificate {certificate.number} is already {certificate.status}.")
    original = work.get(Calibration, certificate.calibration_id)
    decision = work.session.scalar(select(Decision).filter_by(case_id=case.id, certificate_id=certificate.id))
    if (
        decision
        and decision.amendment_id
        and work.get(Calibration, decision.amendment_id).status != "withdrawn"
    ):
        raise ConflictError(
            f"Certificate {certificate.number} has an amendment in preparation. Discard that first."
        )
    decision = decision or Decision(case_id=case.id, certificate_id=certificate.id)
    assign(
        decision,
        {
            "analysis_id": case.analysis_id,
            "outcome": data.outcome,
            "reason": data.reason,
            "decided_by": work.user.name,
        },
    )
    decision.amendment_id = None
    if data.outcome == "amend":
        decision.amendment_id = prepare_amendment(
            work, original, data.reason, _substitutes(work, case, original)
        ).id
    elif data.outcome == "recall":
        take_back(work, original, f"Recalled. {data.reason}", opens_case=False)
    work.add(decision)


def _substitutes(work: Work, case: Case, original: Calibration) -> dict[str, int]:
    """The results that an amendment uses in place of the suspect ones."""
    if case.analysis.since and original.last_day < case.analysis.since:
        return {}
    used = select(CalibrationEquipment.result_id).filter_by(calibration_id=original.id)
    substitutes = {}
    for root in work.session.scalars(
        select(Substitute)
        .filter_by(analysis_id=case.analysis_id, is_root=True)
        .where(Substitute.result_id.in_(used))
    ).all():
        if root.content is None:
            raise ConflictError(
                "An amendment needs the standard's true values. Analyse again with a shift or a certificate."
            )
        corrected = work.get(CertifiedResult, root.result_id).corrected(
            StoredResult.model_validate(root.content), case.number, None
        )
        twin = select(CertifiedResult.id).filter_by(
            corrects_id=root.result_id, content_sha256=corrected.content_sha256
        )
        substitutes[str(root.result_id)] = (
            root.replacement_id or work.session.scalar(twin) or work.add(corrected).id
        )
    return substitutes
