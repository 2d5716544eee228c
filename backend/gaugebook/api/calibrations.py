from typing import Annotated

from fastapi import APIRouter, Request
from fastapi import Query as FromQuery

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Listing, listing, patch_of
from gaugebook.formats.record import Runs
from gaugebook.lab.calibrations import operations, review
from gaugebook.lab.calibrations.schemas import (
    Approval,
    CalibrationChange,
    CalibrationQuery,
    CalibrationSummary,
    CalibrationView,
    Certifying,
    NewCalibration,
    Reason,
)
from gaugebook.lab.certificates.operations import request_preview
from gaugebook.lab.jobs.schemas import JobView

router = APIRouter(prefix="/calibrations", tags=["Calibrations"])


class CalibrationPatch(patch_of(CalibrationChange)):  # type: ignore[misc]
    pass


@router.get("")
def list_calibrations(
    request: Request, actor: Caller, query: Annotated[CalibrationQuery, FromQuery()]
) -> Listing[CalibrationSummary]:
    return listing(request, operations.list_calibrations(actor, query))


@router.post("", status_code=201)
def create_calibration(actor: Caller, body: NewCalibration) -> CalibrationView:
    """A draft is kept even if its inputs are wrong; `problems` says where. Otherwise `job` evaluates it."""
    return operations.create_calibration(actor, body)


@router.get("/{calibration_id}")
def get_calibration(actor: Caller, calibration_id: int) -> CalibrationView:
    return operations.get_calibration(actor, calibration_id)


@router.patch("/{calibration_id}")
def update_calibration(actor: Caller, calibration_id: int, body: CalibrationPatch) -> CalibrationView:
    return operations.update_calibration(actor, calibration_id, body.changes)


@router.get("/{calibration_id}/result")
def get_result(actor: Caller, calibration_id: int) -> Runs:
    return operations.get_result(actor, calibration_id)


@router.post("/{calibration_id}/as-left")
def start_run_as_left(actor: Caller, calibration_id: int) -> CalibrationView:
    """Start `inputs_after_adjustment` from the first run's settings."""
    return operations.start_run_as_left(actor, calibration_id)


@router.post("/{calibration_id}/evaluate", status_code=202)
def evaluate_calibration(actor: Caller, calibration_id: int) -> CalibrationView:
    return operations.request_evaluation(actor, calibration_id)


@router.post("/{calibration_id}/preview", status_code=202)
def preview_certificate(actor: Caller, calibration_id: int, body: Certifying | None = None) -> JobView:
    """When the job is done, `/jobs/{id}/pdf` has the preview."""
    return request_preview(actor, calibration_id, (body or Certifying()).basis)


@router.post("/{calibration_id}/submit")
def submit_calibration(actor: Caller, calibration_id: int) -> CalibrationView:
    return review.submit(actor, calibration_id)


@router.post("/{calibration_id}/send-back")
def send_back_calibration(actor: Caller, calibration_id: int, body: Reason) -> CalibrationView:
    return review.send_back(actor, calibration_id, body)


@router.post("/{calibration_id}/approve")
def approve_calibration(actor: Caller, calibration_id: int, body: Approval) -> CalibrationView:
    """Sign it, and issue its certificate. `job` renders the PDF."""
    return review.approve(actor, calibration_id, body)


@router.post("/{calibration_id}/withdraw")
def withdraw_calibration(actor: Caller, calibration_id: int, body: Reason) -> CalibrationView:
    return review.withdraw(actor, calibration_id, body)
