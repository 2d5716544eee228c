"""Opening a case: by hand, or because of what was just recorded."""

import datetime
import math
from collections.abc import Sequence

from sqlalchemy import Select, select

from gaugebook.formats.headlines import expanded
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.impact.dependents import direct_users
from gaugebook.lab.impact.schemas import CAUSES, Assumption
from gaugebook.lab.impact.starting import (
    UNKNOWN_SHIFT,
    Roots,
    analyse,
    analyse_item,
    have_served,
    last_known_good,
    suspect_results,
)
from gaugebook.lab.impact.tables import Analysis, Case, Impact, Substitute
from gaugebook.lab.laboratory import Work
from gaugebook.lab.numbering import next_number
from gaugebook.lab.traceability.standing import last_altered, usable_results
from gaugebook.lab.traceability.tables import CertifiedResult


def open_case(work: Work, analysis: Analysis, cause: str, subject: str, description: str) -> Case:
    case = Case(
        number=next_number(work, Case.number, "N-{year}-{number}", digits=3),
        title=f"{CAUSES[cause]}: {subject}",
        cause=cause,
        description=description,
        equipment_id=analysis.equipment_id,
        analysis=analysis,
        status="open",
        opened_on=work.today,
    )
    return work.add(case)


def react_to_fault(work: Work, item: Equipment, event: Event) -> None:
    for each in (item, *item.all_parts(), *item.ancestors()):
        since = last_known_good(work, each, event.date)
        users = direct_users([result.id for result in suspect_results(work, each, None)], since)
        known = select(Case).filter_by(equipment_id=each.id, cause="failed-check", status="open")
        for case in work.session.scalars(known):
            users = users.where(users.selected_columns[0].not_in(_covered_by(case.analysis).correlate(None)))
        if work.session.scalar(users.limit(1)):
            open_case(
                work,
                analyse_item(work, each, Assumption(since=since)),
                "failed-check",
                each.label,
                event.description,
            )


def _covered_by(analysis: Analysis) -> Select[int]:
    """The ids of the calibrations that it lists, or will list."""
    if analysis.finished_at:
        return select(Certificate.calibration_id).join(Impact).where(Impact.analysis_id == analysis.id)
    roots = select(Substitute.result_id).filter_by(analysis_id=analysis.id, is_root=True)
    return direct_users(roots, analysis.since)


def react_to_late_entry(work: Work, item: Equipment, event: Event, day: datetime.date) -> None:
    """The item was altered or out of service after that day, and may have served before anyone knew."""
    since = day + datetime.timedelta(days=1)
    for each in (item, *item.all_parts(), *item.ancestors()) if since <= work.today else ():
        results = suspect_results(work, each, None)
        if event.status in (None, "in-service"):
            results = [one for one in results if one.measured_on < day and each not in item.all_parts()]
        if have_served(work, results, since):
            analysis = analyse(work, dict.fromkeys(results), UNKNOWN_SHIFT, since, each)
            open_case(work, analysis, "late-entry", each.label, event.description)


def react_to_results(work: Work, results: Sequence[CertifiedResult]) -> None:
    """Of one new certificate. What counts is how each item was found."""
    as_found: dict[Equipment, CertifiedResult] = {}
    for result in sorted(results, key=lambda each: (each.stage != "as_found", not each.is_out_of_tolerance)):
        as_found.setdefault(result.equipment, result)
    for item, result in as_found.items():
        since = last_known_good(work, item, result.measured_on)
        # What rests on the version that it replaces has a case of its own.
        earlier = [
            each
            for each in suspect_results(work, item, result)
            if not (each.withdrawn and each.measured_on == result.measured_on)
        ]
        if have_served(work, earlier, since) and (finding := finding_in(work, result, since)):
            analysis = analyse_item(work, item, Assumption(replacement_id=result.id, since=since))
            open_case(work, analysis, "out-of-tolerance", item.label, finding)


def react_to_amendment(
    work: Work, former: Sequence[CertifiedResult], results: Sequence[CertifiedResult]
) -> None:
    """New figures or a new verdict may show that the item was wrong before."""
    unchanged = {
        old.superseded_by_id
        for old in former
        for new in results
        if new.id == old.superseded_by_id and not _differs(old, new) and new.verdict == old.verdict
    }
    changed = {each.equipment_id for each in results if each.id not in unchanged}
    react_to_results(work, [each for each in results if each.equipment_id in changed])


def react_to_withdrawal(work: Work, results: Sequence[CertifiedResult], reason: str) -> None:
    """They are those of one certificate, which is withdrawn or replaced."""
    changed = Roots()
    for result in results:
        new = work.find(CertifiedResult, result.superseded_by_id or 0)
        if _differs(result, new):
            changed |= {each: new for each in _with_those_replaced(work, result) if _differs(each, new)}
    if changed and have_served(work, list(changed), None):
        newer = next((each.number for each in changed.values() if isinstance(each, CertifiedResult)), None)
        analysis = analyse(
            work,
            changed,
            f"The values of certificate {newer} held." if newer else UNKNOWN_SHIFT,
            None,
            results[0].equipment,
        )
        open_case(work, analysis, "amended" if newer else "withdrawn", results[0].number, reason)


def require_done(analysis: Analysis) -> None:
    if analysis.finished_at is None:
        raise ConflictError("The analysis has not finished.")


def _differs(old: CertifiedResult, new: CertifiedResult | None) -> bool:
    return new is None or new.content["values"] != old.content["values"]


def _with_those_replaced(work: Work, result: CertifiedResult) -> list[CertifiedResult]:
    """Work that was done before an amendment still names the result that it replaced."""
    versions = [result]
    for each in versions:
        versions += work.session.scalars(
            select(CertifiedResult).filter_by(equipment_id=each.equipment_id, superseded_by_id=each.id)
        )
    return versions


def finding_in(work: Work, result: CertifiedResult, since: datetime.date | None) -> str | None:
    """What it shows to be wrong with its item: out of tolerance, or moved since the result before."""
    if result.is_out_of_tolerance:
        return f"Certificate {result.number} finds it out of tolerance."
    earlier = [
        each
        for each in usable_results(work, [result.equipment_id], since or result.measured_on)
        if each.measures_as(result)
    ]
    earlier = [each for each in earlier if each.measured_on < result.measured_on]
    if not earlier or (
        result.stage != "as_found"
        and last_altered(work, result.equipment, result.measured_on) > earlier[0].measured_on
    ):
        return None
    old, new = (each.statement.headline() for each in (earlier[0], result))
    before = dict(zip(old.places or [0], old.values, strict=False))
    for place, value in zip(new.places or [0], new.values, strict=False):
        if place in before and abs(value.estimate - before[place].estimate) > math.hypot(
            expanded(value), expanded(before[place])
        ):
            return (
                f"Certificate {result.number} differs from {earlier[0].number} by more"
                " than their combined expanded uncertainties."
            )
    return None
