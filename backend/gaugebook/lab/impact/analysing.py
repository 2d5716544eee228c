"""The worker's side of an analysis. It goes in batches, so its memory is flat and it can resume."""

import copy
from dataclasses import dataclass
from typing import Any

from sqlalchemy import func, insert, literal, select

from gaugebook.formats.impact import Findings, shifts_in, verdict_of
from gaugebook.formats.record import Record, Run
from gaugebook.lab.calibrations.evaluating import influence_namespace
from gaugebook.lab.calibrations.schemas import Outcome
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.certificates.issuing import certified_offers
from gaugebook.lab.certificates.operations import frozen_record
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.impact.dependents import dependents
from gaugebook.lab.impact.schemas import ScaleRevision
from gaugebook.lab.impact.tables import Analysis, Case, Impact, Substitute
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import method_of
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.corrections import substitute
from gaugebook.methods.evaluation import Evaluation, StoredResult
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError

FLIPS, UNKNOWN = 2e9, 1e9
"""A changed verdict is the worst, and then a shift that nobody knows. The rest go by their shift over U."""
_BATCH = 20
_ONLY_A_LIMIT = (
    "No result takes a value from this standard. The method may rely on its keeping within a limit,"
    " so judge whether it did."
)


@dataclass(frozen=True)
class _Change:
    run: str
    path: str
    old: StoredResult
    substitute: Substitute

    @property
    def is_real(self) -> bool:
        new = self.substitute.content
        return self.substitute.is_root and new is not None and new["values"] != self.old.values


def run_analysis(actor: Actor, analysis_id: int, progress: Progress) -> None:
    total = _find(actor, analysis_id)
    done = after = 0
    while True:
        with actor.reading() as work:
            analysis, fresh = work.get(Analysis, analysis_id), dict[int, Substitute]()
            waiting = (
                select(Impact)
                .filter_by(analysis_id=analysis_id, severity=None)
                .where(Impact.certificate_id > after)
            )
            batch = work.session.scalars(waiting.order_by(Impact.certificate_id).limit(_BATCH)).all()
            found = {}
            for impact in batch:
                progress((done := done + 1) / total, f"Evaluating {total} certificates again")
                found[impact.id] = _reevaluate(work, analysis, impact.certificate, fresh)
                after = impact.certificate_id
        with actor.changing(Permission.ADMINISTER, "analysis.finish") as work:
            if not batch:
                return _finish(work, work.get(Analysis, analysis_id))
            for impact_id, findings in found.items():
                impact = work.get(Impact, impact_id)
                size = min(abs(findings.shift_over_U or 0.0), UNKNOWN / 2)
                impact.severity = size + (FLIPS if findings.flips else 0 if findings.is_known else UNKNOWN)
                impact.findings = findings.model_dump(mode="json")
            for each in fresh.values():
                work.session.merge(each)


def roots_of(analysis_id: int) -> Any:
    return select(Substitute.result_id).filter_by(analysis_id=analysis_id, is_root=True)


def _find(actor: Actor, analysis_id: int) -> int:
    with actor.changing(Permission.ADMINISTER, "analysis") as work:
        analysis, count = (
            work.get(Analysis, analysis_id),
            select(func.count(Impact.id)).filter_by(analysis_id=analysis_id),
        )
        if not analysis.finished_at and not work.session.scalar(count):
            resting = Certificate.calibration_id.in_(dependents(roots_of(analysis_id), analysis.since))
            rows = select(literal(analysis_id), Certificate.id, Certificate.customer_id).where(resting)
            work.session.execute(
                insert(Impact).from_select(["analysis_id", "certificate_id", "customer_id"], rows)
            )
        return work.session.scalars(count).one()


def _reevaluate(
    work: Work, analysis: Analysis, certificate: Certificate, fresh: dict[int, Substitute]
) -> Findings:
    calibration, record = work.get(Calibration, certificate.calibration_id), frozen_record(certificate)
    changes = _changes(work, analysis, calibration, fresh)
    findings = Findings(
        path=min((each.substitute.path for each in changes), key=len, default=[]),
        verdict_before=verdict_of(record, record.runs[-1].evaluation),
    )
    offers: dict[tuple[str, str], StoredResult] = {}
    try:
        if any(each.substitute.content is None for each in changes):
            raise InvalidInputError.at("", "there is no value to put in place of its reference's")
        method = method_of(work, calibration.method)
        evaluations = [
            _evaluate(method, calibration, run, [each for each in changes if each.run == key])
            for key, run in zip(("inputs", "inputs_after_adjustment"), record.runs, strict=False)
        ]
    except InvalidInputError as error:
        findings = findings.model_copy(update={"note": f"It cannot be evaluated again: {error}."})
    else:
        findings = _compared(findings, record, evaluations)
        if findings.is_known and not findings.shift_over_U and any(each.is_real for each in changes):
            findings = findings.model_copy(update={"note": f"{findings.note} {_ONLY_A_LIMIT}".strip()})
        for run, evaluation in zip(record.runs, evaluations, strict=True):
            offers |= {
                (run.stage, path): each
                for path, each in certified_offers(calibration, record, run.stage, evaluation)
            }
    for result in work.session.scalars(select(CertifiedResult).filter_by(calibration_id=calibration.id)):
        if not work.session.get(Substitute, (analysis.id, result.id)):
            stored = None if result.corrects_id else offers.get((result.stage, result.path))
            fresh[result.id] = Substitute(
                analysis_id=analysis.id,
                result_id=result.id,
                content=stored and stored.model_dump(mode="json"),
                path=[*findings.path, certificate.number],
                is_root=False,
            )
    return findings


def _changes(
    work: Work, analysis: Analysis, calibration: Calibration, fresh: dict[int, Substitute]
) -> list[_Change]:
    changes = []
    for use in Outcome.model_validate(calibration.outcome).equipment:
        found = use.result_id and (
            fresh.get(use.result_id) or work.session.get(Substitute, (analysis.id, use.result_id))
        )
        if found and not (found.is_root and analysis.since and calibration.last_day < analysis.since):
            run, _, path = use.path.partition(".")
            changes.append(_Change(run, path, work.get(CertifiedResult, found.result_id).stored, found))
    return changes


def _evaluate(method: Method[Any], calibration: Calibration, run: Run, changes: list[_Change]) -> Evaluation:
    inputs, influences, basis = copy.deepcopy(run.inputs), list(run.influences), run.evaluation.basis
    for change in changes:
        slot, _, suffix = change.path.partition("/")
        # A part of a rig is a link in the chain, and brings no value.
        if not suffix.isdigit():
            new = StoredResult.model_validate(change.substitute.content)
            substitute(method, inputs, slot, change.old, new)
            influences += new.influences
    if basis == "first-order":
        inputs.pop("monte_carlo", None)
    namespace = influence_namespace(calibration, run.stage)
    return method.compute(inputs, namespace=namespace, influences=influences, scope=run.scope).evaluation(
        basis
    )


def _compared(findings: Findings, record: Record, evaluations: list[Evaluation]) -> Findings:
    pairs = list(zip(record.runs, evaluations, strict=True))
    shifts = [each for run, after in pairs for each in shifts_in(record, run, after)]
    blocks = [check.message for after in evaluations for check in after.checks if check.severity == "block"]
    is_newer = evaluations[-1].method_version != record.runs[-1].evaluation.method_version
    flips = any(verdict_of(record, run.evaluation) != verdict_of(record, after) for run, after in pairs)
    changed = {
        "shifts": sorted(shifts, key=lambda each: (not each.flips, -abs(each.shift_over_U))),
        "is_known": not blocks,
        "verdict_after": verdict_of(record, evaluations[-1]),
        "flips": flips or any(each.flips for each in shifts),
        "shift_over_U": max((each.shift_over_U for each in shifts), key=abs, default=0.0),
        "note": " ".join(
            [*blocks, *["The method has a newer version, whose changes are part of the shift."] * is_newer]
        ),
    }
    return findings.model_copy(update=changed)


def _finish(work: Work, analysis: Analysis) -> None:
    if analysis.finished_at:
        return
    analysis.finished_at = work.now
    case = work.session.scalar(select(Case).filter_by(analysis_id=analysis.id))
    if case and case.scale_revision:
        _add_revised_values(work, case, ScaleRevision.model_validate(case.scale_revision))


def _add_revised_values(work: Work, case: Case, revision: ScaleRevision) -> None:
    """The laboratory's own weights get a new version of each value, for work from that day on."""
    for each in work.session.scalars(select(Substitute).filter_by(analysis_id=case.analysis_id)).all():
        result = work.get(CertifiedResult, each.result_id)
        is_revised = each.content and each.content["values"].get("scale_basis") == revision.basis
        has_version = work.session.scalar(
            select(CertifiedResult.id).filter_by(corrects_id=result.id, correction=case.number)
        )
        if is_revised and not has_version and result.equipment.customer_id is None and not result.withdrawn:
            work.add(
                result.corrected(
                    StoredResult.model_validate(each.content), case.number, revision.in_force_from
                )
            )
            reschedule(work, result.equipment)
