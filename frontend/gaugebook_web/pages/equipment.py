from typing import Any

from fastapi import APIRouter, Response

from gaugebook.formats.facts import property_text
from gaugebook.lab.certificates.operations import list_certificates
from gaugebook.lab.certificates.schemas import CertificateQuery
from gaugebook.lab.due_dates.operations import list_due_dates, list_schedules
from gaugebook.lab.due_dates.schemas import DueDateQuery, ScheduleData
from gaugebook.lab.equipment import history, operations
from gaugebook.lab.equipment.labels import LabelRequest
from gaugebook.lab.equipment.schemas import (
    STATUSES,
    AttachmentData,
    EquipmentData,
    EquipmentQuery,
    EventData,
    Withdrawal,
)
from gaugebook.lab.equipment.weight_sets import WeightSetData
from gaugebook.lab.impact.operations import list_cases
from gaugebook.lab.impact.schemas import CaseQuery
from gaugebook.lab.lists import Query
from gaugebook.lab.orders.operations import list_orders
from gaugebook.lab.orders.schemas import OrderQuery
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.operations import list_methods
from gaugebook.lab.schemes.operations import list_levels
from gaugebook.methods.catalogue import equipment_kinds, events_for
from gaugebook.methods.fields import fields_of
from gaugebook_web.disciplines import discipline_of, grouped
from gaugebook_web.forms import describe, offering
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter(prefix="/equipment")


@router.get("")
def register(visitor: Visitor, query: Filters[EquipmentQuery]) -> Response:
    return visitor.page(
        "equipment/list.html",
        page=operations.list_equipment(visitor.actor, query),
        query=query,
        kinds={kind.id: kind.title for kind in equipment_kinds().values()},
        statuses=STATUSES,
        label_fields=describe(LabelRequest),
    )


@router.get("/new")
def new(
    visitor: Visitor, kind: str = "", customer_id: int | None = None, parent_id: int | None = None
) -> Response:
    visitor.actor.require(Permission.RECORD)
    back, values = ("/equipment", "Equipment"), {"customer_id": customer_id}
    if kind == "weight-set":
        fields = describe(WeightSetData, section="Class and range")
        return visitor.add_form(
            "Register: Set of weights", back, fields, values=values, url="/weight-sets", submit="Register"
        )
    if kind not in equipment_kinds():
        fitting = [each for each in equipment_kinds().values() if each.id in kind.split(",")]
        groups = grouped(fitting or equipment_kinds().values(), discipline_of)
        return visitor.page("equipment/kinds.html", groups=groups, offers_sets=not fitting)
    heading, placed = f"Register: {equipment_kinds()[kind].title}", {"kind": kind, "parent_id": parent_id}
    return visitor.add_form(heading, back, _fields(visitor, kind), values=values | placed, submit="Register")


@router.get("/{equipment_id}")
def detail(visitor: Visitor, equipment_id: int) -> Response:
    actor = visitor.actor
    item = operations.get_equipment(actor, equipment_id)
    parts = operations.list_parts(actor, item.id)
    orders = list_orders(actor, OrderQuery(equipment_id=item.id, limit=5))
    if not visitor.may(Permission.READ):
        certificates = list_certificates(
            actor, CertificateQuery(equipment_id=parts[0].id if parts and item.kind == "set" else item.id)
        )
        return visitor.page(
            "portal/equipment.html", item=item, parts=parts, orders=orders, certificates=certificates
        )
    schedules = list_schedules(actor, item.id, Query(limit=500, sort="id")).items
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
        orders=orders,
        schedules=schedules,
        cases=list_cases(actor, CaseQuery(equipment_id=item.id, status="open")).items,
        due={
            each.schedule_id: each.due_on
            for each in list_due_dates(actor, DueDateQuery(equipment_id=item.id)).items
        },
        schedule_fields=describe(ScheduleData)[:-1],
        label_fields=describe(LabelRequest),
        event_fields=_event_fields(item.kind, {each.id: each.title for each in schedules if each.active}),
        attachment_fields=describe(AttachmentData),
    )


@router.get("/{equipment_id}/edit")
def edit(visitor: Visitor, equipment_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    item = operations.get_equipment(visitor.actor, equipment_id)
    return visitor.edit_form(
        f"Edit {item.asset_number}", (f"/equipment/{item.id}", item.name), _fields(visitor, item.kind), item
    )


@router.get("/{equipment_id}/history/{event_id}/withdraw")
def withdraw_event(visitor: Visitor, equipment_id: int, event_id: int) -> Response:
    visitor.actor.require(Permission.APPROVE)
    item, address = operations.get_equipment(visitor.actor, equipment_id), f"/equipment/{equipment_id}"
    event = history.get_event(visitor.actor, equipment_id, event_id)
    return visitor.add_form(
        f"Withdraw “{event.title}” of {event.date}",
        (address, item.name),
        describe(Withdrawal),
        url=f"{address}/history/{event_id}/withdraw",
        then=address,
        submit="Withdraw",
    )


def _fields(visitor: Visitor, kind: str) -> list[dict[str, Any]]:
    levels = list_levels(visitor.actor)
    common = [
        each
        for each in offering(describe(EquipmentData, section="Identity"), levels=levels)
        if levels or each["name"] != "level"
    ]
    identity = [field for field in common if field["section"] == "Identity"]
    own = describe(equipment_kinds()[kind].properties, "properties", "Properties")
    first = [field for field in own if not field["folded"]]
    return [*identity, *first, *common[len(identity) :], *(field for field in own if field["folded"])]


def _event_fields(kind: str, schedules: dict[int, str]) -> list[dict[str, Any]]:
    own = events_for(kind)
    fields = offering(describe(EventData), schedules=schedules)
    what, date, *rest = (each for each in fields if each["name"] != "schedule_id" or len(schedules) > 1)
    what["choices"] = [*((name, details.title) for name, details in own.items()), *what["choices"]]
    detailed = [
        field | {"shownFor": {"kind": [name]}}
        for name, details in own.items()
        for field in describe(details, "details")
    ]
    return [what, date, *detailed, *rest]
