"""A calibration as pages and the API show it."""

from typing import Any

from gaugebook.lab.calibrations.assessment import Assessment, assess
from gaugebook.lab.calibrations.resolving import Resolution
from gaugebook.lab.calibrations.schemas import CalibrationSummary, CalibrationView, EquipmentUse, Outcome
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.jobs.queue import latest_job
from gaugebook.lab.laboratory import Work
from gaugebook.lab.orders.progress import item_behind
from gaugebook.lab.procedures.lookup import is_installed
from gaugebook.lab.traceability.standing import due_date
from gaugebook.lab.views import view_with
from gaugebook.methods.absent import not_installed


def summary_of(calibration: Calibration) -> CalibrationSummary:
    return view_with(CalibrationSummary, calibration, **_names(calibration))


def view_of(work: Work, calibration: Calibration, assessment: Assessment | None = None) -> CalibrationView:
    ordered = item_behind(work, calibration)
    view = view_with(
        CalibrationView, calibration, **_names(calibration), order_id=ordered and ordered.order_id
    )
    if calibration.certificate:
        # Frozen: what the register says today no longer matters.
        outcome = Outcome.model_validate(calibration.outcome)
        job = latest_job(work, "certificate", calibration.certificate.id)
        return view.model_copy(
            update={
                "result_state": "current",
                "checks": outcome.checks,
                "equipment": outcome.equipment,
                "job": job,
            }
        )
    if not is_installed(work, calibration.method):
        problems = not_installed(calibration.method).problems
        return view.model_copy(update={"result_state": "incomplete", "problems": problems})
    assessment = assessment or assess(work, calibration)
    job = latest_job(work, "evaluation", calibration.id)
    if assessment.resolution.problems or (assessment.is_evaluated and assessment.problems):
        state = "incomplete"
    elif assessment.is_evaluated:
        state = "current"
    else:
        state = {
            "queued": "evaluating",
            "running": "evaluating",
            "failed": "failed",
            "cancelled": "failed",
        }.get(job.status if job else "", "stale")
    return view.model_copy(
        update={
            "result_state": state,
            "problems": assessment.problems,
            "checks": assessment.checks,
            "equipment": equipment_uses(work, assessment.resolution),
            "job": job,
        }
    )


def equipment_uses(work: Work, resolution: Resolution) -> list[EquipmentUse]:
    return [
        EquipmentUse.model_validate(
            {
                "path": f"{use.run}.{use.path}",
                "role": use.role,
                "equipment_id": use.equipment.id,
                "label": use.equipment.label,
                "result_id": use.result and use.result.id,
                "statement_kind": use.result and use.result.kind,
                "certificate_number": use.result and use.result.number,
                "due_on": use.result and due_date(work, use.result),
            }
        )
        for use in resolution.uses
    ]


def _names(calibration: Calibration) -> dict[str, Any]:
    return {
        "certificate_id": calibration.certificate and calibration.certificate.id,
        "certificate_number": calibration.certificate and calibration.certificate.number,
    }
