"""Drafts: starting, changing and reading them."""

import uuid
from collections.abc import Mapping
from typing import Any

from sqlalchemy import delete

from gaugebook.formats.record import Runs
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.calibrations.assessment import assess
from gaugebook.lab.calibrations.resolving import Resolution
from gaugebook.lab.calibrations.schemas import (
    STATUSES,
    CalibrationData,
    CalibrationQuery,
    CalibrationSummary,
    CalibrationView,
    NewCalibration,
)
from gaugebook.lab.calibrations.starting import carried_over
from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.calibrations.views import summary_of, view_of
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import is_installed, method_of, newest_of, procedure_behind
from gaugebook.lab.scope.operations import require_authorised
from gaugebook.lab.views import assign, revised
from gaugebook.methods.absent import unknown_method
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.readings import deleted_readings, without_readings

_RUNS = ("inputs", "inputs_after_adjustment")


def list_calibrations(actor: Actor, query: CalibrationQuery) -> Page[CalibrationSummary]:
    with actor.reading() as work:
        return page_of_rows(work, Calibration, query, lambda rows: list(map(summary_of, rows)))


def get_calibration(actor: Actor, calibration_id: int) -> CalibrationView:
    with actor.reading() as work:
        return view_of(work, work.get(Calibration, calibration_id))


def get_method_of(actor: Actor, calibration_id: int) -> tuple[Method[Any], bool]:
    """With whether it is installed. If it is not, it is a stand-in that shows what was typed."""
    with actor.reading() as work:
        calibration = work.get(Calibration, calibration_id)
        if is_installed(work, calibration.method):
            return method_of(work, calibration.method), True
        typed = [calibration.inputs, calibration.inputs_after_adjustment or {}]
        return unknown_method(calibration.method, calibration.method_title, typed), False


def get_result(actor: Actor, calibration_id: int) -> Runs:
    with actor.reading() as work:
        calibration = work.get(Calibration, calibration_id)
        if calibration.certificate:
            return Runs.model_validate(calibration.certificate.record)
        if not is_installed(work, calibration.method) or not assess(work, calibration).is_evaluated:
            raise ConflictError(
                "There is no result for the inputs as they are now. Evaluate the calibration first."
            )
        return Runs.model_validate(calibration.runs)


def create_calibration(actor: Actor, data: NewCalibration) -> CalibrationView:
    with actor.changing(Permission.RECORD, "calibration.create") as work:
        return saved(work, add_calibration(work, data))


def repeat_calibration(actor: Actor, calibration_id: int) -> CalibrationView:
    """A new draft of the same items, with its settings, points and references."""
    with actor.changing(Permission.RECORD, "calibration.create") as work:
        source = work.get(Calibration, calibration_id)
        method = newest_of(work, source.method)
        return saved(
            work, add_calibration(work, NewCalibration(method=method.id, inputs=carried_over(method, source)))
        )


def add_calibration(work: Work, data: NewCalibration) -> Calibration:
    method, procedure = method_of(work, data.method), procedure_behind(work, data.method)
    if procedure and procedure.status != "approved":
        raise InvalidInputError.at(
            "method", f"is a procedure whose status is “{procedure.status}”, not “approved”"
        )
    if method.kind != "calibration":
        raise InvalidInputError.at("method", "is a calculator, which makes no record: use /evaluations")
    calibration = Calibration(
        **_values(work, data),
        method=method.id,
        method_title=method.title,
        uuid=uuid.uuid4().hex,
        status="draft",
        status_reason="",
        title="",
        operator_id=work.get(User, work.user.id or 0).id,
        contributor_ids=[],
    )
    return work.add(calibration)


def update_calibration(actor: Actor, calibration_id: int, changes: Mapping[str, Any]) -> CalibrationView:
    with actor.changing(Permission.RECORD, "calibration.update") as work:
        calibration = work.revise(Calibration, calibration_id)
        require_state(calibration, "changed", "draft")
        data = revised(CalibrationData, calibration, changes)
        model = method_of(work, calibration.method).inputs
        for key in _RUNS:
            if deleted := deleted_readings(model, getattr(calibration, key), getattr(data, key)):
                raise InvalidInputError(deleted).under(key)
        assign(calibration, _values(work, data))
        return saved(work, calibration)


def start_run_as_left(actor: Actor, calibration_id: int) -> CalibrationView:
    """Add a second run, with the settings and references of the first and none of its readings."""
    with actor.changing(Permission.RECORD, "calibration.update") as work:
        calibration = work.revise(Calibration, calibration_id)
        require_state(calibration, "changed", "draft")
        if calibration.inputs_after_adjustment is not None or calibration.as_found_missing:
            raise ConflictError("This calibration already has a run as left.")
        calibration.inputs_after_adjustment = without_readings(
            method_of(work, calibration.method).inputs, calibration.inputs
        )
        return saved(work, calibration)


def request_evaluation(actor: Actor, calibration_id: int) -> CalibrationView:
    """Saving evaluates by itself. This is for a result that a change in the register has made stale."""
    with actor.changing(Permission.RECORD, "calibration.evaluate") as work:
        calibration = work.get(Calibration, calibration_id)
        require_state(calibration, "evaluated", "draft")
        return evaluated(work, calibration)


def require_state(calibration: Calibration, verb: str, *statuses: str) -> None:
    if calibration.status not in statuses:
        raise ConflictError(
            f"This calibration cannot be {verb}: its status is “{STATUSES[calibration.status]}”."
        )


def index_equipment(
    work: Work, calibration: Calibration, resolution: Resolution, *, is_signed: bool = False
) -> None:
    items = resolution.items
    calibration.title = resolution.name_items(lambda item: item.label)
    calibration.customer = items[0].customer if items else None
    work.session.execute(
        delete(CalibrationEquipment).where(CalibrationEquipment.calibration_id == calibration.id)
    )
    for role, equipment, result in dict.fromkeys(
        (use.role, use.equipment, use.result) for use in resolution.uses
    ):
        work.session.add(
            CalibrationEquipment(
                calibration_id=calibration.id,
                role=role,
                equipment=equipment,
                result=result,
                is_signed=is_signed,
            )
        )


def _values(work: Work, data: CalibrationData) -> dict[str, Any]:
    values = {name: getattr(data, name) for name in CalibrationData.model_fields}
    return values | {
        "measurement_start_date": data.measurement_start_date or work.today,
        "inputs": data.inputs or {},
    }


def saved(work: Work, calibration: Calibration) -> CalibrationView:
    require_authorised(work, calibration.method)
    calibration.contributor_ids = work.with_user(calibration.contributor_ids)
    return evaluated(work, calibration)


def evaluated(work: Work, calibration: Calibration) -> CalibrationView:
    assessment = assess(work, calibration)
    index_equipment(work, calibration, assessment.resolution)
    if not assessment.is_evaluated and not assessment.resolution.problems:
        enqueue(work, "evaluation", calibration.id)
    work.session.flush()
    return view_of(work, calibration, assessment)
