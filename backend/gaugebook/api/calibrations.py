from functools import partial

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator, Editor, Mover
from gaugebook.api.description import SPREADSHEETS
from gaugebook.api.exporting import TableQuery, evaluation_file
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing, patch_of
from gaugebook.formats.record import STAGE_NAMES, Runs
from gaugebook.lab.calibrations import operations, review
from gaugebook.lab.calibrations.schemas import (
    Approval,
    BatchApproval,
    CalibrationData,
    CalibrationQuery,
    CalibrationSummary,
    CalibrationView,
    CertificateBasis,
    NewCalibration,
)
from gaugebook.lab.certificates.operations import request_preview
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.views import Reason

router = APIRouter(prefix="/calibrations", tags=["Calibrations"])


class CalibrationPatch(patch_of(CalibrationData)):  # type: ignore[misc]
    pass


@router.get("")
def list_calibrations(
    request: Request, actor: Caller, query: Filters[CalibrationQuery]
) -> Listing[CalibrationSummary]:
    return listing(request, query, partial(operations.list_calibrations, actor))


@router.post("", status_code=201)
def create_calibration(actor: Creator, body: NewCalibration) -> CalibrationView:
    """A draft is kept even if its inputs are wrong; `problems` says where. Otherwise `job` evaluates it."""
    return operations.create_calibration(actor, body)


@router.post("/approve")
def approve_calibrations(actor: Creator, body: BatchApproval) -> Listing[CalibrationView]:
    """Sign several with one password: all of them, or none."""
    return Listing(items=review.approve_all(actor, body), next=None)


@router.get("/{calibration_id}")
def get_calibration(actor: Caller, calibration_id: int) -> CalibrationView:
    return operations.get_calibration(actor, calibration_id)


@router.patch("/{calibration_id}")
def update_calibration(actor: Editor, calibration_id: int, body: CalibrationPatch) -> CalibrationView:
    return operations.update_calibration(actor, calibration_id, body.changes)


@router.get("/{calibration_id}/result")
def get_calibration_result(actor: Caller, calibration_id: int) -> Runs:
    return operations.get_result(actor, calibration_id)


@router.get("/{calibration_id}/export", **file_route(*SPREADSHEETS))
def export_calibration_result(actor: Caller, calibration_id: int, query: Filters[TableQuery]) -> Response:
    """Its results, one of its tables, or its budgets, unrounded."""
    runs = {
        STAGE_NAMES[run.stage]: run.evaluation for run in operations.get_result(actor, calibration_id).runs
    }
    return download(evaluation_file(f"Calibration {calibration_id}", runs, query))


@router.post("/{calibration_id}/repeat", status_code=201)
def repeat_calibration(actor: Creator, calibration_id: int) -> CalibrationView:
    """A new draft with this one's items, settings, points and references, and none of its readings."""
    return operations.repeat_calibration(actor, calibration_id)


@router.post("/{calibration_id}/as-left")
def start_run_as_left(actor: Mover, calibration_id: int) -> CalibrationView:
    """Start `inputs_after_adjustment` from the first run's settings."""
    return operations.start_run_as_left(actor, calibration_id)


@router.post("/{calibration_id}/evaluate", status_code=202)
def evaluate_calibration(actor: Creator, calibration_id: int) -> CalibrationView:
    return operations.request_evaluation(actor, calibration_id)


@router.post("/{calibration_id}/preview", status_code=202)
def preview_certificate(actor: Creator, calibration_id: int, body: CertificateBasis | None = None) -> JobView:
    """When the job is done, `/jobs/{id}/pdf` has the preview."""
    return request_preview(actor, calibration_id, (body or CertificateBasis()).basis)


@router.post("/{calibration_id}/submit")
def submit_calibration(actor: Mover, calibration_id: int) -> CalibrationView:
    return review.submit(actor, calibration_id)


@router.post("/{calibration_id}/send-back")
def send_back_calibration(actor: Mover, calibration_id: int, body: Reason) -> CalibrationView:
    return review.send_back(actor, calibration_id, body)


@router.post("/{calibration_id}/approve", status_code=202)
def approve_calibration(actor: Mover, calibration_id: int, body: Approval) -> CalibrationView:
    """Sign it, and issue its certificate. `job` renders the PDF."""
    return review.approve(actor, calibration_id, body)


@router.post("/{calibration_id}/withdraw")
def withdraw_calibration(actor: Mover, calibration_id: int, body: Reason) -> CalibrationView:
    return review.withdraw(actor, calibration_id, body)
