"""Where a calibration stands: what is missing, which checks fire, and whether its result is current."""

from collections.abc import Iterator
from dataclasses import dataclass

from gaugebook.lab.calibrations.resolving import Resolution, resolve
from gaugebook.lab.calibrations.schemas import Outcome
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.impact.checking import findings_on_cases
from gaugebook.lab.laboratory import Work
from gaugebook.lab.orders.progress import findings_on_order
from gaugebook.lab.procedures.lookup import procedure_behind
from gaugebook.lab.schemes.checking import findings_on_levels
from gaugebook.lab.traceability.chain import links_from
from gaugebook.lab.traceability.doubts import doubts_about, findings_on_circles, findings_on_entries
from gaugebook.lab.traceability.standing import findings_on, findings_on_status
from gaugebook.methods.evaluation import Finding
from gaugebook.methods.fields import gaps
from gaugebook.methods.problems import Problem
from gaugebook.methods.report import Check

BROKEN_CHAIN = Check(
    "reference-chain", "block", "The chain to the SI is broken", "Mend that link, or use another reference."
)
OWN_REFERENCE = Check(
    "reference-is-item", "block", "An item serves as its own reference", "Choose another reference."
)
RETIRED = Check(
    "procedure-retired", "block", "This version of the procedure is retired", "Start again with another."
)
SUPERSEDED = Check(
    "procedure-superseded",
    "warn",
    "A newer version of the procedure is approved",
    "Consider starting again with that.",
)
INCOMPLETE = Check(
    "record-incomplete",
    "warn",
    "Not recorded",
    "Fill in what is known. A check that needs one of these was not made.",
    departure=True,
)
NO_COUNTRY = Check(
    "laboratory-country",
    "warn",
    "The laboratory has no country, so the digital certificate (DCC) will fail PTB's checks",
    "An administrator enters the country code under Settings.",
)


@dataclass(frozen=True)
class Assessment:
    resolution: Resolution
    problems: list[Problem]
    checks: list[Finding]
    is_evaluated: bool
    """The stored outcome belongs to the inputs and the register as they are now."""


def assess(work: Work, calibration: Calibration) -> Assessment:
    resolution = resolve(work, calibration)
    outcome = Outcome.model_validate(calibration.outcome) if calibration.outcome else None
    if outcome and outcome.fingerprint != resolution.fingerprint:
        outcome = None
    is_evaluated = bool(outcome and not outcome.problems)
    checks = [
        *_reference_checks(work, calibration, resolution),
        *_record_checks(work, calibration, resolution),
        *findings_on_cases(work, calibration, resolution),
        *findings_on_levels(work, calibration, resolution, is_evaluated=is_evaluated),
        *(outcome.checks if outcome else []),
    ]
    return Assessment(
        resolution,
        [
            *resolution.problems,
            *(outcome.problems if outcome else []),
            *_problems(work, calibration, resolution),
        ],
        sorted(dict.fromkeys(checks), key=lambda check: check.severity),
        outcome is not None,
    )


def _reference_checks(work: Work, calibration: Calibration, resolution: Resolution) -> Iterator[Finding]:
    days = calibration.measurement_start_date, calibration.last_day
    for use in resolution.standards:
        result = resolution.pins.results.get(use.result, use.result) if use.result else None
        yield from findings_on(work, use.equipment, result, *days)
        yield from doubts_about(work, calibration, use.equipment, result)
        if use.equipment in resolution.items and not use.is_supplement:
            yield OWN_REFERENCE.found(use.equipment.label)
    for accessory in dict.fromkeys(use.equipment for use in resolution.uses if use.role == "accessory"):
        yield from findings_on_status(work, accessory, *days)
    links = links_from(work, [each for each in resolution.references if each[1]])
    yield from findings_on_entries(work, [result for _, result in resolution.references])
    yield from findings_on_circles(work, calibration, links)
    for link in links:
        if link.broken:
            yield BROKEN_CHAIN.found(f"at {link.asset_number} {link.name}. {link.broken}")


def _record_checks(work: Work, calibration: Calibration, resolution: Resolution) -> Iterator[Finding]:
    items = resolution.items
    if (procedure := procedure_behind(work, calibration.method)) and procedure.status != "approved":
        yield (SUPERSEDED if procedure.status == "superseded" else RETIRED).found()
    yield from findings_on_order(work, calibration, items)
    if not work.settings.country:
        yield NO_COUNTRY.found()
    missing = [label for run in resolution.runs for label in gaps(resolution.method.inputs, run.inputs)]
    if not work.settings.address:
        missing.append("The laboratory's address (under Settings)")
    if items and (owner := items[0].customer) and not (owner.address or owner.contact):
        missing.append("The customer's address or contact")
    if missing:
        yield INCOMPLETE.found(", ".join(label[0].lower() + label[1:] for label in dict.fromkeys(missing)))


def _problems(work: Work, calibration: Calibration, resolution: Resolution) -> Iterator[Problem]:
    start, last = calibration.measurement_start_date, calibration.last_day
    if last < start:
        yield Problem("measurement_end_date", "must not be before the first day of measuring")
    if max(start, last) > work.today:
        yield Problem(
            "measurement_start_date" if start >= last else "measurement_end_date", "must not be in the future"
        )
    if calibration.received_on and calibration.received_on > start:
        yield Problem("received_on", "must not be after the first day of measuring")
    if calibration.recalibration_date and calibration.recalibration_date <= last:
        yield Problem("recalibration_date", "must be after the calibration")
    if calibration.recalibration_date and not calibration.recalibration_agreement:
        yield Problem(
            "recalibration_agreement", "is required: a certificate recommends a date only by agreement"
        )
    adjusted = len(resolution.runs) > 1
    if adjusted and not calibration.adjustment:
        yield Problem("adjustment", "is required, since there is a run after an adjustment")
    if calibration.adjustment and not adjusted and not calibration.as_found_missing:
        yield Problem("as_found_missing", "is required for an adjusted item, unless you add a run as left")
    yield from _item_problems(resolution)


def _item_problems(resolution: Resolution) -> Iterator[Problem]:
    items = [use for use in resolution.uses if use.role == "item"]
    as_found = {use.equipment for use in items if use.run == "inputs"}
    for use in items:
        if use.equipment.customer_id != items[0].equipment.customer_id:
            yield Problem(f"{use.run}.{use.path}", "has another owner than the first item")
        elif as_found and use.equipment not in as_found:
            yield Problem(f"{use.run}.{use.path}", "must be the item that was measured as found")
