"""Numbers in cells, with the decimal mark that their column shows."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from gaugebook.formats.tables.cells import Cell, is_error, quoted, text_of
from gaugebook.formats.tables.options import DECIMAL_MARKS
from gaugebook.formats.tables.units import is_unit, spelled_unit
from gaugebook.metrology.notation import lowered, parse_number

_PLAIN = str.maketrans("−–‐‑－＋０１２３４５６７８９．，’", "-----+0123456789.,'")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)\s?(?P<digits>[.,]?[0-9](?:[0-9.,']|\s(?=[0-9])(?!1/))*)"
    r"(?:[eE](?P<e>[-+]?[0-9]+)|\s*[×xX·⋅*]\s*10(?:\^\(?(?P<power>[-+]?[0-9]+)\)?|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]+)))?"
    r"\s*(?P<unit>.*)"
)
_WITH_MARK = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[\s'{other}])(?:\d{{3}}(?P=gap)|\d\d,)*\d{{3}})"
        rf"(?:[{mark}](?P<fraction>(?:\d{{3}}\s)*\d*))?"
    )
    for mark, other in (".,", ",.")
}
_OTHER = {".": ",", ",": "."}


class Number(NamedTuple):
    text: str
    """Spelled plainly, with the digits that were written."""
    unit: str | None


def _readings(cell: str) -> dict[str, Number]:
    """The number that it is with each decimal mark that it can have."""
    parts = _NUMBER.fullmatch(cell.translate(_PLAIN)) if len(cell) < 100 else None
    if not parts or (parts["unit"] and not is_unit(parts["unit"])):
        return {}
    power = parts["e"] or parts["power"] or lowered(parts["raised"] or "")
    unit = spelled_unit(parts["unit"]) if parts["unit"] else None
    found = {}
    for mark, pattern in _WITH_MARK.items():
        # Nobody groups thousands before a power of ten.
        if (digits := pattern.fullmatch(parts["digits"])) and not (power and digits["gap"] == _OTHER[mark]):
            whole, fraction = (re.sub(r"\D", "", digits[name] or "") for name in ("whole", "fraction"))
            text = parts["sign"].strip("+") + (whole or "0") + (fraction and f".{fraction}")
            found[mark] = Number(text + (power and f"e{power}"), unit)
    return found


def is_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(_readings(cell)))


def is_bare_number(text: str) -> bool:
    return any(each.unit is None for each in _readings(text).values())


def _marks_shown(cells: Iterable[Cell]) -> set[str]:
    texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    return {next(iter(found)) for found in map(_readings, texts) if len(found) == 1}


def decimal_marks(
    columns: Mapping[int, Sequence[Cell]], separator: str | None, chosen: str | None
) -> dict[int, set[str]]:
    """For each column, the marks that may be read as decimal ones in a number such as 1,234 or 1.234."""
    if chosen:
        return {index: {DECIMAL_MARKS[chosen]} for index in columns}
    own = {index: _marks_shown(cells) for index, cells in columns.items()}
    in_table: set[str] = set().union(*own.values())
    usual = {"comma": ".", "semicolon": ","}.get(separator or "")

    def borrowed(cells: Sequence[Cell]) -> set[str]:
        if not in_table:
            # A point is a decimal point wherever nothing speaks of a country that writes commas.
            has_commas = any(isinstance(cell, str) and "," in cell for cell in cells)
            return set() if has_commas or separator == "semicolon" else {"."}
        # Columns can come from different hands. So another column's word is taken for a decimal mark,
        # but for a thousands separator only where the file's own separator agrees.
        written = {mark for cell in cells if isinstance(cell, str) for mark in ".," if mark in cell}
        return in_table if in_table == {usual} or written <= in_table else set()

    return {index: marks or borrowed(columns[index]) for index, marks in own.items()}


def read_number(cell: Cell, marks: set[str]) -> Number:
    """Raises ValueError with the cause."""
    if isinstance(cell, float):
        return Number(text_of(cell), None)
    found = _readings(cell) if isinstance(cell, str) else {}
    if not found:
        cause = "is a spreadsheet's error" if is_error(cell) else "is not a number"
        raise ValueError(f"{quoted(cell)} {cause}")
    possible = set(found.values())
    if len(possible) > 1 and len(marks) == 1:
        possible = {found[mark] for mark in marks}
    if len(possible) > 1:
        either = " or ".join(sorted(each.text for each in possible))
        raise ValueError(f"{quoted(cell)} could be {either}: choose the decimal mark")
    number = possible.pop()
    parse_number(number.text)
    return number
