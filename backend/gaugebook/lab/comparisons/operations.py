import copy
from collections.abc import Mapping
from typing import Any

from gaugebook.lab.comparisons.schemas import (
    ComparisonData,
    ComparisonQuery,
    ComparisonSummary,
    ComparisonView,
)
from gaugebook.lab.comparisons.tables import Comparison
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.jobs.schemas import JobView, Progress
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.letterheads import paper_of_today
from gaugebook.lab.traceability.standing import usable_results
from gaugebook.lab.views import as_views, assign, revised
from gaugebook.methods.general.comparison import GENERAL
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.requests import EvaluationRequest
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.units import convert


def list_comparisons(actor: Actor, query: ComparisonQuery) -> Page[ComparisonSummary]:
    with actor.reading() as work:
        return page_of_rows(work, Comparison, query, as_views(ComparisonSummary))


def get_comparison(actor: Actor, comparison_id: int) -> ComparisonView:
    with actor.reading() as work:
        return ComparisonView.model_validate(work.get(Comparison, comparison_id))


def create_comparison(actor: Actor, data: ComparisonData) -> ComparisonView:
    with actor.changing(Permission.RECORD, "comparison.create") as work:
        return _saved(work, Comparison(), data)


def update_comparison(actor: Actor, comparison_id: int, changes: Mapping[str, Any]) -> ComparisonView:
    with actor.changing(Permission.RECORD, "comparison.update") as work:
        comparison = work.revise(Comparison, comparison_id)
        return _saved(work, comparison, revised(ComparisonData, comparison, changes))


def request_report(actor: Actor, comparison_id: int) -> JobView:
    with actor.changing(Permission.READ, "comparison.report") as work:
        return enqueue(work, "comparison-report", work.get(Comparison, comparison_id).id)


def render_comparison(actor: Actor, comparison_id: int, progress: Progress) -> Download:
    comparison = get_comparison(actor, comparison_id)
    with actor.reading() as work:
        rounding = work.settings.rounding
    progress(0.3, "Rendering the report")
    pdf = paper_of_today(actor, "comparison.html", comparison=comparison, rounding=rounding)
    return Download(f"{comparison.title}.pdf", pdf, "application/pdf")


def _saved(work: Work, comparison: Comparison, data: ComparisonData) -> ComparisonView:
    item = None if data.equipment_id is None else work.named_by("equipment_id", Equipment, data.equipment_id)
    inputs, influences = copy.deepcopy(data.inputs), list[Influence]()
    rows = inputs.get("participants")
    for index, row in enumerate(rows if isinstance(rows, list) else ()):
        if isinstance(row, dict) and (number := row.pop("certificate", None)):
            try:
                influences += _fill(work, item, row, str(number).strip(), str(inputs.get("unit") or ""))
            except ValueError as error:
                raise InvalidInputError.at(f"inputs.participants.{index}.certificate", str(error)) from None
    evaluation = EvaluationRequest(method=GENERAL.id, inputs=inputs, influences=influences).evaluate()
    assign(
        comparison,
        dict(data)
        | {"evaluation": evaluation.model_dump(mode="json"), "is_satisfactory": not evaluation.checks},
    )
    return ComparisonView.model_validate(work.add(comparison))


def _fill(work: Work, item: Equipment | None, row: dict[str, Any], number: str, unit: str) -> list[Influence]:
    """A stored result brings its influences, and with them its covariance with the others."""
    if item is None or row.get("value") is not None:
        raise ValueError("needs the travelling standard, and no typed result")
    results = [each for each in usable_results(work, [item.id], work.today) if each.number == number]
    trends = [
        (each, trend) for each in results for trend in each.statement.trends() if len(trend.values) == 1
    ]
    named = [each for each in trends if " ".join(each[1].series.split()) == row.get("point")] or trends
    if len(named) != 1:
        raise ValueError("must be a certificate that states one value of this item, or one at this point")
    [(result, trend)] = named
    scale = convert(1, trend.measurand.unit, unit, difference=True)
    components = {name: scale * size for name, size in (trend.values[0].components or {}).items()}
    row["value"] = {
        "value": convert(trend.values[0].estimate, trend.measurand.unit, unit),
        "components": components,
    }
    return result.stored.influences
