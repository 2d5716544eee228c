"""Writes a planned register, with a few statements for each thousand new items."""

import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gaugebook.lab.customers.schemas import CustomerData
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.database import Base
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.due_dates.tables import DueDate
from gaugebook.lab.equipment.schemas import EquipmentData
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.imports.importer import Entry, add_in_batches
from gaugebook.lab.imports.schemas import PastCalibrationData
from gaugebook.lab.imports.tables import Import, PastCalibration
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.standing import standing_by_history
from gaugebook.lab.views import assign

_BLANK = dict(EquipmentData(name="-"))
_IN_DUE_DATES = {"name", "customer_id", "parent_id", "interval_months"}


@dataclass(eq=False)
class Item(Entry):
    id: int | None = None
    changes: dict[str, Any] = field(default_factory=dict)
    new_owner: str | None = None
    new_parent: "Item | None" = None
    """These two are not stored yet."""
    depth: int = 0
    past: PastCalibrationData | None = None


def write_items(
    work: Work, source: Import, items: Sequence[Item], stored: Collection[Mapping[Any, Any]]
) -> None:
    _add_owners(work, items)
    taken = {each["asset_number"] for each in stored} | {item.values.get("asset_number") for item in items}
    counted = itertools.count(max((each["id"] for each in stored), default=0) + 1)
    free_numbers = (number for count in counted if (number := f"EQ-{count:04d}") not in taken)
    sets = {each["id"] for each in stored if each["kind"] == "set"}
    unsettled: list[Equipment] = []
    new = sorted((item for item in items if item.action == "create"), key=lambda item: item.depth)
    # A whole goes before its parts, which need its id.
    for _, level in itertools.groupby(new, key=lambda item: item.depth):
        added = [(item, _new_equipment(work, item, free_numbers)) for item in level]
        add_in_batches(work, (equipment for _, equipment in added))
        for item, equipment in added:
            item.id = equipment.id
            sets |= {equipment.id} if equipment.kind == "set" else set()
            unsettled += [equipment] if equipment.parent_id in sets and item.past else []
        add_in_batches(work, (row for item, each in added for row in _beside(work, source, item, each, sets)))
    for item in items:
        if item.action == "update":
            unsettled += _update(work, source, item)
    reschedule(work, *unsettled)


def _add_owners(work: Work, items: Sequence[Item]) -> None:
    owners: dict[str, Customer] = {}
    for name in dict.fromkeys(item.new_owner for item in items if item.new_owner):
        owners.setdefault(name.casefold(), Customer(**dict(CustomerData(name=name))))
    add_in_batches(work, owners.values())
    for item in items:
        if item.new_owner:
            item.changes["customer_id"] = owners[item.new_owner.casefold()].id


def _changes(item: Item) -> dict[str, Any]:
    return item.changes | ({"parent_id": item.new_parent.id} if item.new_parent else {})


def _new_equipment(work: Work, item: Item, free_numbers: Iterator[str]) -> Equipment:
    status = item.values.get("status", "in-service")
    equipment = Equipment(**_BLANK | _changes(item), kind=item.values["kind"], status=status)
    equipment.asset_number = equipment.asset_number or next(free_numbers)
    if item.past:
        # With no other history, this is all that `reschedule` would find, in five queries an item.
        equipment.standing, equipment.calibrated_on, equipment.due_on = standing_by_history(
            work, equipment, PastCalibration(**dict(item.past))
        )
    return equipment


def _beside(work: Work, source: Import, item: Item, equipment: Equipment, sets: set[int]) -> Iterator[Base]:
    if item.past:
        yield PastCalibration(**dict(item.past), equipment_id=equipment.id, import_id=source.id)
    if equipment.status != "in-service":
        yield Event(
            equipment_id=equipment.id,
            kind="status",
            date=work.today,
            description=f"As {source.file_name} has it.",
            status=equipment.status,
            recorded_by=work.user.name,
        )
    if equipment.due_on and equipment.status != "retired" and equipment.parent_id not in sets:
        yield DueDate(
            equipment_id=equipment.id,
            customer_id=equipment.customer_id,
            label=equipment.label,
            kind="calibration",
            title="Calibration",
            last_done_on=equipment.calibrated_on,
            due_on=equipment.due_on,
            reminder_shown=False,
        )


def _update(work: Work, source: Import, item: Item) -> list[Equipment]:
    """Gives those whose due dates may have changed."""
    equipment, changes = work.revise(Equipment, item.id or 0), _changes(item)
    left = (
        [work.get(Equipment, equipment.parent_id)] if equipment.parent_id and "parent_id" in changes else []
    )
    assign(equipment, changes)
    if item.past:
        work.session.add(PastCalibration(**dict(item.past), equipment_id=equipment.id, import_id=source.id))
    return [equipment, *left] if item.past or _IN_DUE_DATES & changes.keys() else []
