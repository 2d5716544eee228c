"""Submitting, sending back, approving and withdrawing."""

from sqlalchemy import select

from gaugebook.lab.accounts.access import confirm_password
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.calibrations.assessment import Assessment, assess
from gaugebook.lab.calibrations.operations import index_equipment, require_state
from gaugebook.lab.calibrations.schemas import (
    Acknowledgement,
    Approval,
    BatchApproval,
    CalibrationView,
    Outcome,
)
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.calibrations.views import equipment_uses, view_of
from gaugebook.lab.certificates.freezing import freeze, identity_hash
from gaugebook.lab.certificates.issuing import issue
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.equipment.events import follow_proof
from gaugebook.lab.errors import ConflictError, ForbiddenError, RefusalError
from gaugebook.lab.impact.opening import react_to_withdrawal
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.orders.progress import follow
from gaugebook.lab.permissions import Permission
from gaugebook.lab.scope.operations import require_authorised
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.lab.views import Reason
from gaugebook.methods.problems import InvalidInputError, Problem, all_problems


def submit(actor: Actor, calibration_id: int) -> CalibrationView:
    with actor.changing(Permission.RECORD, "calibration.submit") as work:
        calibration = work.revise(Calibration, calibration_id)
        require_state(calibration, "submitted", "draft")
        require_authorised(work, calibration.method)
        assessment = assess(work, calibration)
        _require_fit_to_issue(
            assessment, "The result is not up to date. Wait for its evaluation, or ask for one."
        )
        index_equipment(work, calibration, assessment.resolution)
        calibration.contributor_ids = work.with_user(calibration.contributor_ids)
        freeze(work, calibration, assessment, "first-order")  # Refuses what could not be printed.
        calibration.submitted_at, calibration.submitted_sha256 = (
            work.now,
            identity_hash(work, assessment.resolution),
        )
        _move(work, calibration, "submitted")
        return view_of(work, calibration, assessment)


def send_back(actor: Actor, calibration_id: int, data: Reason) -> CalibrationView:
    """By a reviewer, or by someone who worked on it and has seen a mistake."""
    with actor.changing(Permission.RECORD, "calibration.send-back", data.reason) as work:
        calibration = work.revise(Calibration, calibration_id)
        if work.user.id not in calibration.contributor_ids:
            actor.require(Permission.APPROVE)
        require_state(calibration, "sent back", "submitted")
        calibration.submitted_at = calibration.submitted_sha256 = None
        _move(work, calibration, "draft", data.reason)
        return view_of(work, calibration)


def approve(actor: Actor, calibration_id: int, data: Approval) -> CalibrationView:
    actor.require(Permission.APPROVE)
    confirm_password(actor, data.password)
    with actor.changing(Permission.APPROVE, "calibration.approve") as work:
        calibration = work.revise(Calibration, calibration_id)
        return _approve(work, calibration, data)


def approve_all(actor: Actor, data: BatchApproval) -> list[CalibrationView]:
    """One password, and a signature on each. If one cannot be approved, none is."""
    actor.require(Permission.APPROVE)
    confirm_password(actor, data.password)
    approved = []
    with actor.changing(Permission.APPROVE, "calibration.approve") as work, all_problems() as under:
        for index, reviewed in enumerate(data.calibrations):
            with under(f"calibrations.{index}"):
                work.expected_revision = reviewed.revision
                try:
                    approved.append(_approve(work, work.revise(Calibration, reviewed.id), reviewed))
                except RefusalError as error:
                    raise InvalidInputError.at("", str(error)) from None
    return approved


def _approve(work: Work, calibration: Calibration, data: Acknowledgement) -> CalibrationView:
    require_state(calibration, "approved", "submitted")
    require_authorised(work, calibration.method, to_approve=True)
    if work.user.id in calibration.contributor_ids and not work.settings.works_alone:
        raise ForbiddenError("You worked on this calibration, so someone else must approve it.")
    assessment = assess(work, calibration)
    _require_fit_to_issue(
        assessment,
        "The register has changed since this was submitted. Send it back, to be evaluated again.",
    )
    if identity_hash(work, assessment.resolution) != calibration.submitted_sha256:
        raise ConflictError(
            "The particulars of an item, its owner or a standard have changed since this was"
            " submitted. Send it back, to be submitted again."
        )
    if unseen := [check for check in assessment.checks if check.id not in data.acknowledged]:
        raise InvalidInputError(
            Problem("acknowledged", f"needs the warning {check.id}: {check.message}") for check in unseen
        )
    resolution = assessment.resolution
    index_equipment(work, calibration, resolution, is_signed=True)
    issue(work, calibration, assessment, data.basis, work.get(User, work.user.id or 0))
    calibration.outcome = Outcome(
        fingerprint=resolution.fingerprint,
        problems=[],
        checks=assessment.checks,
        equipment=equipment_uses(work, resolution),
    ).model_dump(mode="json")
    calibration.runs = None
    _move(work, calibration, "approved")
    work.session.expire(calibration, ["certificate"])
    return view_of(work, calibration)


def withdraw(actor: Actor, calibration_id: int, data: Reason) -> CalibrationView:
    """Give up a draft, or take back a certificate. Either stays on record."""
    with actor.changing(Permission.RECORD, "calibration.withdraw", data.reason) as work:
        calibration = work.revise(Calibration, calibration_id)
        require_state(calibration, "withdrawn", "draft", "submitted", "approved")
        if calibration.status != "draft":
            actor.require(Permission.APPROVE)
        take_back(work, calibration, data.reason, opens_case=True)
        return view_of(work, calibration)


def take_back(work: Work, calibration: Calibration, reason: str, *, opens_case: bool) -> None:
    results = work.session.scalars(select(CertifiedResult).filter_by(calibration_id=calibration.id)).all()
    for result in results:
        result.withdrawn = True
    follow_proof(work, results, reason)
    reschedule(work, *(each.equipment for each in results))
    if calibration.certificate:
        calibration.certificate.withdrawal_reason = reason
    if opens_case:
        react_to_withdrawal(work, results, reason)
    _move(work, calibration, "withdrawn", reason)


def _move(work: Work, calibration: Calibration, status: str, reason: str = "") -> None:
    calibration.status, calibration.status_reason = status, reason
    follow(work, calibration)


def _require_fit_to_issue(assessment: Assessment, if_stale: str) -> None:
    if blocking := [check.message for check in assessment.checks if check.severity == "block"]:
        raise ConflictError(" ".join(blocking))
    if assessment.problems:
        raise InvalidInputError(assessment.problems)
    if not assessment.is_evaluated:
        raise ConflictError(if_stale)
