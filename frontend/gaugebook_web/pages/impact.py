from typing import Annotated

from fastapi import APIRouter, Response
from fastapi import Query as FromQuery

from gaugebook.formats.typography import shown_unit
from gaugebook.lab.equipment.history import get_trends
from gaugebook.lab.equipment.operations import get_equipment
from gaugebook.lab.impact import operations
from gaugebook.lab.impact.schemas import (
    CAUSES,
    Assumption,
    CaseConclusion,
    CaseDecision,
    CaseQuery,
    DependentQuery,
    ImpactQuery,
    NewCase,
    ScaleRevision,
)
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import Permission
from gaugebook.lab.traceability import exploring
from gaugebook_web.forms import Described, describe, offering
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()


@router.get("/equipment/{equipment_id}/impact")
def dependents(visitor: Visitor, equipment_id: int, query: Filters[DependentQuery]) -> Response:
    page = operations.list_dependents(visitor.actor, equipment_id, query)
    return visitor.page(
        "impact/dependents.html",
        page=page,
        query=query,
        item=get_equipment(visitor.actor, equipment_id),
        results=exploring.list_results(visitor.actor, equipment_id, Query(limit=20)).items,
        assumption_fields=_assuming(visitor, describe(Assumption), equipment_id),
        case_fields=_assuming(visitor, describe(NewCase), equipment_id),
    )


@router.get("/results/{result_id}")
def explorer(
    visitor: Visitor, result_id: int, point: Annotated[int, FromQuery(ge=0, le=10_000)] = 0
) -> Response:
    return visitor.page("impact/explorer.html", explored=exploring.explore(visitor.actor, result_id, point))


@router.get("/analyses/{analysis_id}")
def what_if(visitor: Visitor, analysis_id: int, query: Filters[ImpactQuery]) -> Response:
    analysis = operations.get_analysis(visitor.actor, analysis_id)
    page = operations.list_impacts(visitor.actor, analysis_id, query)
    item = get_equipment(visitor.actor, analysis.equipment_id) if analysis.equipment_id else None
    return visitor.page(
        "impact/analysis.html", analysis=analysis, item=item, case=None, page=page, query=query
    )


@router.get("/cases")
def cases(visitor: Visitor, query: Filters[CaseQuery]) -> Response:
    return visitor.page(
        "impact/cases.html", page=operations.list_cases(visitor.actor, query), query=query, causes=CAUSES
    )


@router.get("/scale-revisions/new")
def new_scale_revision(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.APPROVE)
    back = ("/cases", "Cases")
    return visitor.add_form(
        "Revise the mass scale", back, describe(ScaleRevision), url="/scale-revisions", submit="Revise"
    )


@router.get("/cases/{case_id}")
def case(visitor: Visitor, case_id: int, query: Filters[ImpactQuery]) -> Response:
    shown = operations.get_case(visitor.actor, case_id)
    outcome, reason, up_to = describe(CaseDecision)
    return visitor.page(
        "impact/case.html",
        case=shown,
        analysis=shown.analysis,
        page=operations.list_impacts(visitor.actor, shown.analysis.id, query),
        query=query,
        assumption_fields=_assuming(visitor, describe(Assumption), shown.equipment_id)
        if shown.equipment_id
        else [],
        decision_fields=[outcome, reason],
        clearing_fields=[up_to, reason | {"help": ""}],
        closing_fields=describe(CaseConclusion),
    )


def _assuming(visitor: Visitor, fields: list[Described], equipment_id: int) -> list[Described]:
    results = exploring.list_results(visitor.actor, equipment_id, Query(limit=100)).items
    usable = {
        each.id: f"{each.number}{', as found' * (each.stage == 'as_found')}: {each.summary}"
        for each in results
        if not each.withdrawn
    }
    latest = max(
        (trend[-1] for trend in get_trends(visitor.actor, equipment_id)),
        key=lambda each: each.date,
        default=None,
    )
    if latest:
        measurand = latest.headline.measurand
        fields[0] |= {
            "unit": shown_unit(measurand),
            "units": [],
            "help": f"{measurand.label}. Negative if too high.",
        }
    return offering(fields, results=usable)
