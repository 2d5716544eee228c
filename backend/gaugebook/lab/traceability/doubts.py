"""What speaks against a reference although its own certificate was valid on the days of measuring."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from sqlalchemy import func, select

from gaugebook.formats.chain import Link
from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.due_dates.tables import Schedule
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.impact.opening import finding_in
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.standing import CERTIFICATE, is_renewing, latest_result, months_after
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.evaluation import Finding
from gaugebook.methods.report import Check

FAILED_SINCE = Check(
    "reference-failed-since",
    "block",
    "A reference has failed since the day of measuring, with no pass between",
    "Measure again, or say in the worksheet why the results hold all the same.",
)
UNCHECKED = Check(
    "reference-unchecked",
    "block",
    "Nobody has checked the entry of an external certificate against its file",
    "A second person does that on its page.",
)
SUSPECT = Check(
    "reference-suspect",
    "warn",
    "A reference has failed or moved since the day of measuring, with no pass between",
    "Judge whether it was already wrong then.",
)
CHECK_OVERDUE = Check(
    "reference-check-overdue",
    "warn",
    "A scheduled check of a reference was overdue",
    "Record the check if it was made, or judge whether the reference can be trusted without it.",
)
CIRCULAR = Check(
    "reference-circular",
    "block",
    "A reference rests on the very calibration that this one amends",
    "Use another reference.",
)


def doubts_about(
    work: Work, calibration: Calibration, equipment: Equipment, result: CertifiedResult | None
) -> Iterator[Finding]:
    yield from _later_failure(work, calibration, equipment)
    if result:
        latest = latest_result(work, equipment, calibration.last_day) or result
        # The result that serves may be older, being for another gas or of another kind.
        if latest.is_out_of_tolerance and latest.measured_on >= result.measured_on:
            yield CERTIFICATE.found(f"certificate {latest.number} left {equipment.label} out of tolerance")
        yield from _pending_adjustments(work, calibration, equipment, result)
        yield from _overdue_checks(work, equipment, latest.measured_on, calibration.last_day)


def findings_on_entries(work: Work, results: Iterable[CertifiedResult | None]) -> Iterator[Finding]:
    entries = (
        each.external_certificate for each in results if each and work.settings.requires_checked_entries
    )
    if numbers := [each.number for each in entries if each and not each.checked_on]:
        yield UNCHECKED.found(*numbers)


def findings_on_circles(work: Work, calibration: Calibration, links: Sequence[Link]) -> Iterator[Finding]:
    """Only an amendment can close one: nothing else has had a result before."""
    if calibration.replaces_id:
        versions = select(Certificate.id).join(Calibration).where(Calibration.uuid == calibration.uuid)
        own = set(work.session.scalars(versions))
        if numbers := [link.number for link in links if link.certificate_id in own]:
            yield CIRCULAR.found(*numbers)


def _later_failure(work: Work, calibration: Calibration, equipment: Equipment) -> Iterator[Finding]:
    """Its next check or calibration says how it was on the days of measuring."""
    last = calibration.last_day
    later = select(CertifiedResult).where(
        CertifiedResult.equipment_id == equipment.id,
        CertifiedResult.measured_on > last,
        is_renewing(),
        CertifiedResult.corrects_id.is_(None),
        ~CertifiedResult.withdrawn,
    )
    found = min(
        work.session.scalars(later.order_by(CertifiedResult.id)),
        key=lambda each: (each.measured_on, each.stage != "as_found", not each.is_out_of_tolerance),
        default=None,
    )
    untested = {each.id: each for each in (equipment, *equipment.all_parts(), *equipment.ancestors())}
    events = select(Event).where(
        events_of(*untested),
        Event.outcome.is_not(None) | (Event.kind == "damage"),
        Event.date > last,
        Event.date <= (found.measured_on if found else datetime.date.max),
    )
    for event in work.session.scalars(events.order_by(Event.date, Event.id)).all():
        if (tested := untested.pop(event.equipment_id, None)) and event.is_fault:
            yield _judged(calibration, f"{tested.label}, on {event.date}")
            return
        if tested is equipment:
            return
    if found and finding_in(work, found, None):
        what = f"{equipment.label}, by certificate {found.number} of {found.measured_on}"
        yield _judged(calibration, what) if found.is_out_of_tolerance else SUSPECT.found(what)


def _judged(calibration: Calibration, failure: str) -> Finding:
    """The warning quotes the judgement, so that the approver reads it and the signed record keeps it."""
    if calibration.reference_judgement:
        advice = f"The worksheet says why the results hold: {calibration.reference_judgement}"
        return replace(SUSPECT, advice=advice).found(failure)
    # What was issued is judged in a case, and its correction must not wait.
    return (SUSPECT if calibration.replaces_id else FAILED_SINCE).found(failure)


def _pending_adjustments(
    work: Work, calibration: Calibration, equipment: Equipment, result: CertifiedResult
) -> Iterator[Finding]:
    """An adjustment reaches the timeline only when its calibration is approved."""
    day = func.coalesce(Calibration.measurement_end_date, Calibration.measurement_start_date)
    as_item = select(CalibrationEquipment.calibration_id).filter_by(equipment_id=equipment.id, role="item")
    pending = select(day).where(
        Calibration.id.in_(as_item),
        Calibration.id != calibration.id,
        Calibration.status.in_(("draft", "submitted")),
        Calibration.adjustment != "",
        day > result.measured_on,
        day <= calibration.last_day,
    )
    for adjusted_on in work.session.scalars(pending):
        yield CERTIFICATE.found(
            f"{equipment.label} was adjusted on {adjusted_on}, in a calibration that is not yet approved"
        )


def _overdue_checks(
    work: Work, equipment: Equipment, calibrated_on: datetime.date, last: datetime.date
) -> Iterator[Finding]:
    holders = {each.id: each for each in (equipment, *equipment.ancestors())}
    schedules = select(Schedule).where(
        Schedule.equipment_id.in_(holders), Schedule.kind == "check", Schedule.active
    )
    for schedule in work.session.scalars(schedules).all():
        passed = select(func.max(Event.date)).where(
            events_of(schedule.equipment_id),
            Event.schedule_id == schedule.id,
            Event.outcome == "pass",
            Event.date <= last,
        )
        start = max(work.session.scalar(passed) or schedule.counted_from, calibrated_on)
        if (due := months_after(work, start, schedule.interval_months)) < last:
            label = holders[schedule.equipment_id].label
            yield CHECK_OVERDUE.found(f"“{schedule.title}” of {label} was due on {due}")
