"""What an approval creates, in its own transaction: a number, a record, results, and a job to render it."""

import secrets
from collections.abc import Iterator

from sqlalchemy import select

from gaugebook.formats.record import Record
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.calibrations.assessment import Assessment
from gaugebook.lab.calibrations.evaluating import influence_namespace
from gaugebook.lab.calibrations.resolving import Resolution
from gaugebook.lab.calibrations.tables import USE_COLUMNS, Calibration, fingerprint_of_uses
from gaugebook.lab.certificates.freezing import freeze
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import fingerprint
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.equipment.clearing import put_in_force
from gaugebook.lab.equipment.drift import verdict_on
from gaugebook.lab.equipment.events import add_event, discount, follow_proof
from gaugebook.lab.equipment.schemas import EventData
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.impact.opening import react_to_amendment, react_to_fault, react_to_withdrawal
from gaugebook.lab.impact.tables import Decision
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.laboratory import Work
from gaugebook.lab.numbering import next_number
from gaugebook.lab.orders.progress import item_behind
from gaugebook.lab.seals.operations import ensure_key
from gaugebook.lab.traceability.standing import due_date
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import statements
from gaugebook.methods.evaluation import Basis, Evaluation, StoredResult
from gaugebook.methods.statements import CalibratedStatement, store_as_certified

_NO_VALUE = StoredResult(kind=CalibratedStatement.kind_name(), values={}, influences=[])


def issue(work: Work, calibration: Calibration, assessment: Assessment, basis: Basis, approver: User) -> None:
    settings = work.settings
    number = next_number(
        work, Certificate.number, settings.number_pattern, settings.number_digits, settings.number_after
    )
    token = secrets.token_urlsafe(16)
    record = freeze(work, calibration, assessment, basis, number, approver, f"{work.base_url}/verify/{token}")
    content = record.model_dump(mode="json")
    uses = work.session.execute(select(*USE_COLUMNS).filter_by(calibration_id=calibration.id))
    certificate = Certificate(
        calibration_id=calibration.id,
        number=number,
        document=record.document,
        method=calibration.method,
        method_title=calibration.method_title,
        title=calibration.title,
        customer=calibration.customer,
        issued_on=work.today,
        approver_id=approver.id,
        token=token,
        record=content,
        record_sha256=fingerprint(content),
        equipment_sha256=fingerprint_of_uses(uses),
    )
    work.add(certificate)
    results, items = (
        _store_results(work, calibration, assessment.resolution, record),
        assessment.resolution.items,
    )
    original = work.find(Calibration, calibration.replaces_id or 0)
    _record_events(work, calibration, original, record, items)
    if original:
        _supersede(work, original, calibration, certificate, results)
    else:
        put_in_force(work, results)
    reschedule(work, *items)
    ensure_key(work)
    enqueue(work, "certificate", certificate.id)


def certified_offers(
    calibration: Calibration, record: Record, stage: str, evaluation: Evaluation
) -> Iterator[tuple[str, StoredResult]]:
    """By the path of their item."""
    for path, offer in evaluation.offers.items():
        namespace = f"{influence_namespace(calibration, stage)}/{path}"
        yield (
            path,
            store_as_certified(
                offer,
                statements()[offer.kind],
                namespace=namespace,
                origin=record.number or "",
                rounding=record.rounding,
            ),
        )


def _store_results(
    work: Work, calibration: Calibration, resolution: Resolution, record: Record
) -> list[CertifiedResult]:
    results = []
    for resolved, run in zip(resolution.runs, record.runs, strict=True):
        uses = {use.path: use for use in resolution.uses if use.run == resolved.key}
        offers = dict(certified_offers(calibration, record, run.stage, run.evaluation))
        if not offers and not record.is_verification and not run.evaluation.reasons:
            offers = {path: _NO_VALUE for path, use in uses.items() if use.role == "item"}
        for path, stored in offers.items():
            item = path.partition("/")[0]
            # A value that is only carried over from an earlier one falls due with that.
            earlier = uses.get(f"{item}/{stored.kind}")
            result = CertifiedResult.of(
                stored,
                run.stage,
                equipment=uses[item].equipment,
                path=path,
                valid_until=due_date(work, earlier.result) if earlier and earlier.result else None,
                verdict=verdict_on(uses[item].equipment, stored, run.evaluation.verdict_on(item)),
                calibration_id=calibration.id,
                measured_on=calibration.last_day,
            )
            results.append(work.add(result))
    return results


def _record_events(
    work: Work, calibration: Calibration, original: Calibration | None, record: Record, items: list[Equipment]
) -> None:
    """An amendment does not repeat those of the certificate that it replaces."""
    day, as_found = calibration.last_day, record.runs[0].evaluation.reasons
    was_notice = original and original.certificate and original.certificate.document == record.document
    was_faulty = original and original.certificate and _as_found_reasons(original.certificate)
    keeps_adjustment = original and (original.adjustment, original.last_day) == (calibration.adjustment, day)
    for item in items:
        if original and not keeps_adjustment:
            _withdraw_adjustment(work, original, item, f"Certificate {record.number} amends it.")
        if as_found and not record.reasons and not was_faulty:
            react_to_fault(
                work, item, Event(date=day, description=f"As found, by {record.number}: {' '.join(as_found)}")
            )
        if calibration.adjustment and not keeps_adjustment:
            adjustment = EventData(kind="adjustment", date=day, description=calibration.adjustment)
            add_event(work, item, adjustment).recorded_by = calibration.operator.name
        if record.reasons and not was_notice:
            description = f"Notice of unsuitability {record.number}. {' '.join(record.reasons)}"
            add_event(work, item, EventData(kind="check", outcome="fail", date=day, description=description))


def _as_found_reasons(certificate: Certificate) -> list[str]:
    return Record.model_validate(certificate.record).runs[0].evaluation.reasons


def _withdraw_adjustment(work: Work, original: Calibration, item: Equipment, reason: str) -> None:
    recorded = select(Event).filter_by(
        kind="adjustment", date=original.last_day, description=original.adjustment
    )
    if event := work.session.scalar(recorded.where(events_of(item.id)).limit(1)):
        discount(work, item, event, reason)


def _supersede(
    work: Work,
    original: Calibration,
    calibration: Calibration,
    certificate: Certificate,
    results: list[CertifiedResult],
) -> None:
    assert original.certificate is not None
    original.status, original.certificate.replacement = "superseded", certificate
    if ordered := item_behind(work, original):
        ordered.calibration = calibration
    former = work.session.scalars(select(CertifiedResult).filter_by(calibration_id=original.id)).all()
    for old in former:
        successors = (each.id for each in results if each.stage == old.stage and each.measures_as(old))
        old.withdrawn, old.superseded_by_id = True, next(successors, None)
    follow_proof(work, former, f"Certificate {certificate.number} no longer bears it out.")
    reschedule(work, *(each.equipment for each in former))
    # A case that asked for this amendment already covers all that rests on it.
    if not work.session.scalar(select(Decision.id).filter_by(amendment_id=calibration.id)):
        react_to_withdrawal(work, former, calibration.amendment_reason)
    react_to_amendment(work, former, results)
