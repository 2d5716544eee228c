"""Whether an item was fit to serve on a given day. Today's date plays no part in that."""

import datetime
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from dateutil.relativedelta import relativedelta
from sqlalchemy import ColumnElement, Select, literal, select

from gaugebook.lab.equipment.schemas import EVENT_KINDS, STATUSES, VOIDING_EVENTS
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.imports.history import failures_between, newer_history
from gaugebook.lab.imports.tables import PastCalibration
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.pinning import Pins
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import statements
from gaugebook.methods.evaluation import Finding
from gaugebook.methods.report import Check

CERTIFICATE = Check(
    "reference-certificate",
    "block",
    "A reference had no valid certificate on the day of measuring",
    "Enter its certificate, correct the date, or use another reference.",
)
STATUS = Check(
    "reference-status",
    "block",
    "A reference or accessory was not in service on the day of measuring",
    "Use another.",
)
DUE_DATE = Check(
    "reference-due-date",
    "warn",
    "A reference has no due date, so its validity cannot be judged",
    "Give it a calibration interval in the register.",
)


def months_after(work: Work, day: datetime.date, months: int) -> datetime.date:
    """31 January and one month make the last day of February."""
    return day + relativedelta(months=months, day=31 if work.settings.due_at_end_of_month else None)


def due_date(work: Work, result: CertifiedResult) -> datetime.date | None:
    if result.is_out_of_tolerance:
        return None
    if result.valid_until or result.equipment.interval_months is None:
        return result.valid_until
    return months_after(work, result.measured_on, result.equipment.interval_months)


def _usable(equipment_ids: Collection[int], day: datetime.date) -> Select[CertifiedResult]:
    return (
        select(CertifiedResult)
        .where(CertifiedResult.equipment_id.in_(equipment_ids), CertifiedResult.measured_on <= day)
        .where(~CertifiedResult.withdrawn, CertifiedResult.stage != "as_found")
        .where(CertifiedResult.corrects_id.is_(None) | (CertifiedResult.in_force_from <= day))
        .order_by(CertifiedResult.measured_on.desc(), CertifiedResult.id.desc())
    )


def usable_results(
    work: Work, equipment_ids: Collection[int], day: datetime.date
) -> Sequence[CertifiedResult]:
    """Newest first."""
    return work.session.scalars(_usable(equipment_ids, day)).all()


def result_in_force(
    work: Work,
    equipment: Equipment,
    day: datetime.date,
    kinds: Collection[str],
    matching: Mapping[str, Any],
    pins: Pins,
) -> CertifiedResult | None:
    """The newest result of one of these kinds (any, if none is named), preferring one with these values."""
    pinned = [
        each
        for each in pins.results
        if each.equipment_id == equipment.id and each.kind in (kinds or [each.kind])
    ]
    statement = _usable([equipment.id], day)
    if pins.replaced_id:
        statement = statement.where(CertifiedResult.calibration_id.is_distinct_from(pins.replaced_id))
    candidates = (
        pinned
        or work.session.scalars(
            statement.where(CertifiedResult.kind.in_(kinds)) if kinds else statement
        ).all()
    )
    agreeing = (
        result
        for result in candidates
        if all(result.content["values"].get(name, value) == value for name, value in matching.items())
    )
    return next(agreeing, candidates[0] if candidates else None)


def findings_on(
    work: Work,
    equipment: Equipment,
    result: CertifiedResult | None,
    first: datetime.date,
    last: datetime.date,
) -> Iterator[Finding]:
    """Why a reference could not serve from the first to the last day of measuring."""
    parts = [equipment, *equipment.all_parts()]
    yield from findings_on_status(work, equipment, first, last)
    if result is None:
        yield CERTIFICATE.found(f"{equipment.label} has none that fits this method, dated {first} or earlier")
        return
    for day in failures_between(work, equipment.id, result.measured_on, last):
        yield CERTIFICATE.found(f"{equipment.label} failed its calibration of {day}")
    due = due_date(work, result)
    if result.is_out_of_tolerance:
        yield CERTIFICATE.found(f"certificate {result.number} left {equipment.label} out of tolerance")
    elif due is None:
        yield DUE_DATE.found(equipment.label)
    elif due < last:
        yield CERTIFICATE.found(f"{equipment.label} was due on {due}")
    for kind, day in _alterations(work, [each.id for each in parts], last):
        # Work on the day of a calibration is taken to have come before it.
        if day > result.measured_on:
            what = EVENT_KINDS[kind].lower()
            yield CERTIFICATE.found(
                f"certificate {result.number} of {equipment.label} predates the {what} of {day}"
            )


def findings_on_status(
    work: Work, equipment: Equipment, first: datetime.date, last: datetime.date
) -> Iterator[Finding]:
    for each in (equipment, *equipment.all_parts(), *equipment.ancestors()):
        if status := _worst_status(work, each, first, last):
            yield STATUS.found(f"{each.label} was {STATUSES[status].lower()}")


def is_renewing() -> ColumnElement[bool]:
    return CertifiedResult.kind.not_in([kind for kind, each in statements().items() if not each.renews])


def latest_result(
    work: Work, equipment: Equipment, day: datetime.date = datetime.date.max
) -> CertifiedResult | None:
    """Of those that renew a calibration. If its certificate has several, a failure counts."""
    newest = work.session.scalars(_usable([equipment.id], day).where(is_renewing())).all()
    failures = (each for each in newest if each.source == newest[0].source and each.is_out_of_tolerance)
    return next(failures, newest[0] if newest else None)


def standing_of(work: Work, equipment: Equipment) -> tuple[str, datetime.date | None, datetime.date | None]:
    """With the days on which it was last calibrated, and falls due."""
    result = latest_result(work, equipment)
    if past := newer_history(work, equipment.id, result.measured_on if result else None):
        return standing_by_history(work, equipment, past)
    if result is None:
        return "uncalibrated", None, None
    standing = "out-of-tolerance" if result.is_out_of_tolerance else "valid"
    if last_altered(work, equipment, datetime.date.max) > result.measured_on:
        standing = "altered"
    return standing, result.measured_on, due_date(work, result)


def last_altered(work: Work, equipment: Equipment, day: datetime.date) -> datetime.date:
    return max((on for _, on in _alterations(work, [equipment.id], day)), default=datetime.date.min)


def standing_by_history(
    work: Work, equipment: Equipment, past: PastCalibration
) -> tuple[str, datetime.date, datetime.date | None]:
    """A calibration without an uncertainty gives dates, but no certificate."""
    if past.outcome == "fail":
        return "out-of-tolerance", past.calibrated_on, None
    months = equipment.interval_months
    due = past.valid_until or (months_after(work, past.calibrated_on, months) if months else None)
    return "uncalibrated", past.calibrated_on, due


def _alterations(
    work: Work, equipment_ids: Collection[int], until: datetime.date
) -> list[tuple[str, datetime.date]]:
    """The kind and day of each. A result as found tells of an adjustment, also on an external certificate."""
    events = select(Event.kind, Event.date).where(
        events_of(*equipment_ids), Event.kind.in_(VOIDING_EVENTS), Event.date <= until
    )
    as_found = select(literal("adjustment"), CertifiedResult.measured_on).where(
        CertifiedResult.equipment_id.in_(equipment_ids),
        CertifiedResult.stage == "as_found",
        CertifiedResult.measured_on <= until,
        ~CertifiedResult.withdrawn,
    )
    return sorted((kind, day) for kind, day in work.session.execute(events.union(as_found)))


def _worst_status(work: Work, equipment: Equipment, first: datetime.date, last: datetime.date) -> str | None:
    changes = select(Event).where(events_of(equipment.id), Event.status.is_not(None), Event.date <= last)
    at_end_of_day = {
        max(event.date, first): event.status
        for event in work.session.scalars(changes.order_by(Event.date, Event.id))
    }
    return next((status for status in at_end_of_day.values() if status != "in-service"), None)
