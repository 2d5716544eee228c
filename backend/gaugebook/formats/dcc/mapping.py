"""Turns what was read into statements, but only where the file itself says what a quantity is."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from gaugebook.formats.dcc.contents import DccPoint, DccQuantity
from gaugebook.formats.dcc.elements import FIELD, KIND, STATEMENT, Element
from gaugebook.formats.dcc.nodes import every, ref_types, words_at
from gaugebook.formats.dcc.reading import Block, Dcc
from gaugebook.formats.dcc.reals import read_values
from gaugebook.formats.dcc.units import known_unit
from gaugebook.methods.catalogue import statements
from gaugebook.methods.fields import fields_of
from gaugebook.methods.vacuum.gases import GAS_NAMES
from gaugebook.metrology.rounding import to_decimal
from gaugebook.metrology.units import convertible_units

Document = dict[str, Any]

_CONVENTIONAL = ("conventional mass", "konventioneller wägewert")
_TRUE = ("mass", "true mass", "masse")
_VOLUME = re.compile(r"volumen? (at|bei) (t = )?20 °c")
_NOMINAL = re.compile(r"([0-9]{1,6}) ?(mg|g|kg)")


@dataclass(frozen=True)
class Mapped:
    items: list[int]
    forms: list[Document]
    """The same values as each kind of statement that can hold them, the most specific first."""
    sources: list[DccQuantity]


def map_statements(dcc: Dcc) -> list[Mapped]:
    blocks = [block for block in dcc.blocks if block.is_current]
    # Another Gaugebook says itself what may be used later. A notice of unsuitability offers nothing.
    if dcc.is_from_gaugebook:
        return [each for block in blocks for each in _from_gaugebook(block)]
    rules = (_masses, _volumes, _errors)
    return [*(each for block in blocks for rule in rules for each in rule(block)), *_pressure_errors(blocks)]


def _converted(number: str, source: str, target: str, *, difference: bool) -> float:
    """In decimal, so that 306.32 K is 33.17 °C to the last bit."""
    if source == target:
        return float(number)
    given, wanted = known_unit(source), known_unit(target)
    assert given is not None
    assert wanted is not None
    offset = 0 if difference else to_decimal(given.offset) - to_decimal(wanted.offset)
    return float((Decimal(number) * to_decimal(given.scale) + offset) / to_decimal(wanted.scale))


def _stated(point: DccPoint, source: str = "", target: str = "") -> Document:
    """A value with its uncertainty, as a difference. It keeps its unit if the field takes that."""
    kept = source if source in convertible_units(target) else target
    sizes = {"value": point.value, "U": point.U, "u": None if point.U else point.u}
    stated: Document = {
        name: _converted(size, source, kept, difference=True) for name, size in sizes.items() if size
    }
    if point.U and point.k:
        stated["k"] = float(point.k)
    return stated | ({"unit": kept} if kept != target else {})


def _places(quantity: DccQuantity, target: str) -> list[float]:
    return [_converted(each.value or "", quantity.unit, target, difference=False) for each in quantity.points]


def _measures(quantity: DccQuantity, unit: str) -> bool:
    given, wanted = known_unit(quantity.unit), known_unit(unit)
    fits = quantity.unit == unit or bool(given and wanted and given.dimension == wanted.dimension)
    return fits and bool(quantity.points) and all(point.value for point in quantity.points)


def _is_certified(quantity: DccQuantity, unit: str) -> bool:
    return _measures(quantity, unit) and all((point.U and point.k) or point.u for point in quantity.points)


def _the_one(block: Block, fits: Callable[[DccQuantity], bool]) -> DccQuantity | None:
    found = list(filter(fits, block.quantities))
    return found[0] if len(found) == 1 else None


def _basis(quantity: DccQuantity, block: Block) -> str | None:
    name, terms = quantity.name.lower(), set(quantity.ref_types)
    if terms & {"basic_measurementError", "basic_nominalValue", "basic_referenceValue"}:
        return None
    if "basic_measuredValue" not in terms and name not in (*_CONVENTIONAL, *_TRUE):
        return None
    # PTB heads a column of conventional masses just "mass", so the result's name decides.
    if (
        "mass_conventionalMass" in terms
        or name in _CONVENTIONAL
        or block.name.lower().startswith(_CONVENTIONAL)
    ):
        return "conventional"
    return "true" if "mass_mass" in terms or block.name.lower() in _TRUE else None


def _masses(block: Block) -> Iterator[Mapped]:
    for mass in block.quantities:
        if len(mass.points) == 1 and _is_certified(mass, "g") and (basis := _basis(mass, block)):
            form: Document = {
                "kind": "weight-mass",
                "basis": basis,
                "mass": _stated(mass.points[0], mass.unit, "g"),
            }
            nominal = _nominal(block, mass)
            if nominal and (text := _NOMINAL.fullmatch(nominal.text)):
                form["nominal_value"] = _converted(text[1], text[2], "g", difference=True)
            elif nominal and len(nominal.points) == 1 and _measures(nominal, "g"):
                form["nominal_value"] = _places(nominal, "g")[0]
            yield Mapped(
                mass.items, [form], [mass, nominal] if nominal and "nominal_value" in form else [mass]
            )


def _nominal(block: Block, mass: DccQuantity) -> DccQuantity | None:
    return _the_one(
        block,
        lambda each: (
            (each.heading, each.items) == (mass.heading, mass.items)
            and ("basic_nominalValue" in each.ref_types or each.name.lower() in ("nominal value", "nennwert"))
        ),
    )


def _volumes(block: Block) -> Iterator[Mapped]:
    for volume in block.quantities:
        if (
            len(volume.points) == 1
            and _is_certified(volume, "cm³")
            and _VOLUME.fullmatch(volume.name.lower())
        ):
            stated = _stated(volume.points[0], volume.unit, "cm³")
            forms = [
                {"kind": "weight-volume", "measured_volume": stated},
                {"kind": "volume", "volume": stated},
            ]
            yield Mapped(volume.items, forms, [volume])


def _errors(block: Block) -> Iterator[Mapped]:
    shown = _the_one(block, lambda each: "basic_measuredValue" in each.ref_types)
    errors = _the_one(block, lambda each: "basic_measurementError" in each.ref_types)
    if not shown or not errors or len(shown.points) != len(errors.points) or shown.items != errors.items:
        return
    if not (_measures(shown, shown.unit) and _is_certified(errors, shown.unit)) or _basis(shown, block):
        return

    def points(unit: str, error_unit: str) -> list[Document]:
        rows = zip(_places(shown, unit), errors.points, strict=True)
        return [
            {"indication": place, "error": _stated(error, errors.unit, error_unit)} for place, error in rows
        ]

    units = {"unit": shown.unit or "1", "error_unit": "" if errors.unit == shown.unit else errors.unit or "1"}
    forms = [{"kind": "error-table", **units, "points": points(shown.unit, errors.unit)}]
    if _measures(shown, "K") and len(shown.points) > 1:
        forms.insert(0, {"kind": "thermometer-errors", "points": points("°C", "K")})
    yield Mapped(errors.items, forms, [shown, errors])


def _pressure_errors(blocks: list[Block]) -> list[Mapped]:
    """PTB's vacuum laboratory uses no refTypes, and gives one result for each gas and method."""
    tables: dict[tuple[str, ...], Mapped] = {}
    for block in blocks:
        shown = _the_one(block, lambda each: each.name.lower() == "offset corrected indicated pressure")
        errors = _the_one(block, lambda each: each.name.lower() == "relative error of indication")
        named = re.search(r"test gas ([a-z ]+?)(,|$)", block.name.lower())
        gas = next((gas for gas, name in GAS_NAMES.items() if named and name.lower() == named[1]), None)
        if not (gas and shown and errors and len(shown.points) == len(errors.points)):
            continue
        if _measures(shown, "Pa") and _is_certified(errors, ""):
            empty = Mapped(errors.items, [{"kind": "pressure-errors", "gas": gas, "points": []}], [])
            table = tables.setdefault((gas, str(errors.items)), empty)
            table.sources.extend([shown, errors])
            table.forms[0]["points"] += [
                {"indication": place, "relative_error": _stated(error, errors.unit)}
                for place, error in zip(_places(shown, "Pa"), errors.points, strict=True)
            ]
    return list(tables.values())


def _from_gaugebook(block: Block) -> Iterator[Mapped]:
    terms = ref_types(block.element)
    for kind, statement in statements().items() if STATEMENT in terms else ():
        if KIND + kind in terms:
            form = {"kind": kind, **_fields(statement, every(block.element, "dcc:data/*"))}
            yield Mapped(block.items, [form], block.quantities)


def _fields(form: type[BaseModel], elements: list[Element]) -> Document:
    by_term = {term: each for each in elements for term in ref_types(each)}
    values: Document = {}
    for spec in fields_of(form):
        if (element := by_term.get(FIELD + spec.name)) is None:
            continue
        numbers = [each for si in every(element, "si:*") for each in read_values(si, as_printed=True)]
        if spec.kind == "table":
            values[spec.name] = [_fields(spec.models[0], list(row)) for row in every(element, "dcc:list")]
        elif numbers:
            unit, point = numbers[0]
            # A unit that is not the field's goes along, to be converted or refused like a typed one.
            is_other = spec.about.convertible and known_unit(unit) != known_unit(spec.about.unit)
            stated = _stated(point) | ({"unit": unit or "1"} if is_other else {})
            values[spec.name] = stated["value"] if stated.keys() == {"value"} else stated
        else:
            text = words_at(element, "dcc:noQuantity")
            values[spec.name] = text == "true" if spec.kind == "boolean" else text
    return values
