"""Reads a DCC of schema 3.x. It is not validated: what is needed and missing is refused by name."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gaugebook.formats.dcc.contents import DccHeading, DccIdentification, DccItem, DccPoint, DccQuantity
from gaugebook.formats.dcc.elements import DCC, STATEMENT, Element
from gaugebook.formats.dcc.nodes import every, local_name, ref_types, text_at, words_at
from gaugebook.formats.dcc.opening import open_dcc, refusal
from gaugebook.formats.dcc.reals import MOST_VALUES, read_values

_MOST_ITEMS = 500
_CORE = "dcc:administrativeData/dcc:coreData/dcc:"
_STATEMENTS = "dcc:administrativeData/dcc:statements/dcc:statement"
_STATUS = "dcc:influenceConditions/dcc:influenceCondition/dcc:status"


@dataclass(frozen=True)
class Block:
    """A result or a condition of the file, with its quantities."""

    element: Element
    name: str
    items: list[int]
    quantities: list[DccQuantity]
    is_current: bool
    """It is a result, and describes the item as it was left."""


@dataclass(frozen=True)
class Dcc:
    heading: DccHeading
    items: list[DccItem]
    blocks: list[Block]
    is_from_gaugebook: bool


def read_dcc(content: bytes) -> Dcc:
    root = open_dcc(content)
    items = every(root, "dcc:administrativeData/dcc:items//dcc:item")
    if len(items) > _MOST_ITEMS:
        raise refusal(f"has more than {_MOST_ITEMS} items")
    if not every(root, "dcc:measurementResults/dcc:measurementResult"):
        raise refusal("has no measurementResult")
    vocabularies = every(root, "dcc:administrativeData/dcc:refTypeDefinitions/*/dcc:namespace")
    is_ours = any(each.text == "gaugebook" for each in vocabularies)
    return Dcc(_heading(root), list(map(_item, items)), list(_Blocks(items).of(root)), is_ours)


def _heading(root: Element) -> DccHeading:
    issuer = words_at(root, "dcc:administrativeData/dcc:calibrationLaboratory/dcc:contact/dcc:name")
    number = text_at(root, _CORE + "uniqueIdentifier")
    if not number or not issuer:
        raise refusal(f"has no {'name of its calibrationLaboratory' if number else 'uniqueIdentifier'}")
    due = [each for each in every(root, _STATEMENTS) if "basic_recalibration" in ref_types(each)]
    dates = {_date(each, "dcc:date") for each in due if text_at(each, "dcc:date")}
    return DccHeading(
        schema_version=root.get("schemaVersion", ""),
        issuer=issuer,
        number=number,
        calibrated_on=_date(root, _CORE + "endPerformanceDate"),
        valid_until=dates.pop() if len(dates) == 1 else None,
        notes=list(dict.fromkeys(_notes(root))),
    )


def _date(element: Element, path: str) -> datetime.date:
    text = text_at(element, path)
    try:
        # A time zone may follow.
        return datetime.date.fromisoformat(text[:10])
    except ValueError:
        name = path.rpartition(":")[2]
        raise refusal(f"has “{text[:40]}” as its {name}, and needs a date such as 2026-03-31") from None


def _notes(root: Element) -> Iterator[str]:
    """What a person should know before relying on the values."""
    if replaced := text_at(root, _CORE + "reportAmendedSubstituted/dcc:replacedUniqueIdentifier"):
        yield f"It amends or replaces {replaced}. If that one is entered, withdraw it."
    verdicts = {
        word
        for each in root.iter(f"{{{DCC}}}conformity", f"{{{DCC}}}conformityXMLList")
        for word in (each.text or "").split()
    }
    if adverse := sorted(verdicts & {"fail", "conditionalFail", "noPass"}):
        yield f"It has a verdict of {' and of '.join(adverse)}."
    if any(text_at(each, "dcc:traceable") in ("false", "0") for each in every(root, _STATEMENTS)):
        yield "It states that its results are not traceable."
    for each in root.iter(f"{{{DCC}}}metaData"):
        flags = text_at(each, "dcc:valid") + text_at(each, "dcc:validXMLList")
        if "gaugebook_withinScope" in ref_types(each) and "false" in flags:
            yield "Some of its results are outside the issuer’s accredited scope."
    if any((each.text or "").strip().startswith("before") for each in root.iter(f"{{{DCC}}}status")):
        yield "Some of its values are marked as from before an adjustment or a repair."
    if root.find("{http://www.w3.org/2000/09/xmldsig#}Signature") is not None:
        yield "It has an XML signature, which Gaugebook does not check."


def _item(element: Element) -> DccItem:
    return DccItem(
        name=words_at(element, "dcc:name"),
        manufacturer=words_at(element, "dcc:manufacturer/dcc:name"),
        model=text_at(element, "dcc:model"),
        identifications=[
            DccIdentification(
                issuer=text_at(each, "dcc:issuer"),
                name=words_at(each, "dcc:name"),
                value=text_at(each, "dcc:value"),
            )
            for each in every(element, "dcc:identifications/dcc:identification")
            if "gaugebook_firmware" not in ref_types(each)
        ],
    )


def _stages(element: Element, path: str) -> set[str]:
    return {"before" if "before" in (each.text or "") else "after" for each in every(element, path)}


class _Blocks:
    def __init__(self, items: list[Element]) -> None:
        self._places = {each.get("id"): place for place, each in enumerate(items)}
        tops = [place for place, each in enumerate(items) if not list(each.iterancestors(f"{{{DCC}}}item"))]
        self._only = tops if len(tops) == 1 else []
        self._count = 0

    def of(self, root: Element) -> Iterator[Block]:
        measurements = every(root, "dcc:measurementResults/dcc:measurementResult")
        # Alone, `beforeAdjustment` may mark a table among the conditions, and not the results.
        is_adjusted = any("after" in _stages(each, _STATUS) for each in measurements)
        for measurement in measurements:
            is_earlier = is_adjusted and _stages(measurement, _STATUS) == {"before"}
            for result in every(measurement, "dcc:results/dcc:result"):
                is_found = is_earlier or "before" in _stages(result, f".//{_STATUS}")
                yield self._block(result, "before-adjustment" if is_found else "result")
        for condition in every(root, "dcc:measurementResults//dcc:influenceCondition"):
            is_found = "before" in _stages(condition, "dcc:status")
            yield self._block(condition, "before-adjustment" if is_found else "condition")

    def _items(self, element: Element) -> list[int]:
        for each in (element, *element.iterancestors()):
            if places := [
                self._places[name] for name in each.get("refId", "").split() if name in self._places
            ]:
                return places
        return self._only

    def _block(self, element: Element, role: str) -> Block:
        name = words_at(element, "dcc:name")
        # Cells that are named alike are one column, whether the file lists them by row or by column.
        columns: dict[str, tuple[dict[str, Any], list[DccPoint]]] = {}
        for quantity, lists in _quantities(every(element, "dcc:data/*"), []):
            names = [name, *(words_at(each, "dcc:name") for each in (*lists, quantity))]
            *headings, label = list(filter(None, names)) or [""]
            described = {
                "name": label,
                "heading": ", ".join(headings),
                "role": role,
                "items": self._items(quantity),
                "ref_types": [term for each in (element, *lists, quantity) for term in ref_types(each)],
            }
            is_ours = STATEMENT in ref_types(element)
            values = [each for si in every(quantity, "si:*") for each in read_values(si, as_printed=is_ours)]
            self._count += len(values) or 1
            if self._count > MOST_VALUES:
                raise refusal(f"has more than {MOST_VALUES} values")
            for unit, point in values:
                columns.setdefault(f"{described}{unit}", (described | {"unit": unit}, []))[1].append(point)
            if not values:
                columns[str(self._count)] = (described | {"text": _text(quantity)}, [])
        quantities = [DccQuantity(**described, points=points) for described, points in columns.values()]
        return Block(element, name, self._items(element), quantities, role == "result")


def _quantities(children: list[Element], lists: list[Element]) -> Iterator[tuple[Element, list[Element]]]:
    for child in children:
        if child.tag == f"{{{DCC}}}quantity":
            yield child, lists
        elif child.tag == f"{{{DCC}}}list":
            yield from _quantities(list(child), [*lists, child])


def _text(quantity: Element) -> str:
    unread = [f"Not read: si:{local_name(each)}" for each in every(quantity, "si:*")]
    return words_at(quantity, "dcc:noQuantity") or text_at(quantity, "dcc:charsXMLList") or " ".join(unread)
