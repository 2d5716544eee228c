from collections.abc import Mapping
from typing import Any

from sqlalchemy import func, select

from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.equipment.schemas import (
    AttachmentData,
    AttachmentView,
    EquipmentData,
    EquipmentQuery,
    EquipmentView,
    NewEquipment,
)
from gaugebook.lab.equipment.tables import Attachment, Equipment
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.paging import has_text
from gaugebook.lab.permissions import Permission
from gaugebook.lab.schemes.operations import levels_of
from gaugebook.lab.views import as_views, assign, revised, view_with
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.methods.fields import gaps, quantities_in
from gaugebook.methods.problems import InvalidInputError, validate

_DEEPEST_NESTING = 8
ONLY_AN_APPROVER = "of a standard in use can be lengthened only by an approver, under “Drift and interval”"


def list_equipment(actor: Actor, query: EquipmentQuery) -> Page[EquipmentView]:
    with actor.reading(Permission.READ_OWN) as work:
        return page_of_rows(work, Equipment, query, lambda rows: [view_of(work, row) for row in rows])


def get_equipment(actor: Actor, equipment_id: int) -> EquipmentView:
    with actor.reading(Permission.READ_OWN) as work:
        return view_of(work, work.get(Equipment, equipment_id))


def list_parts(actor: Actor, equipment_id: int) -> list[EquipmentView]:
    return list_equipment(actor, EquipmentQuery(parent_id=equipment_id, sort="id", limit=500)).items


def create_equipment(actor: Actor, data: NewEquipment) -> EquipmentView:
    with actor.changing(Permission.RECORD, "equipment.create") as work:
        return view_of(work, add_equipment(work, data))


def add_equipment(work: Work, data: NewEquipment) -> Equipment:
    if data.kind not in equipment_kinds():
        raise InvalidInputError.at("kind", f"must be one of {', '.join(equipment_kinds())}")
    equipment = Equipment(kind=data.kind, status="in-service")
    assign(equipment, _checked(work, equipment, data))
    return work.add(equipment)


def update_equipment(actor: Actor, equipment_id: int, changes: Mapping[str, Any]) -> EquipmentView:
    with actor.changing(Permission.RECORD, "equipment.update") as work:
        equipment = work.revise(Equipment, equipment_id)
        former_set = [equipment.parent] if equipment.parent else []
        data = revised(EquipmentData, equipment, changes)
        if equipment.calibrated_on and not work.user.may(Permission.APPROVE):
            if equipment.customer_id is None and is_longer(equipment.interval_months, data.interval_months):
                raise InvalidInputError.at("interval_months", ONLY_AN_APPROVER)
            if equipment.customer_id and data.customer_id is None:
                raise InvalidInputError.at(
                    "customer_id", "of a calibrated item can be cleared only by an approver"
                )
        assign(equipment, _checked(work, equipment, data))
        work.session.flush()
        work.session.refresh(equipment)
        reschedule(work, equipment, *former_set)
        return view_of(work, equipment)


def is_longer(before: int | None, after: int | None) -> bool:
    """A longer interval, or none, would make an overdue standard valid, also for work already done."""
    return before is not None and (after is None or after > before)


def list_attachments(actor: Actor, equipment_id: int, query: Query) -> Page[AttachmentView]:
    with actor.reading() as work:
        own = Attachment.equipment_id == work.get(Equipment, equipment_id).id
        return page_of_rows(work, Attachment, query, as_views(AttachmentView), own)


def attach(actor: Actor, equipment_id: int, data: AttachmentData) -> AttachmentView:
    with actor.changing(Permission.RECORD, "equipment.attach") as work:
        attachment = Attachment(
            equipment_id=work.get(Equipment, equipment_id).id,
            name=data.file.name,
            description=data.description,
            size=len(data.file.content),
            sha256=store.store(work, data.file.content),
            created_at=work.now,
        )
        return AttachmentView.model_validate(work.add(attachment))


def get_attachment_file(actor: Actor, attachment_id: int) -> Download:
    with actor.reading() as work:
        attachment = work.get(Attachment, attachment_id)
        return Download(attachment.name, store.load(work, attachment.sha256))


def _checked(work: Work, equipment: Equipment, data: EquipmentData) -> dict[str, Any]:
    properties = validate(equipment_kinds()[equipment.kind].properties, data.properties, "properties")
    for path, _, quantity in quantities_in(properties, "properties"):
        if quantity.components is not None:
            raise InvalidInputError.at(path, "has components, which only a stored result has")
    if data.customer_id is not None:
        work.named_by("customer_id", Customer, data.customer_id)
    if data.level and data.level not in levels_of(work):
        raise InvalidInputError.at("level", "is in no hierarchy scheme")
    if data.parent_id is not None:
        parent = work.named_by("parent_id", Equipment, data.parent_id)
        if equipment in (parent, *parent.ancestors()):
            raise InvalidInputError.at("parent_id", "would make it a part of itself")
        if len(parent.ancestors()) >= _DEEPEST_NESTING:
            raise InvalidInputError.at("parent_id", f"parts nest at most {_DEEPEST_NESTING} deep")
    asset_number = data.asset_number or equipment.asset_number or _next_asset_number(work)
    if (holder := _holder_of(work, asset_number)) and holder is not equipment:
        raise InvalidInputError.at("asset_number", f"already belongs to “{holder.name}”")
    stored = {name: value for name, value in properties.model_dump(exclude_none=True).items() if value != ""}
    return dict(data) | {"asset_number": asset_number, "properties": stored}


def _holder_of(work: Work, asset_number: str) -> Equipment | None:
    holders = select(Equipment).where(has_text(work, Equipment, "asset_number", asset_number))
    return work.session.scalar(holders)


def _next_asset_number(work: Work) -> str:
    number = (work.session.scalar(select(func.max(Equipment.id))) or 0) + 1
    while _holder_of(work, f"EQ-{number:04d}"):
        number += 1
    return f"EQ-{number:04d}"


def view_of(work: Work, row: Equipment) -> EquipmentView:
    internal = {} if work.only_customer is None else {"notes": "", "location": ""}
    missing = gaps(equipment_kinds()[row.kind].properties, row.properties)
    return view_with(
        EquipmentView, row, data_sheet_gaps=missing, validity=row.validity(work.today), **internal
    )
