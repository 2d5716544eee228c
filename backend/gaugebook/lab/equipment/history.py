"""One timeline of an item's calibrations, certificates and events, and its results over time."""

from collections import defaultdict
from collections.abc import Iterator

from sqlalchemy import select
from sqlalchemy.orm import joinedload, undefer_group

from gaugebook.formats.headlines import DatedHeadline, summary
from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.equipment.schemas import EVENT_KINDS, INTERVAL_REVIEW, HistoryEntry
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import event_of
from gaugebook.lab.imports.history import timeline_entries
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_list
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import event_kinds
from gaugebook.methods.history import CONTAINER_FAULT


def get_history(actor: Actor, equipment_id: int, query: Query) -> Page[HistoryEntry]:
    with actor.reading() as work:
        equipment = work.get(Equipment, equipment_id)
        results = _results(work, equipment)
        entries = [
            *_events(work, equipment),
            *_external(results),
            *_calibrations(work, equipment, results),
            *_revised_values(work, equipment),
            *timeline_entries(work, equipment.id),
        ]
    newest_first = sorted(entries, key=lambda entry: entry.date)[::-1]
    return page_of_list(newest_first, query, lambda entry: f"{entry.title} {entry.description} {entry.kind}")


def get_event(actor: Actor, equipment_id: int, event_id: int) -> HistoryEntry:
    with actor.reading() as work:
        return _entry_of(event_of(work, work.get(Equipment, equipment_id), event_id))


def get_trends(actor: Actor, equipment_id: int) -> list[list[DatedHeadline]]:
    """The item's results in order of date, one list for each thing that was measured."""
    trends = defaultdict(list)
    with actor.reading() as work:
        for result in _results(work, work.get(Equipment, equipment_id)):
            for headline in result.statement.trends():
                if headline.values and not result.withdrawn:
                    trends[headline.measurand, headline.series].append(
                        DatedHeadline(result.measured_on, result.stage == "as_found", headline)
                    )
    return list(trends.values())


def _results(work: Work, equipment: Equipment) -> list[CertifiedResult]:
    own = select(CertifiedResult).where(
        CertifiedResult.equipment_id == equipment.id, CertifiedResult.corrects_id.is_(None)
    )
    own = own.options(undefer_group("content"), joinedload(CertifiedResult.external_certificate))
    return list(work.session.scalars(own.order_by(CertifiedResult.measured_on, CertifiedResult.id)))


def _events(work: Work, equipment: Equipment) -> Iterator[HistoryEntry]:
    own = select(Event).where(Event.equipment_id == equipment.id).order_by(Event.id)
    return map(_entry_of, work.session.scalars(own))


def _entry_of(event: Event) -> HistoryEntry:
    outcome = {"pass": " passed", "fail": " failed", None: ""}[event.outcome]
    own = event_kinds().get(event.kind)
    title = (
        own.title
        if own
        else (
            EVENT_KINDS | {CONTAINER_FAULT: "Its container failed", INTERVAL_REVIEW: "Review of the interval"}
        ).get(event.kind, event.kind)
    )
    stated = own.model_validate(event.details).summary() if own else ""
    return HistoryEntry(
        date=event.date,
        kind=event.kind,
        title=title + outcome,
        description=f"{stated} {event.description}".strip()
        + (f"\nWithdrawn because: {event.withdrawal_reason}" if event.withdrawal_reason else ""),
        details=event.details,
        status="withdrawn" if event.withdrawal_reason else event.status,
        event_id=event.id,
        by=event.recorded_by,
    )


def _external(results: list[CertifiedResult]) -> Iterator[HistoryEntry]:
    for result in results:
        if certificate := result.external_certificate:
            yield HistoryEntry(
                date=result.measured_on,
                kind="external-certificate",
                title=f"External certificate {certificate.number}"
                + ", as found" * (result.stage == "as_found"),
                description=summary(result.statement.headline(), as_stated=True),
                status="withdrawn" if result.withdrawn else None,
                by=certificate.issuer,
                external_certificate_id=certificate.id,
            )


def _calibrations(work: Work, equipment: Equipment, results: list[CertifiedResult]) -> Iterator[HistoryEntry]:
    as_item = select(CalibrationEquipment.calibration_id).where(
        CalibrationEquipment.equipment_id == equipment.id, CalibrationEquipment.role == "item"
    )
    summaries = defaultdict(list)
    for result in results:
        if result.calibration_id and result.stage != "as_found":
            summaries[result.calibration_id].append(summary(result.statement.headline(), as_stated=False))
    for calibration in work.session.scalars(
        select(Calibration).where(Calibration.id.in_(as_item)).order_by(Calibration.id)
    ):
        certificate = calibration.certificate
        yield HistoryEntry(
            date=calibration.last_day,
            kind="calibration",
            title=(f"{certificate.number}: " if certificate else "") + calibration.method_title,
            description="\n".join(summaries[calibration.id]),
            status=calibration.status,
            by=calibration.operator.name,
            calibration_id=calibration.id,
            certificate_id=certificate.id if certificate else None,
        )


def _revised_values(work: Work, equipment: Equipment) -> Iterator[HistoryEntry]:
    for result in work.session.scalars(select(CertifiedResult).filter_by(equipment_id=equipment.id)):
        if result.in_force_from:
            yield HistoryEntry(
                date=result.in_force_from,
                kind="revised-value",
                title=f"Value of {result.number}, revised in case {result.correction}",
                description=summary(result.statement.headline(), as_stated=False),
            )
