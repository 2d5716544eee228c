"""A table of readings, as pasted from a spreadsheet or a text file."""

import csv
import io
import re
from typing import Literal

from gaugebook.methods.evaluation import Frozen
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.notation import is_number
from gaugebook.metrology.units import standard_spelling

MOST_CELLS = 100_000

_UNIT = re.compile(r"(?P<name>.+?)\s*(?:/\s*(?P<a>.+)|\[(?P<b>.+)\]|\s\((?P<c>.+)\)|\sin\s+(?P<d>\S+))")
_UNCERTAINTY = re.compile(r"([Uu])\s*\((.+)\)")
_COMMA_NUMBER = re.compile(r"[-+−]?\d*,\d+([eE][-+]?\d+)?")


class Heading(Frozen):
    text: str
    name: str
    """The quantity, without its unit."""
    unit: str | None
    uncertainty: Literal["U", "u"] | None
    """Whether the column holds the quantity's expanded or standard uncertainty."""


class PastedTable(Frozen):
    headings: list[Heading]
    """Empty if the text has none."""
    rows: list[list[str]]
    """Empty ones are kept, so that the others stay beside the rows that they belong to."""
    skipped: list[str]
    """Lines above the headings, such as a title."""


def read_pasted(text: str) -> PastedTable:
    rows = [[cell.strip() for cell in row] for row in _split(text.replace("\ufeff", ""))]
    width = max((index + 1 for row in rows for index, cell in enumerate(row) if cell), default=0)
    if width * len(rows) > MOST_CELLS:
        raise InvalidInputError.at("text", f"has more than {MOST_CELLS} cells")
    rows = [(row + [""] * width)[:width] for row in rows]
    first = next((index for index, row in enumerate(rows) if _is_data(row)), None)
    if first is None:
        raise InvalidInputError.at("text", "holds no row of numbers")
    above = [row for row in rows[:first] if any(row)]
    last = max(index for index, row in enumerate(rows) if any(row))
    return PastedTable(
        headings=[_heading(cell) for cell in above[-1]] if above else [],
        rows=_with_decimal_points(rows[first if above else 0 : last + 1]),
        skipped=[" ".join(row).strip() for row in above[:-1]],
    )


def _split(text: str) -> list[list[str]]:
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    delimiter = next((each for each in "\t;|" if sum(each in line for line in lines) * 2 > len(lines)), None)
    if delimiter is None and "\t" in text:
        delimiter = "\t"
    if delimiter is None:
        numeric = [line for line in lines if re.match(r"[-+−.\d\"]", line)]
        is_spaced = any(" " in line for line in numeric) and all(map(_is_spaced_numbers, numeric))
        if is_spaced or not any("," in line for line in lines if not _looks_like_number(line)):
            stripped = map(str.strip, text.splitlines())
            return [re.split(" +" if _is_spaced_numbers(line) else " {2,}", line) for line in stripped]
    try:
        return list(
            csv.reader(io.StringIO(text, newline=None), delimiter=delimiter or ",", skipinitialspace=True)
        )
    except csv.Error as error:
        raise InvalidInputError.at("text", f"is not a table: {error}") from None


def _looks_like_number(cell: str) -> bool:
    return is_number(cell) or _COMMA_NUMBER.fullmatch(cell) is not None


def _is_spaced_numbers(line: str) -> bool:
    return all(_looks_like_number(word) and not word.endswith(",") for word in re.split(" +", line))


def _is_data(row: list[str]) -> bool:
    return any(row) and sum(map(_looks_like_number, row)) * 2 >= sum(map(bool, row))


def _with_decimal_points(rows: list[list[str]]) -> list[list[str]]:
    """`1,234` is a decimal if the rest of the table shows that commas are. Otherwise its cell will ask."""
    cells = [cell for row in rows for cell in row]
    has_decimal_commas = any("," in cell and is_number(cell) for cell in cells)
    has_decimal_points = any("." in cell and is_number(cell) for cell in cells)
    if not has_decimal_commas or has_decimal_points:
        return rows
    return [[cell.replace(",", ".") if _looks_like_number(cell) else cell for cell in row] for row in rows]


def _heading(text: str) -> Heading:
    name, unit = text, None
    if (parts := _UNIT.fullmatch(text)) and parts["name"] not in ("U", "u"):
        written = parts["a"] or parts["b"] or parts["c"] or parts["d"]
        name, unit = parts["name"], standard_spelling(written.strip("()"))
    if uncertainty := _UNCERTAINTY.fullmatch(name):
        return Heading(
            text=text,
            name=uncertainty[2].strip(),
            unit=unit,
            uncertainty="U" if uncertainty[1] == "U" else "u",
        )
    return Heading(text=text, name=name, unit=unit, uncertainty=None)
