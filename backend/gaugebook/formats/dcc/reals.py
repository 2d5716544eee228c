"""Reading D-SI numbers: single values, lists and hybrids, with each way to state an uncertainty."""

import re
from decimal import Decimal

from gaugebook.formats.dcc.contents import DccPoint
from gaugebook.formats.dcc.elements import SI, Element
from gaugebook.formats.dcc.nodes import every, local_name, text_at
from gaugebook.formats.dcc.opening import refusal
from gaugebook.formats.dcc.units import from_dsi

MOST_VALUES = 50_000

Values = list[tuple[str, DccPoint]]
"""Each with its unit."""

_NUMBER = re.compile(r"[-+]?([0-9]{1,40}\.?[0-9]{0,80}|\.[0-9]{1,80})([eE][-+]?[0-9]{1,3})?")
_TAGS = {
    "value": ("value",),
    "U": ("uncertainty", "valueExpandedMU"),
    "k": ("coverageFactor",),
    "u": ("standardUnc", "valueStandardMU"),
}


def read_values(element: Element, *, as_printed: bool = False) -> Values:
    """Of a hybrid, the first form that has an uncertainty; or `as_printed`, the last form."""
    name = local_name(element)
    if name in ("real", "constant", "realListXMLList"):
        return _read_real(element)
    if name == "realList":
        shared = [each for each in element if local_name(each).startswith("list") and len(each)]
        unit = text_at(element, "si:listUnit")
        return [each for real in every(element, "si:real") for each in _read_real(real, unit, shared)]
    if name not in ("hybrid", "list"):
        return []
    forms = [form for each in every(element, "si:*") if (form := read_values(each))]
    if name == "list" or not forms:
        return [each for form in forms for each in form]
    uncertain = (form for form in forms if any(point.U or point.u for _, point in form))
    return forms[-1] if as_printed else next(uncertain, forms[0])


def _read_real(real: Element, list_unit: str = "", shared: list[Element] | None = None) -> Values:
    suffix = "XMLList" if local_name(real).endswith("XMLList") else ""
    # The factor of a multivariate region is not that of any one value.
    own = [each for each in real if not re.search("Region|Multivariate", local_name(each))]
    holders = own if any(len(each) for each in own) else [*own, *(shared or ())]
    columns = {}
    for part, tags in _TAGS.items():
        found = [
            each for holder in holders for each in holder.iter(*(f"{{{SI}}}{tag}{suffix}" for tag in tags))
        ]
        columns[part] = _numbers(found[0], part, is_list=bool(suffix)) if found else [None]
    if local_name(real) == "constant" and columns["u"] == [None]:
        columns["u"], columns["U"] = columns["U"], [None]
    written = text_at(real, f"si:unit{suffix}") or list_unit
    if not written or not every(real, f"si:value{suffix}"):
        raise refusal(f"has a quantity without its value or its unit, in line {real.sourceline}")
    units = [from_dsi(each) for each in (written.split() if suffix else [written])]
    count = len(columns["value"])
    for part, column in {**columns, "unit": units}.items():
        if len(column) not in (1, count):
            raise refusal(
                f"has {count} values but {len(column)} entries for {part}, in line {real.sourceline}"
            )
    return [
        (
            units[index % len(units)],
            DccPoint(**{part: column[index % len(column)] for part, column in columns.items()}),
        )
        for index in range(count)
    ]


def _numbers(element: Element, part: str, *, is_list: bool) -> list[str | None]:
    text = (element.text or "").strip()
    words = (text.split() if is_list else []) or [text]
    if len(words) > MOST_VALUES:
        raise refusal(f"has more than {MOST_VALUES} values")
    for word in words:
        place = f"“{word[:40]}” in line {element.sourceline}"
        if word != "NaN" and not _NUMBER.fullmatch(word):
            raise refusal(f"has {place}, which is not a number as XML writes it, such as -1.5E-3")
        if word != "NaN" and (
            abs(Decimal(word)) > Decimal("1e60") or (part != "value" and Decimal(word) < 0)
        ):
            raise refusal(f"has {place}, which is out of range for {part}")
    return [None if word == "NaN" else word for word in words]
