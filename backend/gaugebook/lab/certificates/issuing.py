"""What an approval creates, in its own transaction: a number, a record, results, and a job to render it."""

from gaugebook.formats.record import Record
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.calibrations.assessment import Assessment
from gaugebook.lab.calibrations.evaluating import influence_namespace
from gaugebook.lab.calibrations.resolving import Resolution
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.certificates.freezing import freeze
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import fingerprint
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.equipment.events import add_event
from gaugebook.lab.equipment.schemas import EventData
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.laboratory import Work
from gaugebook.lab.numbering import next_number
from gaugebook.lab.traceability.standing import due_date
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import statements
from gaugebook.methods.evaluation import Basis
from gaugebook.methods.statements import store_as_certified


def issue(work: Work, calibration: Calibration, assessment: Assessment, basis: Basis, approver: User) -> None:
    number = next_number(work, Certificate.number, work.settings.number_pattern, work.settings.number_digits)
    record = freeze(work, calibration, assessment, basis, number, approver)
    content = record.model_dump(mode="json")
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
        record=content,
        record_sha256=fingerprint(content),
    )
    work.add(certificate)
    _store_results(work, calibration, assessment.resolution, record, number)
    for item in assessment.resolution.items if calibration.adjustment else ():
        adjustment = EventData(
            kind="adjustment", date=calibration.last_day, description=calibration.adjustment
        )
        add_event(work, item, adjustment).recorded_by = calibration.operator.name
    for item in assessment.resolution.items if record.reasons else ():
        description = f"Notice of unsuitability {number}. {' '.join(record.reasons)}"
        add_event(
            work,
            item,
            EventData(kind="check", outcome="fail", date=calibration.last_day, description=description),
        )
    reschedule(work, *assessment.resolution.items)
    enqueue(work, "certificate", certificate.id)


def _store_results(
    work: Work, calibration: Calibration, resolution: Resolution, record: Record, number: str
) -> None:
    for resolved, run in zip(resolution.runs, record.runs, strict=True):
        uses = {use.path: use for use in resolution.uses if use.run == resolved.key}
        for path, offer in run.evaluation.offers.items():
            stored = store_as_certified(
                offer,
                statements()[offer.kind],
                namespace=f"{influence_namespace(calibration, run.stage)}/{path}",
                origin=number,
                rounding=record.rounding,
            )
            item = path.partition("/")[0]
            # A value that is only carried over from an earlier one falls due with that.
            earlier = uses.get(f"{item}/{offer.kind}")
            result = CertifiedResult.of(
                stored,
                run.stage,
                equipment_id=uses[item].equipment.id,
                valid_until=due_date(work, earlier.result) if earlier and earlier.result else None,
                verdict=run.evaluation.verdict_on(item),
                calibration_id=calibration.id,
                measured_on=calibration.last_day,
            )
            work.add(result)
