from typing import Annotated, Any

from fastapi import APIRouter, Response
from fastapi import Query as FromQuery

from gaugebook.formats.presentation import property_text
from gaugebook.lab.equipment import history, operations
from gaugebook.lab.equipment.schemas import AttachmentData, EquipmentData, EquipmentQuery, EventData
from gaugebook.lab.equipment.weight_sets import WeightSetData
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.operations import list_methods
from gaugebook.lab.views import Query
from gaugebook.methods.catalogue import equipment_kinds, events_for
from gaugebook.methods.fields import fields_of
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Visitor

router = APIRouter(prefix="/equipment")


@router.get("")
def register(visitor: Visitor, query: Annotated[EquipmentQuery, FromQuery()]) -> Response:
    return visitor.page(
        "equipment/list.html", page=operations.list_equipment(visitor.actor, query), query=query
    )


@router.get("/new")
def new(
    visitor: Visitor, kind: str = "", customer_id: int | None = None, parent_id: int | None = None
) -> Response:
    visitor.actor.require(Permission.RECORD)
    if kind == "weight-set":
        form = {
            "fields": describe(WeightSetData, section="Class and range"),
            "values": {"customer_id": customer_id},
            "url": "/weight-sets",
            "then": "/equipment/{id}",
            "submit": "Register",
        }
        return visitor.page(
            "form.html", heading="Register: Set of weights", back=("/equipment", "Equipment"), form=form
        )
    if kind not in equipment_kinds():
        return visitor.page("equipment/kinds.html")
    values = {"kind": kind, "customer_id": customer_id, "parent_id": parent_id}
    form = {
        "fields": _fields(kind),
        "values": values,
        "url": "/equipment",
        "then": "/equipment/{id}",
        "submit": "Register",
    }
    heading = f"Register: {equipment_kinds()[kind].title}"
    return visitor.page("form.html", heading=heading, back=("/equipment", "Equipment"), form=form)


@router.get("/{equipment_id}")
def detail(visitor: Visitor, equipment_id: int) -> Response:
    actor = visitor.actor
    item = operations.get_equipment(actor, equipment_id)
    parts = operations.list_parts(actor, item.id)
    properties = equipment_kinds()[item.kind].properties.model_validate(item.properties)
    return visitor.page(
        "equipment/detail.html",
        item=item,
        properties=[
            (spec.about.label, property_text(spec.about, value))
            for spec in fields_of(type(properties))
            if (value := getattr(properties, spec.name)) not in (None, "", []) and value is not False
        ],
        parent=item.parent_id and operations.get_equipment(actor, item.parent_id),
        parts=parts,
        timeline=history.get_history(actor, item.id, Query(limit=500)).items,
        trends=history.get_trends(actor, item.id),
        attachments=operations.list_attachments(actor, item.id, Query(limit=500)).items,
        can_be_calibrated=any(
            method.calibrates(each.kind) for method in list_methods(actor) for each in (item, *parts)
        ),
        event_fields=_event_fields(item.kind),
        attachment_fields=describe(AttachmentData),
        today=visitor.today.isoformat(),
    )


@router.get("/{equipment_id}/edit")
def edit(visitor: Visitor, equipment_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    item = operations.get_equipment(visitor.actor, equipment_id)
    address = f"/equipment/{item.id}"
    values = item.model_dump(mode="json", include=set(EquipmentData.model_fields))
    form = {
        "fields": _fields(item.kind),
        "values": values,
        "method": "PATCH",
        "url": address,
        "then": address,
    }
    return visitor.page(
        "form.html", heading=f"Edit {item.asset_number}", back=(address, item.name), form=form
    )


def _fields(kind: str) -> list[dict[str, Any]]:
    common = describe(EquipmentData, section="Identity")
    identity = [field for field in common if field["section"] == "Identity"]
    own = describe(equipment_kinds()[kind].properties, "properties", "Properties")
    first = [field for field in own if not field["folded"]]
    return [*identity, *first, *common[len(identity) :], *(field for field in own if field["folded"])]


def _event_fields(kind: str) -> list[dict[str, Any]]:
    own = events_for(kind)
    what, date, *rest = describe(EventData)
    what["choices"] = [*((name, details.title) for name, details in own.items()), *what["choices"]]
    detailed = [
        field | {"shownFor": {"kind": [name]}}
        for name, details in own.items()
        for field in describe(details, "details")
    ]
    return [what, date, *detailed, *rest]
