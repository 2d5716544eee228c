"""Fills one field of a worksheet with a piece of equipment: its properties, certificates and past."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from gaugebook.lab.calibrations.past import past_events, past_trends, past_values
from gaugebook.lab.database import fingerprint
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.pinning import Pins
from gaugebook.lab.traceability.standing import result_in_force
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.about import FromRegister
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.methods.fields import Entry, fields_of
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.sources import influence_of
from gaugebook.methods.statements import Statement
from gaugebook.metrology.influence import Influence


@dataclass
class Filling:
    equipment: Equipment
    result: CertifiedResult | None = None
    supplements: list[CertifiedResult] = field(default_factory=list)
    influences: list[Influence] = field(default_factory=list)
    values: dict[str, Any] | None = None
    """None if it has no certificate to fill it from."""


def fill(
    work: Work,
    entry: Entry,
    slot: FromRegister,
    day: datetime.date,
    last_day: datetime.date,
    matching: Mapping[str, Any],
    pins: Pins,
) -> Filling:
    filling = Filling(_equipment(work, entry.value, slot))
    equipment, models = filling.equipment, entry.spec.models
    model: type[BaseModel] | None = next(iter(models), None)
    if slot.role == "reference":
        by_kind = {each.kind_name(): each for each in models if issubclass(each, Statement)}
        filling.result = result_in_force(work, equipment, day, by_kind, matching, pins)
        if model and filling.result is None:
            return filling
        model = by_kind.get(filling.result.kind, model) if filling.result else model
    found = (result_in_force(work, equipment, day, [kind], matching, pins) for kind in slot.supplements)
    filling.supplements = [result for result in found if result]
    if model is None:
        filling.values = {}
        return filling

    known = {
        **_properties(filling),
        "equipment_kind": equipment.kind,
        "asset_number": equipment.asset_number,
        "register_id": equipment.id,
    }
    results = [*filling.supplements, *([filling.result] if filling.result else [])]
    if slot.role == "item" and issubclass(model, Statement) and not results:
        return filling
    for stored in (result.stored for result in results):
        if (nominal := stored.values.get("nominal_value")) and nominal != known.get("nominal_value", nominal):
            raise InvalidInputError.at(
                "", "has another nominal value in the register than on its certificate"
            )
        known |= stored.values | {"kind": stored.kind}
        filling.influences += stored.influences
    if "events" in model.model_fields:
        known["events"] = past_events(work, equipment, day, last_day)
    if "history" in model.model_fields and results:
        known["history"] = past_values(work, equipment, results[-1], day)
    if "trends" in model.model_fields:
        known["trends"] = past_trends(work, equipment, day)
    filling.values = {name: known[name] for name in model.model_fields if name in known}
    return filling


def _equipment(work: Work, given: Any, slot: FromRegister) -> Equipment:
    if (
        not isinstance(given, dict)
        or given.keys() != {"equipment_id"}
        or type(given["equipment_id"]) is not int
    ):
        raise InvalidInputError.at("", 'must name equipment in the register, as {"equipment_id": 7}')
    equipment = work.named_by("", Equipment, given["equipment_id"])
    if slot.kinds and equipment.kind not in slot.kinds:
        wanted = ", ".join(equipment_kinds()[kind].title.lower() for kind in slot.kinds)
        raise InvalidInputError.at("", f"{equipment.label} is not of a kind that fits here ({wanted})")
    return equipment


def _properties(filling: Filling) -> dict[str, Any]:
    """A persistent one is wrong by the same amount in every calibration, until someone enters another."""
    equipment = filling.equipment
    properties = dict(equipment.properties)
    for spec in fields_of(equipment_kinds()[equipment.kind].properties):
        if spec.about.persistent and isinstance(typed := properties.get(spec.name), dict):
            quantity: Quantity = Term.model_validate(typed)
            name = f"equipment/{equipment.id}/{spec.name}/{fingerprint(typed)[:12]}"
            influence = influence_of(
                quantity, name, spec.about.label, common=False, origin=equipment.asset_number
            )
            filling.influences.append(influence)
            properties[spec.name] = {
                "value": quantity.estimate,
                "components": {name: quantity.standard_uncertainty},
            }
    return properties
