"""A cell is text, unless a workbook has typed it as a number or a date."""

import datetime
import re
from collections.abc import Sequence

Cell = str | float | datetime.date

_ERROR = re.compile(
    r"#(N/A|NV|Н/Д|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL|VALEUR|ЗНАЧ|ДЕЛ/0)!|NAME\?|##+)|Err:\d+",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"((grand |sub-?)?totals?|sum|mean|average|count|(gesamt|zwischen)?summe|gesamt|mittelwert|итого|всего|Σ)"
    r"\s*(:\s*\d*|\(.*\))?",
    re.IGNORECASE,
)
_NOT_A_LETTER = re.compile(r"[\W_]+")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else repr(cell)
    return str(cell).removesuffix(" 00:00:00")


def unambiguous(number: str) -> str:
    """A fourth decimal keeps 1.234 from looking like thousands."""
    return re.sub(r"(\.\d{3})$", r"\g<1>0", number)


def as_percentage(fraction: float) -> str:
    return unambiguous(f"{fraction * 100:.14g}") + " %"


def filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def line_of(row: Sequence[Cell]) -> str:
    return " ".join(map(text_of, filled(row)))


def quoted(cell: Cell) -> str:
    return f"“{text_of(cell)[:40]}”"


def simplified(name: str) -> str:
    """What is left of a name without its case, spaces and punctuation."""
    return _NOT_A_LETTER.sub("", name.casefold())


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.fullmatch(cell) is not None


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def place(row: int, column: int, heading: str = "") -> str:
    """As a spreadsheet shows it. Rows count from 1, and `column` from 0."""
    return f"row {row}, column {column_letter(column)}" + (f" ({heading[:60]})" if heading else "")
