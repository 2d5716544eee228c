"""Control charts, intervals, comparisons and hierarchy schemes."""

from functools import partial

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator, Editor, Mover
from gaugebook.api.description import SPREADSHEETS
from gaugebook.api.exporting import TableQuery, evaluation_file
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing, patch_of
from gaugebook.lab.charts import operations as charts
from gaugebook.lab.charts.schemas import ChartData, ChartPointData, ChartQuery, ChartSummary, ChartView
from gaugebook.lab.comparisons import operations as comparisons
from gaugebook.lab.comparisons.schemas import (
    ComparisonData,
    ComparisonQuery,
    ComparisonSummary,
    ComparisonView,
)
from gaugebook.lab.equipment import intervals
from gaugebook.lab.equipment.schemas import EquipmentView, Withdrawal
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query
from gaugebook.lab.schemes import operations as schemes
from gaugebook.lab.schemes.schemas import SchemeData, SchemeView
from gaugebook.lab.views import Reason
from gaugebook.methods.hierarchy import Scheme
from gaugebook.methods.hierarchy_presets import PRESETS

router = APIRouter(tags=["Quality"])


class ComparisonPatch(patch_of(ComparisonData)):  # type: ignore[misc]
    pass


@router.get("/charts")
def list_charts(request: Request, actor: Caller, query: Filters[ChartQuery]) -> Listing[ChartSummary]:
    return listing(request, query, partial(charts.list_charts, actor))


@router.post("/charts", status_code=201)
def create_chart(actor: Creator, body: ChartData) -> ChartView:
    return charts.create_chart(actor, body)


@router.get("/charts/{chart_id}")
def get_chart(actor: Caller, chart_id: int) -> ChartView:
    return charts.get_chart(actor, chart_id)


@router.post("/charts/{chart_id}/points", status_code=201)
def add_chart_point(actor: Creator, chart_id: int, body: ChartPointData) -> ChartView:
    """A signal is a failed check, which takes the standard out of service."""
    return charts.add_point(actor, chart_id, body)


@router.post("/charts/{chart_id}/points/{point_id}/withdraw")
def withdraw_chart_point(actor: Creator, chart_id: int, point_id: int, body: Withdrawal) -> ChartView:
    return charts.withdraw_point(actor, chart_id, point_id, body)


@router.post("/charts/{chart_id}/close")
def close_chart(actor: Mover, chart_id: int, body: Reason) -> ChartView:
    return charts.close_chart(actor, chart_id, body)


@router.get("/equipment/{equipment_id}/interval")
def get_interval_evidence(actor: Caller, equipment_id: int) -> intervals.IntervalEvidence:
    """The drift since the last adjustment, and the interval that it suggests."""
    return intervals.get_evidence(actor, equipment_id)


@router.post("/equipment/{equipment_id}/interval")
def decide_interval(actor: Mover, equipment_id: int, body: intervals.IntervalDecision) -> EquipmentView:
    return intervals.decide_interval(actor, equipment_id, body)


@router.get("/comparisons")
def list_comparisons(
    request: Request, actor: Caller, query: Filters[ComparisonQuery]
) -> Listing[ComparisonSummary]:
    return listing(request, query, partial(comparisons.list_comparisons, actor))


@router.post("/comparisons", status_code=201)
def create_comparison(actor: Creator, body: ComparisonData) -> ComparisonView:
    return comparisons.create_comparison(actor, body)


@router.get("/comparisons/{comparison_id}")
def get_comparison(actor: Caller, comparison_id: int) -> ComparisonView:
    return comparisons.get_comparison(actor, comparison_id)


@router.get("/comparisons/{comparison_id}/export", **file_route(*SPREADSHEETS))
def export_comparison(actor: Caller, comparison_id: int, query: Filters[TableQuery]) -> Response:
    comparison = comparisons.get_comparison(actor, comparison_id)
    return download(evaluation_file(comparison.title, {"": comparison.evaluation}, query))


@router.patch("/comparisons/{comparison_id}")
def update_comparison(actor: Editor, comparison_id: int, body: ComparisonPatch) -> ComparisonView:
    return comparisons.update_comparison(actor, comparison_id, body.changes)


@router.post("/comparisons/{comparison_id}/pdf", status_code=202)
def render_comparison_report(actor: Creator, comparison_id: int) -> JobView:
    return comparisons.request_report(actor, comparison_id)


@router.get("/schemes")
def list_schemes(request: Request, actor: Caller, query: Filters[Query]) -> Listing[SchemeView]:
    return listing(request, query, partial(schemes.list_schemes, actor))


@router.post("/schemes", status_code=201)
def create_scheme(actor: Creator, body: SchemeData) -> SchemeView:
    return schemes.create_scheme(actor, body)


@router.get("/schemes/presets")
def get_scheme_presets() -> dict[str, Scheme]:
    """Definitions to start from."""
    return {name: Scheme.model_validate(each) for name, each in PRESETS.items()}


@router.get("/schemes/{scheme_id}")
def get_scheme(actor: Caller, scheme_id: int) -> SchemeView:
    return schemes.get_scheme(actor, scheme_id)


@router.post("/schemes/{scheme_id}/versions", status_code=201)
def create_scheme_version(actor: Creator, scheme_id: int, body: SchemeData) -> SchemeView:
    return schemes.create_scheme(actor, body, scheme_id)
