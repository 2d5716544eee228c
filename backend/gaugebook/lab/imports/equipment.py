"""A register. An item that is already there is updated, and a blank cell wipes nothing out."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import select

from gaugebook.lab.equipment.operations import ONLY_AN_APPROVER, is_longer
from gaugebook.lab.equipment.schemas import EquipmentData
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.imports import equipment_rows
from gaugebook.lab.imports.customers import customers_by_name
from gaugebook.lab.imports.equipment_writing import Item, write_items
from gaugebook.lab.imports.fields import ImportField
from gaugebook.lab.imports.importer import Entry, Importer, present
from gaugebook.lab.imports.rows import Row
from gaugebook.lab.imports.schemas import PastCalibrationData
from gaugebook.lab.imports.tables import Import
from gaugebook.lab.laboratory import Work
from gaugebook.lab.permissions import Permission
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.methods.fields import FieldSpec, fields_of

_USUAL_KIND = "measuring-instrument"
_DEEPEST_NESTING = 8
_IDENTIFYING = ("name", "manufacturer", "model", "serial_number")


class EquipmentImporter(Importer):
    title = "Equipment"
    summary = "A row for each item. One with the same asset number is updated."
    most_rows = 50_000
    template = (
        (
            *("Asset number", "Kind", "Name", "Manufacturer", "Model", "Serial number", "Owner", "Part of"),
            *("Location", "Interval / months", "Last calibrated", "Full scale / Pa", "Nominal value / g"),
        ),
        (
            *("VG-001", "diaphragm-gauge", "Process gauge", "Imaginary Instruments", "CD-13", "00417"),
            *("Imaginary Coatings Ltd", None, "Bench 2", 12, "2025-03-31", 1333.22, None),
        ),
        (
            *("W-001", "weight", "Weight, 500 g", "Fictional Weights", "Knob", "A-0082"),
            *(None, None, "Mass room", 24, "2024-11-05", None, 500),
        ),
    )

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        rows = work.session.execute(select(Equipment.__table__).order_by(Equipment.id)).mappings()
        self._stored: dict[int, Mapping[Any, Any]] = {row["id"]: row for row in rows}
        self._by_number = {row["asset_number"].casefold(): row for row in self._stored.values()}
        self._by_number |= {row["asset_number"]: row for row in self._stored.values()}
        self._customers = customers_by_name(work)
        self._owners = {each["id"]: name for name, alike in self._customers.items() for each in alike}
        self._may_approve = work.user.may(Permission.APPROVE)
        self._numbered: dict[str, Item] = {}
        self._unnumbered: list[Item] = []
        self._items: list[Item] = []

    @classmethod
    def fields(cls) -> Iterable[ImportField]:
        return equipment_rows.register_fields()

    def read(self, row: Row) -> None:
        own = equipment_rows.read_own_values(row)
        data = row.validated(EquipmentData, own)
        values = {name: getattr(data, name) for name in own} if data else own
        values |= present(
            kind=row.choice("kind"),
            owner=equipment_rows.read_owner(row),
            parent=row.identifier("parent"),
            status=equipment_rows.read_status(row),
        )
        item = Item(row, values, past=self._past(row))
        self._items.append(item)
        self.entries.append(item)
        if (number := values.get("asset_number")) is None:
            self._unnumbered.append(item)
            return
        stored = self._by_number.get(number) or self._by_number.get(number.casefold())
        number = stored["asset_number"] if stored else number.casefold()
        if (first := self._numbered.setdefault(number, item)) is not item:
            row.fault("asset_number", f"is in row {first.row.number} too")
        self._plan(item, stored)

    def _past(self, row: Row) -> PastCalibrationData | None:
        day, due = row.past_date("calibrated_on", self.today), row.date("valid_until")
        if day is None:
            if due and "calibrated_on" not in row.faulty:
                row.note("A due date is left out, since no date of calibration goes with it")
            return None
        values = {"calibrated_on": day, "valid_until": due}
        return row.validated(
            PastCalibrationData, values | {"issuer": row.text("issuer"), "number": row.identifier("number")}
        )

    def _plan(self, item: Item, stored: Mapping[Any, Any] | None) -> None:
        row, values = item.row, item.values
        if stored and values.setdefault("kind", stored["kind"]) != stored["kind"]:
            row.fault("kind", f"cannot change: {stored['asset_number']} is of the kind {stored['kind']}")
        if "kind" in row.faulty:
            return
        if "kind" not in values:
            values["kind"] = _USUAL_KIND
            row.note("With no kind given, an item becomes a “Measuring instrument of another kind” for good")
        values["properties"] = equipment_rows.read_properties(
            row, values["kind"], stored["properties"] if stored else {}
        )
        item.changes = {name: value for name, value in values.items() if name in EquipmentData.model_fields}
        if item.past:
            self._plan_past(item, item.past, stored)
        if "owner" in values and values["owner"].casefold() != self._owners.get(
            stored and stored["customer_id"]
        ):
            self._plan_owner(item)
        if stored:
            item.id = stored["id"]
            item.changes = {
                name: value
                for name, value in item.changes.items()
                if value != stored[name] and name != "asset_number"
            }
            months = item.changes.get("interval_months", stored["interval_months"])
            is_standard = stored["customer_id"] is None and stored["calibrated_on"]
            if is_standard and is_longer(stored["interval_months"], months) and not self._may_approve:
                row.fault("interval_months", ONLY_AN_APPROVER)
            if values.get("status", stored["status"]) != stored["status"]:
                row.note("The status of an item that is in the register stays: record an event to change it")

    def _plan_past(self, item: Item, past: PastCalibrationData, stored: Mapping[Any, Any] | None) -> None:
        item.values |= past.model_dump(exclude_defaults=True)
        # A set's dates are those of its members.
        known = stored and stored["calibrated_on"]
        if item.values["kind"] == "set" or (known and known >= past.calibrated_on):
            if stored and past.valid_until not in (None, stored["due_on"]):
                item.row.note(
                    "A due date is left out, since its calibration is not newer than the register's"
                )
            item.past = None

    def _plan_owner(self, item: Item) -> None:
        alike = self._customers.get(item.values["owner"].casefold(), [])
        if len(alike) > 1:
            item.row.fault("owner", "is the name of several customers: rename one of them")
        elif alike:
            item.changes["customer_id"] = alike[0]["id"]
        else:
            item.new_owner = item.values["owner"]
            item.row.note(f"“{item.new_owner}” is added as a customer")

    def settle(self) -> None:
        self._match_unnumbered()
        by_id = {item.id: item for item in self._items if item.id}
        for item in self._items:
            if number := item.values.get("parent"):
                self._plan_parent(item, number)
        for item in self._items:
            self._require_shallow(item, by_id)
            if item.id:
                item.action = (
                    "update" if item.changes or item.new_owner or item.new_parent or item.past else "keep"
                )

    def _match_unnumbered(self) -> None:
        """The nth of several rows that are alike is the nth such item, so a second run adds none."""
        claimed = {item.id for item in self._numbered.values()}
        waiting = defaultdict[tuple[str, ...], deque[Mapping[Any, Any]]](deque)
        for stored in self._stored.values() if self._unnumbered else ():
            if stored["id"] not in claimed:
                waiting[_identity(stored, self._owners.get(stored["customer_id"], ""))].append(stored)
        seen: dict[str, int] = {}
        for item in self._unnumbered:
            number = item.row.number
            if (
                "serial_number" in item.values
                and (first := seen.setdefault(repr(item.row.cells), number)) != number
            ):
                item.row.fault("serial_number", f"repeats row {first}")
            alike = waiting[_identity(item.values, item.values.get("owner", ""))]
            self._plan(item, alike.popleft() if alike else None)

    def _plan_parent(self, item: Item, number: str) -> None:
        if stored := self._by_number.get(number) or self._by_number.get(number.casefold()):
            if item.id is None or self._stored[item.id]["parent_id"] != stored["id"]:
                item.changes["parent_id"] = stored["id"]
        elif parent := self._numbered.get(number.casefold()):
            item.new_parent = parent
        else:
            item.row.fault(
                "parent", f"no item in the register or in this file has the asset number “{number}”"
            )

    def _require_shallow(self, item: Item, by_id: Mapping[int, Item]) -> None:
        def parent_of(part: Item | int) -> Item | int | None:
            if isinstance(part, Item) and part.new_parent:
                return part.new_parent
            own_id, changes = (part.id, part.changes) if isinstance(part, Item) else (part, {})
            parent_id: int | None = changes.get("parent_id") or (own_id and self._stored[own_id]["parent_id"])
            return by_id.get(parent_id, parent_id) if parent_id else None

        above = parent_of(item) if "parent" in item.values else None
        while above is not None:
            item.depth += 1
            if above is item or item.depth > _DEEPEST_NESTING:
                cause = "would make it a part of itself" if above is item else "parts nest at most 8 deep"
                return item.row.fault("parent", cause)
            above = parent_of(above)

    def declared(self, entry: Entry) -> tuple[dict[str, Any], Iterable[FieldSpec]]:
        return entry.values["properties"], fields_of(equipment_kinds()[entry.values["kind"]].properties)

    def write(self, work: Work, source: Import) -> None:
        write_items(work, source, self._items, self._stored.values())


def _identity(values: Mapping[Any, Any], owner: str) -> tuple[str, ...]:
    return tuple(text.casefold() for text in (*(values.get(name, "") for name in _IDENTIFYING), owner))
