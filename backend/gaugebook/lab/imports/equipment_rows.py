"""One row of a register, as values."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from gaugebook.formats.tables.units import spelled_unit
from gaugebook.lab.customers.schemas import CustomerData
from gaugebook.lab.equipment.schemas import STATUSES
from gaugebook.lab.imports.declared import PARTS, UNCERTAINTY_FIELDS, declared_fields, read_declared
from gaugebook.lab.imports.fields import ImportField
from gaugebook.lab.imports.importer import present
from gaugebook.lab.imports.rows import Row
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.methods.fields import fields_of, quantities_in
from gaugebook.methods.problems import InvalidInputError, validate

ASSET_NUMBER = ImportField(
    "asset_number",
    "Asset number",
    "asset,asset id,asset tag,inventory number,equipment number,equipment id,gauge id,gage id,id,id number,"
    "tag,inventarnummer,prüfmittelnummer",
)
SERIAL_NUMBER = ImportField("serial_number", "Serial number", "serial,s/n,ser. number,seriennummer")
DUE = "due,due date,due on,next calibration,next due,calibration due,cal due,next cal,expiry date,fällig"
ISSUER = "calibrated by,laboratory,calibration laboratory,lab,provider"
CERTIFICATE = "certificate,cert number,cert,report number,kalibrierschein"
_STATUS_WORDS = {"active": "in-service", "inuse": "in-service", "inactive": "out-of-service"}
_STATUS_WORDS |= {"scrapped": "retired", "disposed": "retired"}


def register_fields() -> Iterator[ImportField]:
    yield ASSET_NUMBER
    kinds = {kind.id: kind.title for kind in equipment_kinds().values()}
    yield ImportField("kind", "Kind", "kind of equipment", choices=kinds)
    names = "description,designation,equipment name,instrument name,equipment,instrument,item,bezeichnung"
    yield ImportField("name", "Name", names, required=True)
    yield ImportField("manufacturer", "Manufacturer", "maker,make,brand,mfr,mfg,hersteller")
    yield ImportField("model", "Model", "model number,modell,type,typ")
    yield SERIAL_NUMBER
    yield ImportField("firmware", "Firmware", "software and firmware,software")
    yield ImportField("owner", "Owner", "customer,customer name,client,kunde")
    yield ImportField("parent", "Part of", "parent asset number,parent asset")
    yield ImportField("location", "Location", "room,standort")
    intervals = "calibration interval,cal interval,calibration interval in months,intervall"
    yield ImportField("interval_months", "Interval", intervals, holds="number")
    yield ImportField("status", "Status", choices=STATUSES)
    last = "last calibration,last calibration date,calibration date,date of calibration,last cal,cal date"
    yield ImportField("calibrated_on", "Last calibrated", last, holds="date")
    yield ImportField("valid_until", "Due", DUE, holds="date")
    yield ImportField("issuer", "Issued by", ISSUER)
    yield ImportField("number", "Certificate number", CERTIFICATE)
    yield ImportField("acceptance_criteria", "Acceptance criteria", "tolerance")
    yield ImportField("notes", "Notes", "note,remarks,comments,comment,bemerkung")
    yield ImportField("further_properties", "Further properties", is_common=False)
    yield from _property_fields().values()


@cache
def _property_fields() -> dict[str, ImportField]:
    specs = (spec for kind in equipment_kinds().values() for spec in fields_of(kind.properties))
    uncertainties = (replace(each, is_common=False) for each in UNCERTAINTY_FIELDS)
    return {each.id: each for each in (*declared_fields(specs), *uncertainties)}


def read_own_values(row: Row) -> dict[str, Any]:
    """Those of EquipmentData."""
    texts = ("name", "manufacturer", "model", "firmware", "location", "acceptance_criteria", "notes")
    return present(
        asset_number=row.identifier("asset_number"),
        **{name: row.text(name) for name in texts if name in row.cells},
        serial_number=row.identifier("serial_number"),
        interval_months=_months(row),
    )


def read_status(row: Row) -> str | None:
    return row.choice("status", None, **_STATUS_WORDS)


def read_owner(row: Row) -> str | None:
    if (name := row.line("owner")) is not None:
        try:
            validate(CustomerData, {"name": name})
        except InvalidInputError as error:
            row.fault("owner", error.problems[0].message)
    return name


def _months(row: Row) -> float | None:
    if (measure := row.measure("interval_months")) is None:
        return None
    count, unit = measure
    if (factor := {"months": 1, "years": 12}.get(spelled_unit(unit or "months"))) is None:
        row.fault("interval_months", f"is in “{unit}”, but must be in months or years")
    elif not (count * factor).is_integer():
        row.fault("interval_months", "must be a whole number of months")
    else:
        return count * factor
    return None


def read_properties(row: Row, kind_id: str, stored: dict[str, Any]) -> dict[str, Any]:
    """The stored ones, with the row's in their place."""
    kind = equipment_kinds()[kind_id]
    specs = fields_of(kind.properties)
    own = {spec.name for spec in specs} | {"unit", *PARTS}
    for name in row.cells:
        if name in _property_fields() and name.partition(".")[0] not in own:
            row.note(f"“{row.label(name)}” is left out, since the kind “{kind.title}” has no such property")
    given = _further_properties(row) | read_declared(row, specs)
    for name, value in list(given.items()):
        # A value without its U does not wipe out the U that is stored with that very value.
        if isinstance(before := stored.get(name), dict) and value == {"value": before.get("value")}:
            del given[name]
    if given.get("unit", stored.get("unit")) != stored.get("unit", given.get("unit")):
        for name in (each for each in stored if isinstance(stored[each], float) and each not in given):
            row.fault("unit", f"would change the meaning of the stored “{row.label(name)}”: give that too")
    if (properties := row.validated(kind.properties, stored | given)) is None:
        return {}
    if any(quantity.components is not None for _, _, quantity in quantities_in(properties)):
        row.fault("further_properties", "has components, which only a stored result has")
    return {name: value for name, value in properties.model_dump(exclude_none=True).items() if value != ""}


def _further_properties(row: Row) -> dict[str, Any]:
    """An export writes here what no column can hold, such as a table."""
    try:
        found = json.loads(row.text("further_properties") or "{}")
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        row.fault("further_properties", "must be a JSON object, as an export writes it")
    return found if isinstance(found, dict) else {}
