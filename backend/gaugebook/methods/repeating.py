"""What one worksheet hands on to the next: settings, points and references, and nothing that was observed."""

import copy
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from gaugebook.methods.fields import FieldSpec, fields_of, walk
from gaugebook.methods.method import Method
from gaugebook.methods.problems import join
from gaugebook.methods.readings import Point
from gaugebook.metrology.rounding import to_decimal


def without_observations(
    model: type[BaseModel], document: Any, reached: Mapping[str, float], prefix: str = ""
) -> dict[str, Any]:
    """`reached` has the earlier results by name, from which points that were not planned get a set point."""
    if not isinstance(document, dict) or document.get("excluded"):
        return {}
    kept = {}
    for spec in fields_of(model):
        value, path = document.get(spec.name), join(prefix, spec.name)
        if value is None and (earlier := reached.get(join(prefix, spec.about.set_point_of))) is not None:
            value = float(to_decimal(earlier, 2))
        if spec.kind == "group":
            value = without_observations(spec.models[0], value, reached, path)
        elif spec.kind == "table" and isinstance(value, list):
            rows = [
                without_observations(spec.models[0], row, reached, join(path, n))
                for n, row in enumerate(value)
            ]
            value = [row for row in rows if row]
        elif _is_observed(spec, model):
            continue
        if value not in (None, [], {}):
            kept[spec.name] = copy.deepcopy(value)
    return kept


def _is_observed(spec: FieldSpec, holder: type[BaseModel]) -> bool:
    about = spec.about
    if about.planned or about.set_point_of or spec.register:
        return False
    if issubclass(holder, Point) or any(each.about.verbatim for each in fields_of(holder)):
        return True
    in_section = bool(about.section and about.section.observed and not about.choices)
    return spec.kind == "readings" or about.control == "outcome" or about.observed or in_section


def items_in(method: Method[Any], document: dict[str, Any]) -> list[int]:
    slots = (each.value for each in walk(method.inputs, document) if _is_item(each.spec))
    return [each["equipment_id"] for each in slots if isinstance(each, dict) and "equipment_id" in each]


def naming_items(
    method: Method[Any], item: tuple[int, str], members: list[tuple[int, str]]
) -> dict[str, Any]:
    """The inputs that name an item or, where a method takes a table of them, a set's members.

    Each is given by its id and kind. The answer is empty if the method does not calibrate it.
    """
    for spec in fields_of(method.inputs) if method.kind == "calibration" else ():
        for slot in (spec, *spec.children):
            if slot.register and _is_item(slot):
                candidates = [item] if slot is spec or not members else members
                kinds = slot.register.kinds
                fitting = [{"equipment_id": each} for each, kind in candidates if kind in (kinds or [kind])]
                if fitting:
                    return {
                        spec.name: fitting[0] if slot is spec else [{slot.name: each} for each in fitting]
                    }
    return {}


def without_items(method: Method[Any], document: dict[str, Any]) -> dict[str, Any]:
    naming = {spec.name for spec in fields_of(method.inputs) if any(map(_is_item, (spec, *spec.children)))}
    return {name: value for name, value in document.items() if name not in naming}


def _is_item(spec: FieldSpec) -> bool:
    return spec.register is not None and spec.register.role == "item"
