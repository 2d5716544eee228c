"""Starting an analysis, and opening a case: by hand, or because of what was just recorded."""

import datetime
import math
from collections.abc import Sequence

from sqlalchemy import func, select

from gaugebook.formats.headlines import expanded, summary
from gaugebook.formats.typography import shown_unit
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.impact.dependents import direct_users
from gaugebook.lab.impact.schemas import CAUSES, Assumption, ScaleRevision
from gaugebook.lab.impact.tables import Analysis, Case, Substitute
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.laboratory import Work
from gaugebook.lab.numbering import next_number
from gaugebook.lab.traceability.standing import last_altered, latest_result, usable_results
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import load_statement
from gaugebook.methods.corrections import shifted
from gaugebook.methods.evaluation import StoredResult
from gaugebook.methods.mass.statements import WeightMass
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.notation import write_plain

Roots = dict[CertifiedResult, StoredResult | CertifiedResult | None]
"""Each suspect result, with what it should have been."""

_UNKNOWN = "By how much it was wrong is not known."


def analyse(
    work: Work, roots: Roots, assumption: str, since: datetime.date | None, equipment: Equipment | None
) -> Analysis:
    analysis = work.add(
        Analysis(
            equipment_id=equipment and equipment.id, assumption=assumption, since=since, created_at=work.now
        )
    )
    for result, better in roots.items():
        replacement = better if isinstance(better, CertifiedResult) else None
        stored = better.stored if isinstance(better, CertifiedResult) else better
        work.session.add(
            Substitute(
                analysis_id=analysis.id,
                result_id=result.id,
                content=stored and stored.model_dump(mode="json"),
                replacement_id=replacement and replacement.id,
                path=[result.number],
                is_root=True,
            )
        )
    enqueue(work, "analysis", analysis.id)
    return analysis


def analyse_item(
    work: Work, item: Equipment, data: Assumption, suspects: Sequence[CertifiedResult] = ()
) -> Analysis:
    """Of these `suspects`, or else of whichever of the item's results have served since it was last
    known good.
    """
    work.require_past("since", data.since)
    replacement = (
        None
        if data.replacement_id is None
        else work.named_by("replacement_id", CertifiedResult, data.replacement_id)
    )
    if replacement and (
        replacement.withdrawn
        or replacement.equipment_id not in (item.id, *(each.equipment_id for each in suspects))
    ):
        raise InvalidInputError.at(
            "replacement_id", "must be a result of the same item that is not withdrawn"
        )
    since = data.since or (
        None if suspects else last_known_good(work, item, replacement.measured_on if replacement else None)
    )
    suspects = suspects or _suspects(work, item, replacement, of_one_kind=data.shift is not None)
    if replacement:
        roots: Roots = {each: _counterpart(work, each, replacement) for each in suspects}
        stated = summary(replacement.statement.headline(), as_stated=replacement.calibration_id is None)
        return analyse(
            work, roots, f"The values of certificate {replacement.number} held: {stated}.", since, item
        )
    if data.shift is None:
        # A set has no results but those of its members.
        suspects = suspects or [each for part in item.all_parts() for each in _suspects(work, part, None)]
        return analyse(work, dict.fromkeys(suspects), _UNKNOWN, since, item)
    if not suspects or not (headline := suspects[-1].statement.headline()).values:
        raise InvalidInputError.at("shift", "needs a certified value to apply to, and this item has none")
    measurand = headline.measurand
    shift = data.shift / (100 if measurand.percent else 1)
    try:
        roots = {
            each: _moved(each, shift) if each.statement.headline().measurand.unit == measurand.unit else None
            for each in suspects
        }
    except ValueError:
        raise InvalidInputError.at(
            "shift", "gives a value that this item's certificate cannot have"
        ) from None
    by = write_plain(abs(data.shift), shown_unit(measurand))
    return analyse(
        work,
        roots,
        f"{measurand.label} was {by} {'lower' if data.shift < 0 else 'higher'} than certified.",
        since,
        item,
    )


def analyse_scale(work: Work, data: ScaleRevision) -> Analysis:
    external = select(CertifiedResult).where(
        CertifiedResult.kind == WeightMass.kind_name(), CertifiedResult.calibration_id.is_(None)
    )
    influence, roots = Influence(f"scale/{data.basis}", "Revision of the scale", origin=data.basis), Roots()
    for result in work.session.scalars(external.where(~CertifiedResult.withdrawn)):
        stored = result.stored
        if stored.values.get("scale_basis", "") == data.former_basis:
            share = stored.values["nominal_value"] / 1000
            added = (influence, data.added_uncertainty * share) if data.added_uncertainty else None
            roots[result] = shifted(stored, data.shift * share, added, scale_basis=data.basis)
    if not roots:
        raise InvalidInputError.at("former_basis", "is that of no weight's external certificate")
    return analyse(
        work,
        roots,
        f"A kilogram moves by {write_plain(data.shift, 'mg')}, to the basis “{data.basis}”.",
        None,
        None,
    )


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


def last_known_good(work: Work, item: Equipment, before: datetime.date | None) -> datetime.date | None:
    """Its last passed check or calibration in tolerance before that day, or else before its latest
    failure.
    """
    checks = select(func.max(Event.date)).where(events_of(item.id))
    if before is None and item.status != "in-service":
        before = work.session.scalar(checks.where((Event.outcome == "fail") | (Event.kind == "damage")))
    until = before - datetime.timedelta(days=1) if before else work.today
    good = [
        each.measured_on
        for each in usable_results(work, [item.id], until)
        if each.renews and not each.is_out_of_tolerance
    ]
    return max(
        filter(
            None, [*good, work.session.scalar(checks.where(Event.outcome == "pass", Event.date <= until))]
        ),
        default=None,
    )


def react_to_fault(work: Work, item: Equipment, event: Event) -> None:
    for each in (item, *item.all_parts(), *item.ancestors()):
        since = last_known_good(work, each, event.date)
        is_known = work.session.scalar(
            select(Case.id).filter_by(equipment_id=each.id, cause="failed-check", status="open")
        )
        if not is_known and _have_served(work, _suspects(work, each, None), since):
            open_case(
                work,
                analyse_item(work, each, Assumption(since=since)),
                "failed-check",
                each.label,
                event.description,
            )


def react_to_late_entry(work: Work, item: Equipment, event: Event, day: datetime.date) -> None:
    """The item was altered or out of service after that day, and may have served before anyone knew."""
    since = day + datetime.timedelta(days=1)
    for each in (item, *item.all_parts(), *item.ancestors()) if since <= work.today else ():
        results = _suspects(work, each, None)
        if event.status in (None, "in-service"):
            results = [one for one in results if one.measured_on < day and each not in item.all_parts()]
        if _have_served(work, results, since):
            analysis = analyse(work, dict.fromkeys(results), _UNKNOWN, since, each)
            open_case(work, analysis, "late-entry", each.label, event.description)


def react_to_results(work: Work, results: Sequence[CertifiedResult]) -> None:
    """Of one new certificate. What counts is how each item was found."""
    as_found: dict[Equipment, CertifiedResult] = {}
    for result in sorted(results, key=lambda each: (each.stage != "as_found", not each.is_out_of_tolerance)):
        as_found.setdefault(result.equipment, result)
    for item, result in as_found.items():
        since = last_known_good(work, item, result.measured_on)
        if _have_served(work, _suspects(work, item, result), since) and (
            finding := finding_in(work, result, since)
        ):
            analysis = analyse_item(work, item, Assumption(replacement_id=result.id, since=since))
            open_case(work, analysis, "out-of-tolerance", item.label, finding)


def react_to_withdrawal(work: Work, results: Sequence[CertifiedResult], reason: str) -> None:
    """They are those of one certificate, which is withdrawn or replaced."""
    changed = Roots()
    for result in results:
        new = work.find(CertifiedResult, result.superseded_by_id or 0)
        if _differs(result, new):
            changed |= {each: new for each in _with_those_replaced(work, result) if _differs(each, new)}
    if changed and _have_served(work, list(changed), None):
        newer = next((each.number for each in changed.values() if isinstance(each, CertifiedResult)), None)
        analysis = analyse(
            work,
            changed,
            f"The values of certificate {newer} held." if newer else _UNKNOWN,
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


def _suspects(
    work: Work, item: Equipment, replacement: CertifiedResult | None, *, of_one_kind: bool = False
) -> list[CertifiedResult]:
    own = (
        select(CertifiedResult)
        .filter_by(equipment_id=item.id)
        .order_by(CertifiedResult.measured_on, CertifiedResult.id)
    )
    results, like = work.session.scalars(own).all(), replacement
    if of_one_kind and like is None:
        # The latest may be of a kind that serves nothing, such as the errors of a rotor's display.
        served = (each for each in reversed(results) if each.renews and _have_served(work, [each], None))
        like = next(served, None) or latest_result(work, item)
    return [
        each
        for each in results
        if (like is None or each.kind == like.kind)
        and (
            replacement is None
            or (each.measured_on <= replacement.measured_on and each.source != replacement.source)
        )
    ]


def _counterpart(
    work: Work, suspect: CertifiedResult, replacement: CertifiedResult
) -> CertifiedResult | None:
    """The replacement's certificate may state several things, such as a true and a conventional mass."""
    beside = select(CertifiedResult).filter_by(
        equipment_id=suspect.equipment_id,
        stage=replacement.stage,
        calibration_id=replacement.calibration_id,
        external_certificate_id=replacement.external_certificate_id,
    )
    return next(
        (each for each in (replacement, *work.session.scalars(beside)) if each.measures_as(suspect)), None
    )


def _moved(result: CertifiedResult, shift: float) -> StoredResult:
    moved = shifted(result.stored, shift)
    load_statement(moved)
    return moved


def _have_served(work: Work, results: Sequence[CertifiedResult], since: datetime.date | None) -> bool:
    return work.session.scalar(direct_users([each.id for each in results], since).limit(1)) is not None
