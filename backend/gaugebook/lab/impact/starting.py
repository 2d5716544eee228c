"""Starting an analysis: which results are suspect, and what is assumed in their place."""

import datetime
from collections.abc import Sequence

from sqlalchemy import func, select

from gaugebook.formats.headlines import summary
from gaugebook.formats.typography import shown_unit
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.impact.dependents import direct_users
from gaugebook.lab.impact.schemas import Assumption, ScaleRevision
from gaugebook.lab.impact.tables import Analysis, Substitute
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.standing import latest_result, usable_results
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


UNKNOWN_SHIFT = "By how much it was wrong is not known."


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
    suspects = suspects or suspect_results(work, item, replacement, of_one_kind=data.shift is not None)
    if replacement:
        roots: Roots = {each: _counterpart(work, each, replacement) for each in suspects}
        stated = summary(replacement.statement.headline(), as_stated=replacement.calibration_id is None)
        return analyse(
            work, roots, f"The values of certificate {replacement.number} held: {stated}.", since, item
        )
    if data.shift is None:
        # A set has no results but those of its members.
        suspects = suspects or [
            each for part in item.all_parts() for each in suspect_results(work, part, None)
        ]
        return analyse(work, dict.fromkeys(suspects), UNKNOWN_SHIFT, since, item)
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


def suspect_results(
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
        served = (each for each in reversed(results) if each.renews and have_served(work, [each], None))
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


def have_served(work: Work, results: Sequence[CertifiedResult], since: datetime.date | None) -> bool:
    return work.session.scalar(direct_users([each.id for each in results], since).limit(1)) is not None
