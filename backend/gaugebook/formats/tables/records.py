"""A table with a record in each row, under headings that the caller knows."""

from dataclasses import dataclass

from gaugebook.formats.tables import limits
from gaugebook.formats.tables.cells import Cell, filled, line_of, place
from gaugebook.formats.tables.delimited import Score
from gaugebook.formats.tables.headings import Heading, has_unit, is_row_of_units, is_total_row, read_headings
from gaugebook.formats.tables.numbers import is_numeric
from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.sheets import Dialect, read_sheet
from gaugebook.methods.problems import InvalidInputError, Problem


@dataclass(frozen=True)
class RecordsTable:
    headings: list[Heading]
    heading_row: int
    rows: dict[int, list[Cell]]
    """By the number that a spreadsheet shows. Each has a cell for every heading."""
    skipped: list[str]
    problems: list[Problem]
    dialect: Dialect


def read_records(source: bytes | str, options: ReadingOptions, score: Score) -> RecordsTable:
    sheet = read_sheet(source, options, score)
    rows = {number: row for number, row in enumerate(sheet.rows, start=1) if filled(row)}
    if not rows:
        raise InvalidInputError.at("file", "is empty")
    # Where no heading is known, the first of the widest rows is the likeliest.
    heading_row = options.heading_row or max(
        list(rows)[: limits.ROWS_ABOVE], key=lambda number: (score(rows[number]), len(filled(rows[number])))
    )
    if heading_row not in rows:
        raise InvalidInputError.at("heading_row", f"row {heading_row} is empty")
    names = rows[heading_row]
    units = rows.pop(heading_row + 1) if _holds_units(rows, heading_row + 1) else []
    width = len(names) if sheet.dialect.separator else max(map(len, rows.values()))
    body, skipped, problems = {}, [], []
    for number, row in rows.items():
        if number < heading_row or is_total_row(row) or (row == names and number > heading_row):
            skipped.append(f"row {number}: {line_of(row)[:100]}")
        elif number > heading_row:
            body[number] = [*row, *[""] * (width - len(row))][:width]
            if filled(row[width:]):
                cause = "lies beyond the headings: a separator inside a cell needs quotation marks around it"
                problems.append(Problem(place(number, width), cause))
    if len(body) > limits.MOST_ROWS:
        raise InvalidInputError.at("file", f"has more than {limits.MOST_ROWS} rows: split it")
    headings = read_headings([*names, *[""] * (width - len(names))], units)
    return RecordsTable(headings, heading_row, body, skipped, problems, sheet.dialect)


def _holds_units(rows: dict[int, list[Cell]], number: int) -> bool:
    """An item can be called A, but only a unit has nothing but numbers below it."""
    below = [rows[each] for each in range(number + 1, number + 20) if each in rows]
    if not below or not is_row_of_units(rows.get(number, [])):
        return False
    columns = [index for index, cell in enumerate(rows[number]) if has_unit(cell)]
    cells = filled([row[index] for row in below for index in columns if index < len(row)])
    return sum(map(is_numeric, cells)) * 2 >= len(cells)
