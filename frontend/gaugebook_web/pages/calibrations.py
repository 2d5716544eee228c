from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from gaugebook.lab.calibrations import operations
from gaugebook.lab.calibrations.schemas import STATUSES, CalibrationData, CalibrationQuery, CalibrationView
from gaugebook.lab.certificates.operations import get_record
from gaugebook.lab.equipment.operations import get_equipment, list_parts
from gaugebook.lab.equipment.schemas import EquipmentView
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.operations import get_method, list_methods
from gaugebook.methods.fields import fields_of, initial_values
from gaugebook.methods.method import Method
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Visitor

router = APIRouter(prefix="/calibrations")


@router.get("")
def index(visitor: Visitor, query: Annotated[CalibrationQuery, Query()]) -> Response:
    page = operations.list_calibrations(visitor.actor, query)
    return visitor.page("calibrations/list.html", page=page, query=query, statuses=STATUSES)


@router.get("/new")
def new(visitor: Visitor, equipment_id: int | None = None) -> Response:
    visitor.actor.require(Permission.RECORD)
    item = get_equipment(visitor.actor, equipment_id) if equipment_id else None
    members = list_parts(visitor.actor, item.id) if item and item.kind == "set" else []
    offered = []
    for method in sorted(list_methods(visitor.actor), key=lambda method: -len(method.item_kinds)):
        chosen = _chosen_items(method, item, members)
        if method.kind == "calibration" and (item is None or chosen):
            offered.append((method, {"method": method.id, "inputs": initial_values(method.inputs) | chosen}))
    return visitor.page("calibrations/new.html", item=item, offered=offered)


@router.get("/{calibration_id}")
def worksheet(visitor: Visitor, calibration_id: int) -> Response:
    calibration = operations.get_calibration(visitor.actor, calibration_id)
    method = get_method(visitor.actor, calibration.method)
    editable = calibration.status == "draft" and visitor.actor.identity.may(Permission.RECORD)
    setup = {
        "calibration": calibration.model_dump(mode="json"),
        "fields": describe(method.inputs),
        "details": describe(CalibrationData),
        "editable": editable,
    }
    return visitor.page(
        "calibrations/worksheet.html",
        method=method,
        editable=editable,
        setup=setup,
        **_panel(visitor, calibration, ""),
    )


@router.get("/{calibration_id}/panel")
def panel(visitor: Visitor, calibration_id: int, budget: str = "") -> Response:
    """Checks, results and one budget, for the worksheet to put beside the readings."""
    calibration = operations.get_calibration(visitor.actor, calibration_id)
    return visitor.page("calibrations/panel.html", **_panel(visitor, calibration, budget))


def _chosen_items(
    method: Method[Any], item: EquipmentView | None, members: list[EquipmentView]
) -> dict[str, Any]:
    """The inputs that name the item or, where a method takes a table of items, a set's members."""
    for spec in fields_of(method.inputs) if item else ():
        for slot in (spec, *spec.children):
            if slot.register and slot.register.role == "item":
                kinds = slot.register.kinds
                candidates = [item] if slot is spec or not members else members
                fitting = [
                    {"equipment_id": each.id}
                    for each in candidates
                    if each and each.status != "retired" and each.kind in (kinds or [each.kind])
                ]
                if fitting:
                    return {
                        spec.name: fitting[0] if slot is spec else [{slot.name: each} for each in fitting]
                    }
    return {}


def _panel(visitor: Visitor, calibration: CalibrationView, budget: str) -> dict[str, Any]:
    context = {"calibration": calibration, "checks": calibration.checks, "budget": budget}
    if calibration.certificate_id:
        record = get_record(visitor.actor, calibration.certificate_id)
        return context | {"runs": record.runs, "rounding": record.rounding, "signature": record.signature}
    try:
        runs = operations.get_result(visitor.actor, calibration.id).runs
    except ConflictError:
        runs = []
    return context | {"runs": runs, "rounding": visitor.settings.rounding, "signature": None}
