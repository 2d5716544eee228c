"""The register and the customers, under headings that an import knows again."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import Text, func, select

from gaugebook.formats.tables.cells import text_of, unambiguous
from gaugebook.formats.tables.writing import MEDIA_TYPES, FileFormat, write_table
from gaugebook.lab.customers.schemas import CustomerQuery
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.imports.declared import PARTS, SCALARS, UNCERTAIN
from gaugebook.lab.imports.planning import vocabulary_of
from gaugebook.lab.laboratory import Actor, Row, Work
from gaugebook.lab.lists import Query, conditions_of
from gaugebook.lab.permissions import Permission
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.methods.fields import fields_of

_Measured = dict[str, tuple[Any, str]]
"""Values with their units, by the id of a field."""


def export_customers(actor: Actor, query: CustomerQuery, file_format: FileFormat) -> Download:
    """All that the query finds, whatever its page."""
    with actor.reading() as work:
        rows = [
            (each.name, each.contact, each.address, each.country) for each in _found(work, Customer, query)
        ]
    return _download("customers", ("Name", "Contact", "Address", "Country"), rows, file_format)


def export_equipment(actor: Actor, query: EquipmentQuery, file_format: FileFormat) -> Download:
    """All that the query finds, whatever its page."""
    with actor.reading(Permission.READ_OWN) as work:
        visible = select(Equipment.id, Equipment.asset_number).where(*conditions_of(work, Equipment, Query()))
        numbers = {row.id: row.asset_number for row in work.session.execute(visible)}
        items = [
            _own_values(each, numbers, is_internal=work.only_customer is None) | dict(_properties(each))
            for each in _found(work, Equipment, query)
        ]
    fields = vocabulary_of("equipment").fields
    units: dict[str, set[str]] = {name: set() for name in _OWN}
    for item in items:
        for name, (_, unit) in item.items():
            units.setdefault(name, set()).add(unit)
    # Kinds can have one property in different units, and then each cell says its own.
    shared = {name: units[name].pop() if len(units[name]) == 1 else "" for name in fields if name in units}
    headings = [fields[name].label + (f" / {unit}" if unit else "") for name, unit in shared.items()]
    rows = [[_cell(*item.get(name, (None, "")), unit) for name, unit in shared.items()] for item in items]
    return _download("equipment", headings, rows, file_format)


_OWN = (
    *("asset_number", "kind", "name", "manufacturer", "model", "serial_number", "firmware", "location"),
    *("interval_months", "status", "calibrated_on", "acceptance_criteria", "notes"),
)


def _own_values(item: Equipment, numbers: Mapping[int, str], *, is_internal: bool) -> _Measured:
    values = {name: getattr(item, name) for name in _OWN if is_internal or name not in ("location", "notes")}
    values |= {
        "owner": item.customer_name,
        "parent": numbers.get(item.parent_id or 0),
        "valid_until": item.due_on,
    }
    return {name: (value, "months" if name == "interval_months" else "") for name, value in values.items()}


def _properties(item: Equipment) -> Iterator[tuple[str, tuple[Any, str]]]:
    further = {}
    for spec in fields_of(equipment_kinds()[item.kind].properties):
        value, unit = item.properties.get(spec.name), spec.about.unit
        if value is None or value == []:
            continue
        if spec.kind in UNCERTAIN and value.keys() <= {"value", "unit", *PARTS}:
            for part in value.keys() - {"unit"}:
                name = spec.name if part == "value" else f"{spec.name}.{part}"
                yield name, (value[part], "" if part == "k" else unit)
        elif spec.kind in SCALARS and spec.kind not in UNCERTAIN:
            yield spec.name, (value, unit)
        else:
            further[spec.name] = value
    if further:
        yield "further_properties", (json.dumps(further, ensure_ascii=False), "")


def _cell(value: Any, unit: str, heading_unit: str) -> object:
    if value is None or unit == heading_unit:
        return value
    return f"{unambiguous(text_of(float(value)))} {unit}"


def _found(work: Work, table: type[Row], query: Query) -> Sequence[Row]:
    columns = table.__table__.columns
    column = columns[query.sort.removeprefix("-")]
    keys = (func.lower(column) if isinstance(column.type, Text) else column, columns["id"])
    order = [(key.desc() if query.sort.startswith("-") else key.asc()).nulls_last() for key in keys]
    return work.session.scalars(
        select(table).where(*conditions_of(work, table, query)).order_by(*order)
    ).all()


def _download(
    name: str, headings: Sequence[str], rows: Sequence[Sequence[object]], file_format: FileFormat
) -> Download:
    return Download(
        f"{name}.{file_format}", write_table(headings, rows, file_format), MEDIA_TYPES[file_format]
    )
