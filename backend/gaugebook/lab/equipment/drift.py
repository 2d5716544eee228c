"""A standard's history against its tolerance."""

import datetime
from collections import defaultdict
from dataclasses import dataclass
from typing import cast

from gaugebook.formats.headlines import expanded
from gaugebook.formats.typography import shown_unit
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.standing import last_altered, latest_result, usable_results
from gaugebook.methods.catalogue import load_statement
from gaugebook.methods.evaluation import Evaluation, StoredResult
from gaugebook.methods.general import drift_interval
from gaugebook.methods.mass.limits import MassLimits
from gaugebook.methods.statements import Headline
from gaugebook.metrology.decisions import Limits, Verdict, decide, worst

_YEAR = datetime.timedelta(days=365.25)


@dataclass(frozen=True)
class Drift:
    title: str
    evaluation: Evaluation
    proposed_months: int | None
    reaches_limit_on: datetime.date | None
    """By the prediction band."""


def tolerance_of(work: Work, item: Equipment) -> tuple[float | None, float | None]:
    """Its own, or else that of a weight's class."""
    if (item.lower_tolerance, item.upper_tolerance) == (None, None) and (
        grade := item.properties.get("accuracy_class")
    ):
        limits = MassLimits.model_validate(work.settings.limits.get("mass", {}))
        if item.kind == "weight" and (error := limits.maximum_error(grade, item.properties["nominal_value"])):
            return -error, error
    return item.lower_tolerance, item.upper_tolerance


def verdict_on(item: Equipment, stored: StoredResult, stated: str | None) -> str | None:
    """The worse of what its certificate states and what its own tolerance in the register gives."""
    verdicts = [cast("Verdict", each) for each in (stated, _by_own_tolerance(item, stored)) if each]
    return worst(verdicts) if verdicts else None


def _by_own_tolerance(item: Equipment, stored: StoredResult) -> str | None:
    if (item.lower_tolerance, item.upper_tolerance) == (None, None):
        return None
    statement = load_statement(stored)
    if not (statement.renews and (headline := statement.headline()).values):
        return None
    limits, scale = (
        Limits(item.lower_tolerance, item.upper_tolerance),
        100 if headline.measurand.percent else 1,
    )
    return worst(decide(scale * each.estimate, limits, "simple", 0.0) for each in headline.values)


def drifts_of(work: Work, item: Equipment) -> list[Drift]:
    """One for each series with three values since the last adjustment.

    Of a table, the largest value counts.
    """
    latest = latest_result(work, item)
    results = [
        each
        for each in usable_results(work, [item.id], datetime.date.max)
        if latest and each.kind == latest.kind
    ]
    if len(results) < drift_interval.FEWEST_POINTS or (tolerance := tolerance_of(work, item)) == (None, None):
        return []
    series: dict[tuple[str, str], dict[datetime.date, Headline]] = defaultdict(dict)
    altered = last_altered(work, item, datetime.date.max)
    for result in results:
        for trend in result.statement.trends() if result.measured_on >= altered else ():
            if trend.values:
                series[trend.measurand.label, trend.series].setdefault(result.measured_on, trend)
    return [
        _fitted(f"{label} ({name})" if name else label, dated, tolerance)
        for (label, name), dated in series.items()
        if len(dated) >= drift_interval.FEWEST_POINTS
    ]


def _fitted(
    title: str, dated: dict[datetime.date, Headline], tolerance: tuple[float | None, float | None]
) -> Drift:
    last, origin = max(dated), datetime.date(2000, 1, 1)
    measurand = dated[last].measurand
    scale = 100 if measurand.percent else 1
    largest = {day: max(each.values, key=lambda value: abs(value.estimate)) for day, each in dated.items()}
    inputs = {
        "lower": tolerance[0],
        "upper": tolerance[1],
        "expanded_uncertainty": scale * expanded(largest[last]),
        "unit": shown_unit(measurand)[:40],
        "points": [
            {"year": 2000 + (day - origin) / _YEAR, "value": scale * each.estimate}
            for day, each in largest.items()
        ],
    }
    evaluation = drift_interval.METHOD.evaluate(inputs)
    year, months = (evaluation.figures[name].value for name in ("band_reaches", "interval"))
    return Drift(
        title,
        evaluation,
        int(months) if months else None,
        None if year is None else max(last, origin + (year - 2000) * _YEAR),
    )
