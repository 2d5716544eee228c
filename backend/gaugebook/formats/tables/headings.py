"""A heading's name and unit, and the rows around the data that are not data."""

import re
from collections.abc import Sequence
from typing import Literal

from gaugebook.formats.tables.cells import Cell, filled, is_total_label, simplified, text_of
from gaugebook.formats.tables.numbers import is_numeric
from gaugebook.formats.tables.units import COMMON_UNITS, is_unit, spelled_unit
from gaugebook.methods.evaluation import Frozen

_LONGEST = 200
_NARROW = str.maketrans("（）［］【】／", "()[][]/")
_MARKED_UNIT = (
    re.compile(r"(.+?)\s*\[(.+)\]"),
    re.compile(r"(.{2,}?|[^Uuk])\s*\(([^()]+|[^()]+\(.+\))\)"),
    re.compile(r"(.+?)\s*/\s*(.+)"),
    re.compile(r"(.+)\s+in\s+(\S+)", re.IGNORECASE),
)
_TRAILING_UNIT = re.compile(r"(.+?)(,\s*|[\s_])([^\s_,]+)")
_UNCERTAINTY = re.compile(r"([Uu])\s*\((.+)\)")


class Heading(Frozen):
    text: str
    name: str
    """The quantity, without its unit."""
    unit: str | None
    uncertainty: Literal["U", "u"] | None
    """Whether the column holds the quantity's expanded or standard uncertainty."""


def read_heading(cell: Cell, unit_below: Cell = "") -> Heading:
    text = " ".join(text_of(cell).translate(_NARROW).split())[:_LONGEST]
    name, unit = _split(text.rstrip(":* "))
    if below := _bare(unit_below):
        text, unit = f"{text} / {below}", spelled_unit(below)
    if parts := _UNCERTAINTY.fullmatch(name):
        return Heading(
            text=text, name=parts[2].strip(), unit=unit, uncertainty="U" if parts[1] == "U" else "u"
        )
    return Heading(text=text, name=name, unit=unit, uncertainty=None)


def has_unit(cell: Cell) -> bool:
    return bool(_bare(cell)) and simplified(text_of(cell)) not in ("unit", "units")


def _split(text: str) -> tuple[str, str | None]:
    if re.fullmatch(r"[UukK]\s*\([^()]+\)", text):
        inner = text.partition("(")[2][:-1].strip()
        is_own_unit = len(inner) > 1 or inner in "%gK"
        return (
            (text[0], spelled_unit(inner))
            if is_own_unit and spelled_unit(inner) in COMMON_UNITS
            else (text, None)
        )
    marked = [(parts[1], _bare(parts[2])) for each in _MARKED_UNIT if (parts := each.fullmatch(text))]
    known = [(name, unit) for name, unit in marked if is_unit(unit) or not unit]
    if not known and (parts := _TRAILING_UNIT.fullmatch(text)):
        # After a mere space, a letter or "min" is as likely an index.
        is_plain = "," in parts[2] or (len(parts[3]) > 1 and parts[3].lower() != "min")
        known = [(parts[1], parts[3])] if is_plain and spelled_unit(parts[3]) in COMMON_UNITS else []
    # A unit that nobody knows is still a unit, which must not be dropped in silence.
    name, unit = next(iter(known or marked), (text, None))
    return name.strip(), None if unit is None else spelled_unit(unit)


def _bare(cell: Cell) -> str:
    text = text_of(cell).strip()
    text = text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text
    return "" if text in ("-", "–", "—") else text


def is_row_of_units(row: Sequence[Cell]) -> bool:
    units = [unit for cell in row if (unit := _bare(cell)) and unit != "1"]
    if not units:
        return any(text_of(cell) in ("-", "[-]", "(-)") for cell in row) and not any(map(is_numeric, row))
    if units and simplified(units[0]) in ("unit", "units"):
        units = units[1:]
    return bool(units) and all(is_unit(unit) and not is_numeric(unit) for unit in units)


def read_headings(names: Sequence[Cell], units: Sequence[Cell] = ()) -> list[Heading]:
    below = [cell if has_unit(cell) else "" for cell in units]
    return [
        read_heading(name, below[index] if index < len(below) else "") for index, name in enumerate(names)
    ]


def is_total_row(row: Sequence[Cell]) -> bool:
    """A label such as "Total" and nothing but numbers. A label alone could be somebody's name."""
    label, *rest = filled(row) or [""]
    return is_total_label(label) and all(map(is_numeric, rest)) and (bool(rest) or ":" in text_of(label))
