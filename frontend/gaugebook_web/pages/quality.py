"""Control charts, intervals, comparisons and hierarchy schemes."""

from typing import Any

from fastapi import APIRouter, Response

from gaugebook.formats.chain import chain_of_levels
from gaugebook.formats.record import Run
from gaugebook.lab.charts import operations as charts
from gaugebook.lab.charts.schemas import ChartData, ChartPointData, ChartQuery
from gaugebook.lab.comparisons import operations as comparisons
from gaugebook.lab.comparisons.schemas import CertificateColumn, ComparisonData, ComparisonQuery
from gaugebook.lab.equipment.intervals import IntervalDecision, get_evidence
from gaugebook.lab.equipment.operations import get_equipment
from gaugebook.lab.equipment.schemas import Withdrawal
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.operations import list_methods
from gaugebook.lab.schemes import operations as schemes
from gaugebook.lab.schemes.schemas import SchemeData
from gaugebook.methods.fields import fields_of
from gaugebook.methods.general.comparison import ComparisonInputs
from gaugebook.methods.general.control_chart import chart_plot
from gaugebook.methods.hierarchy import Scheme
from gaugebook.methods.hierarchy_presets import PRESETS
from gaugebook.metrology.control import SIGNALS, Baseline
from gaugebook.metrology.notation import write, write_plain
from gaugebook.metrology.rounding import significant, to_decimal, to_place
from gaugebook_web.forms import Described, describe
from gaugebook_web.rendering import Filters, Visitor, method_choices

router = APIRouter()
_MOST_PLOTTED = 200


@router.get("/charts")
def list_charts(visitor: Visitor, query: Filters[ChartQuery]) -> Response:
    return visitor.page("quality/charts.html", page=charts.list_charts(visitor.actor, query), query=query)


@router.get("/charts/new")
def new_chart(visitor: Visitor, equipment_id: int | None = None) -> Response:
    visitor.actor.require(Permission.RECORD)
    values = {"equipment_id": equipment_id}
    return visitor.add_form(
        "New control chart", ("/charts", "Control charts"), describe(ChartData), values=values
    )


@router.get("/charts/{chart_id}")
def chart(visitor: Visitor, chart_id: int) -> Response:
    shown, plot, limits = charts.get_chart(visitor.actor, chart_id), None, {}
    if shown.centre is not None and shown.standard_deviation is not None:
        baseline = Baseline(shown.centre, shown.standard_deviation)
        points = [each for each in shown.points if not each.withdrawal_reason][-_MOST_PLOTTED:]
        plot = chart_plot(
            baseline, [each.value for each in points], [each.signal for each in points], shown.unit
        )
        place = significant(to_decimal(shown.standard_deviation), 2)
        limits = {each: write(to_place(baseline.limit(each), place), shown.unit) for each in range(-3, 4)}
    fields = [
        each | ({"unit": shown.unit, "units": []} if each["name"] == "value" else {})
        for each in describe(ChartPointData)
    ]
    return visitor.page(
        "quality/chart.html", chart=shown, plot=plot, limits=limits, signals=SIGNALS, fields=fields
    )


@router.get("/charts/{chart_id}/points/{point_id}/withdraw")
def withdraw_point(visitor: Visitor, chart_id: int, point_id: int) -> Response:
    visitor.actor.require(Permission.APPROVE)
    shown, address = charts.get_chart(visitor.actor, chart_id), f"/charts/{chart_id}"
    point = charts.point_among(shown.points, point_id)
    return visitor.add_form(
        f"Withdraw the check of {point.date}: {write_plain(point.value, shown.unit)}",
        (address, shown.title),
        describe(Withdrawal),
        url=f"{address}/points/{point_id}/withdraw",
        then=address,
        submit="Withdraw",
    )


@router.get("/equipment/{equipment_id}/interval")
def interval(visitor: Visitor, equipment_id: int) -> Response:
    evidence, item = get_evidence(visitor.actor, equipment_id), get_equipment(visitor.actor, equipment_id)
    return visitor.page(
        "quality/interval.html", item=item, evidence=evidence, fields=describe(IntervalDecision)
    )


@router.get("/comparisons")
def list_comparisons(visitor: Visitor, query: Filters[ComparisonQuery]) -> Response:
    return visitor.page(
        "quality/comparisons.html", page=comparisons.list_comparisons(visitor.actor, query), query=query
    )


@router.get("/comparisons/new")
def new_comparison(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.RECORD)
    values = {"date": str(visitor.today), "inputs": {}}
    return visitor.add_form(
        "New comparison",
        ("/comparisons", "Comparisons"),
        _comparison_fields(),
        values=values,
        submit="Evaluate",
    )


@router.get("/comparisons/{comparison_id}")
def comparison(visitor: Visitor, comparison_id: int) -> Response:
    shown = comparisons.get_comparison(visitor.actor, comparison_id)
    run = Run(stage="as_found_and_left", inputs={}, influences=[], evaluation=shown.evaluation)
    return visitor.page("quality/comparison.html", comparison=shown, runs=[run])


@router.get("/comparisons/{comparison_id}/edit")
def edit_comparison(visitor: Visitor, comparison_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    shown = comparisons.get_comparison(visitor.actor, comparison_id)
    return visitor.edit_form(
        "Edit the comparison", (f"/comparisons/{shown.id}", shown.title), _comparison_fields(), shown
    )


@router.get("/schemes")
def list_schemes(visitor: Visitor, query: Filters[Query]) -> Response:
    return visitor.page(
        "quality/schemes.html", page=schemes.list_schemes(visitor.actor, query), query=query, presets=PRESETS
    )


@router.get("/schemes/new")
def new_scheme(visitor: Visitor, preset: str = "") -> Response:
    visitor.actor.require(Permission.APPROVE)
    return _scheme_form(visitor, "New hierarchy scheme", {"definition": PRESETS.get(preset, {})}, "/schemes")


@router.get("/schemes/{scheme_id}")
def scheme(visitor: Visitor, scheme_id: int) -> Response:
    shown = schemes.get_scheme(visitor.actor, scheme_id)
    return visitor.page("quality/scheme.html", scheme=shown, chain=chain_of_levels(shown.definition))


@router.get("/schemes/{scheme_id}/edit")
def edit_scheme(visitor: Visitor, scheme_id: int) -> Response:
    visitor.actor.require(Permission.APPROVE)
    shown = schemes.get_scheme(visitor.actor, scheme_id)
    values = {"definition": shown.definition.model_dump(mode="json"), "valid_from": str(visitor.today)}
    return _scheme_form(
        visitor, f"{shown.title}, version {shown.version + 1}", values, f"/schemes/{shown.id}/versions"
    )


def _scheme_form(visitor: Visitor, heading: str, values: dict[str, Any], url: str) -> Response:
    title, *definition = describe(Scheme, "definition")
    fields = [title, *describe(SchemeData), *definition]
    methods = method_choices(visitor)
    choices = {"definition.unranked": methods | _reference_fields(visitor), "methods": methods}
    for field in (each for top in fields for each in (top, *top["children"]) if each["name"] in choices):
        field.update(kind="picks", choices=list(choices[field["name"]].items()))
    return visitor.add_form(heading, ("/schemes", "Schemes"), fields, values=values, url=url, submit="Save")


def _comparison_fields() -> list[Described]:
    unit, participants = describe(ComparisonInputs, "inputs")
    participants["children"] += describe(CertificateColumn)
    *particulars, remarks = describe(ComparisonData)
    return [*particulars, unit, remarks, participants]


def _reference_fields(visitor: Visitor) -> dict[str, str]:
    return {
        spec.name: f"On any worksheet: {spec.about.label.lower()}"
        for method in list_methods(visitor.actor)
        for spec in fields_of(method.inputs)
        if any(each.register and each.register.role == "reference" for each in (spec, *spec.children))
    }
