from functools import partial
from typing import Annotated

from fastapi import APIRouter, Request, Response
from fastapi import Query as FromQuery

from gaugebook.api.caller import Caller, Creator, Mover
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing
from gaugebook.lab.certificates.schemas import CertificateView
from gaugebook.lab.impact import documents, operations
from gaugebook.lab.impact.schemas import (
    AnalysisView,
    Assumption,
    CaseConclusion,
    CaseDecision,
    CaseDocumentRequest,
    CaseQuery,
    CaseSummary,
    CaseView,
    DependentQuery,
    ImpactQuery,
    ImpactView,
    NewAnalysis,
    NewCase,
    ScaleRevision,
)
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query
from gaugebook.lab.traceability import exploring
from gaugebook.lab.traceability.schemas import Exploration, ResultView

router = APIRouter(tags=["Traceability"])

Point = Annotated[
    int, FromQuery(ge=0, le=10_000, description="The index of the point whose shares are wanted.")
]


@router.get("/equipment/{equipment_id}/impact")
def list_dependents(
    request: Request, actor: Caller, equipment_id: int, query: Filters[DependentQuery]
) -> Listing[CertificateView]:
    """Every certificate that rests on this item, at any depth, once."""
    return listing(request, query, partial(operations.list_dependents, actor, equipment_id))


@router.get("/equipment/{equipment_id}/results")
def list_results(
    request: Request, actor: Caller, equipment_id: int, query: Filters[Query]
) -> Listing[ResultView]:
    return listing(request, query, partial(exploring.list_results, actor, equipment_id))


@router.get("/results/{result_id}")
def explore_result(actor: Caller, result_id: int, point: Point = 0) -> Exploration:
    """What it rests on, with each certificate's share of its variance, and what rests on it."""
    return exploring.explore(actor, result_id, point)


@router.post("/results/{result_id}/pdf", status_code=202)
def render_result_traceability(actor: Creator, result_id: int, point: Point = 0) -> JobView:
    return exploring.request_pdf(actor, result_id, point)


@router.post("/analyses", status_code=202)
def start_analysis(actor: Creator, body: NewAnalysis) -> AnalysisView:
    """A what-if, which changes no record."""
    return operations.start_analysis(actor, body)


@router.get("/analyses/{analysis_id}")
def get_analysis(actor: Caller, analysis_id: int) -> AnalysisView:
    return operations.get_analysis(actor, analysis_id)


@router.get("/analyses/{analysis_id}/impacts")
def list_impacts(
    request: Request, actor: Caller, analysis_id: int, query: Filters[ImpactQuery]
) -> Listing[ImpactView]:
    """Worst first."""
    return listing(request, query, partial(operations.list_impacts, actor, analysis_id))


@router.get("/cases")
def list_cases(request: Request, actor: Caller, query: Filters[CaseQuery]) -> Listing[CaseSummary]:
    return listing(request, query, partial(operations.list_cases, actor))


@router.post("/cases", status_code=202)
def open_case(actor: Creator, body: NewCase) -> CaseView:
    return operations.open_case(actor, body)


@router.post("/scale-revisions", status_code=202)
def revise_scale(actor: Creator, body: ScaleRevision) -> CaseView:
    """Open a case for a revision of the mass scale. The laboratory's weights get new values from its date."""
    return operations.revise_scale(actor, body)


@router.get("/cases/{case_id}")
def get_case(actor: Caller, case_id: int) -> CaseView:
    return operations.get_case(actor, case_id)


@router.post("/cases/{case_id}/analyses", status_code=202)
def analyse_case_again(actor: Mover, case_id: int, body: Assumption) -> CaseView:
    return operations.analyse_again(actor, case_id, body)


@router.post("/cases/{case_id}/decisions")
def decide_outcome(actor: Mover, case_id: int, body: CaseDecision) -> CaseView:
    """`amend` prepares the replacement's draft, and `recall` withdraws the certificate."""
    return operations.decide(actor, case_id, body)


@router.post("/cases/{case_id}/close")
def close_case(actor: Mover, case_id: int, body: CaseConclusion) -> CaseView:
    return operations.close_case(actor, case_id, body)


@router.post("/cases/{case_id}/documents", status_code=202)
def render_case_document(actor: Creator, case_id: int, body: CaseDocumentRequest) -> JobView:
    return documents.request_document(actor, case_id, body)


@router.get("/case-documents/{document_id}/pdf", **file_route("application/pdf"))
def get_case_document_pdf(actor: Caller, document_id: int) -> Response:
    return download(documents.get_document(actor, document_id))
