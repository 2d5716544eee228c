"""A table of numbers, for a worksheet's grid. What cannot be read stays as it was typed."""

import re
from collections.abc import Sequence

from gaugebook.formats.tables.cells import Cell, filled, is_error, line_of, place, text_of
from gaugebook.formats.tables.dates import date_orders, is_date, read_date
from gaugebook.formats.tables.headings import Heading, is_row_of_units, is_total_row, read_headings
from gaugebook.formats.tables.numbers import Number, decimal_marks, is_numeric, read_number
from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.sheets import Dialect, read_sheet
from gaugebook.formats.tables.units import COMMON_UNITS, converted
from gaugebook.methods.evaluation import Frozen
from gaugebook.methods.problems import InvalidInputError, Problem

MOST_CELLS = 100_000

_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?")


class CellProblem(Frozen):
    column: int
    """Counted from 0."""
    message: str


class ReadingsTable(Frozen):
    headings: list[Heading]
    """Empty if the table has none, and its cells have no units."""
    rows: list[list[str]]
    """Empty ones are kept, so that the others stay beside the rows that they belong to."""
    skipped: list[str]
    """Lines that are no readings, such as a title or a total."""
    questions: list[CellProblem]
    """The first cell of each column that could be read in more than one way."""
    dialect: Dialect


def read_readings(source: bytes | str, options: ReadingOptions | None = None) -> ReadingsTable:
    options, field = options or ReadingOptions(), "text" if isinstance(source, str) else "file"
    try:
        sheet = read_sheet(source, options)
    except InvalidInputError as error:
        renamed = (
            Problem(field if each.field == "file" else each.field, each.message) for each in error.problems
        )
        raise InvalidInputError(renamed) from None
    width = max((index + 1 for row in sheet.rows for index, cell in enumerate(row) if cell != ""), default=0)
    if width * len(sheet.rows) > MOST_CELLS:
        raise InvalidInputError.at(field, f"has more than {MOST_CELLS} cells")
    # A workbook's table can start anywhere. In pasted text, an empty column holds its place.
    used = (index for row in sheet.rows for index, cell in enumerate(row) if cell != "")
    margin = min(used, default=0) if sheet.dialect.sheet else 0
    rows = [[*row, *[""] * width][margin:width] for row in sheet.rows]
    width -= margin
    first = _first_data_row(rows, options.heading_row)
    if first is None:
        raise InvalidInputError.at(field, "holds no row of numbers")
    above = [row for row in rows[:first] if filled(row)]
    units = above.pop() if len(above) > 1 and _holds_units(above[-1], above[-2]) else []
    names = above.pop() if above else []
    body, below = _body(rows, first if names else 0, names)
    headings = read_headings(names or [""] * width, units)

    cells = {index: [row[index] for row in body.values()] for index in range(width)}
    dated = {index: column for index, column in cells.items() if _holds_dates(column)}
    marks = decimal_marks(cells, sheet.dialect.separator, options.decimal_mark)
    orders = date_orders(dated, options.date_order)
    columns, questions = [], []
    for index, column in cells.items():
        if index in dated:
            texts, doubts = _dates(column, orders[index])
        else:
            texts, doubts, headings[index] = _numbers(column, marks[index], headings[index])
        columns.append(texts)
        for offset, doubt in list(doubts.items())[:1]:
            where = place(list(body)[offset], margin + index, headings[index].text)
            questions.append(CellProblem(column=index, message=f"{where}: {doubt}"))
    return ReadingsTable(
        headings=headings if names or any(each.unit for each in headings) else [],
        rows=[list(row) for row in zip(*columns, strict=True)],
        skipped=[line_of(row) for row in (*above, *below)],
        questions=questions,
        dialect=sheet.dialect,
    )


def _is_value(cell: Cell) -> bool:
    return is_numeric(cell) or is_error(cell) or is_date(cell) or bool(_CLOCK.fullmatch(text_of(cell)))


def _is_data(row: Sequence[Cell]) -> bool:
    cells = filled(row)
    return (
        any(map(is_numeric, cells)) and sum(map(_is_value, cells)) * 2 >= len(cells) and not is_total_row(row)
    )


def _first_data_row(rows: list[list[Cell]], heading_row: int | None) -> int | None:
    if heading_row:
        below = (index for index in range(heading_row, len(rows)) if filled(rows[index]))
        return next((index for index in below if not is_row_of_units(rows[index])), None)
    first, widest, are_labelled, has_headings = None, 0, True, False
    for index, row in enumerate(rows):
        cells = filled(row)
        if _is_data(row):
            first = index if first is None or has_headings else first
            widest, has_headings = max(widest, len(cells)), False
            are_labelled = are_labelled and not _is_value(cells[0])
        elif cells and not any(map(_is_value, cells)):
            # "Temperature, 23" looks like data, until a row of headings follows it.
            has_headings |= len(cells) > widest or (are_labelled and len(cells) == widest)
    above = [index for index in range(first or 0) if filled(rows[index])]
    while above and _is_spoiled(rows[above[-1]], [rows[index] for index in above[-4:-1]]):
        first = above.pop()
    return first


def _is_spoiled(row: Sequence[Cell], above: Sequence[Sequence[Cell]]) -> bool:
    """A first reading such as "overload" is still a reading, and must not pass for the headings."""

    def has_units(cells: Sequence[Cell]) -> bool:
        return is_row_of_units(cells) or any(each.unit in COMMON_UNITS for each in read_headings(cells))

    cells = filled(row)
    if any(map(is_error, cells)):
        return True
    headings = [each for each in above if len(filled(each)) >= len(cells) and not any(map(_is_value, each))]
    if any(map(_is_value, cells)):
        return bool(headings)
    return len(row) == 1 and not has_units(row) and any(map(has_units, headings))


def _holds_units(row: Sequence[Cell], above: Sequence[Cell]) -> bool:
    """Symbols such as m and T are units too, but then they have no heading over each of them."""
    return is_row_of_units(row) and all(
        name != "" for name, unit in zip(above, row, strict=True) if unit != ""
    )


def _body(
    rows: list[list[Cell]], start: int, names: Sequence[Cell]
) -> tuple[dict[int, list[Cell]], list[list[Cell]]]:
    """The rows of data by their numbers, and what else stands among or below them."""
    last = max((index for index, row in enumerate(rows) if _is_data(row)), default=len(rows))
    body, others = {}, []
    for index, row in enumerate(rows[start:], start):
        cells = filled(row)
        is_note = index > last and len(cells) == 1 < len(row) and not is_error(cells[0])
        if is_note or is_total_row(row) or row == names:
            others.append(row)
        else:
            body[index + 1] = row
    while body and not filled(next(reversed(body.values()))):
        body.popitem()
    return body, others


def _holds_dates(column: Sequence[Cell]) -> bool:
    cells = filled(column)
    return bool(cells) and all(
        is_date(cell) and not is_numeric(cell) and ":" not in text_of(cell) for cell in cells
    )


def _dates(column: Sequence[Cell], orders: set[str]) -> tuple[list[str], dict[int, str]]:
    texts, doubts = [text_of(cell) for cell in column], {}
    for offset, cell in enumerate(column):
        try:
            texts[offset] = "" if cell == "" else read_date(cell, orders).isoformat()
        except ValueError as error:
            doubts[offset] = str(error)
    return texts, doubts


def _numbers(
    column: Sequence[Cell], marks: set[str], heading: Heading
) -> tuple[list[str], dict[int, str], Heading]:
    """In one unit: the heading's, or else the first that a cell has."""
    texts, doubts = [text_of(cell) for cell in column], {}
    numbers: dict[int, Number] = {}
    for offset, cell in enumerate(column):
        try:
            if is_numeric(cell):
                numbers[offset] = read_number(cell, marks)
        except ValueError as error:
            doubts[offset] = str(error)
    written = list(dict.fromkeys(each.unit for each in numbers.values() if each.unit))
    unit = heading.unit if heading.unit is not None else next(iter(written), None)
    for offset, number in numbers.items():
        try:
            if number.unit is None and heading.unit is None and len(written) > 1:
                raise ValueError(f"“{number.text}” has no unit, in a column that has several")
            texts[offset] = _in_unit(number, unit or "")
        except ValueError as error:
            doubts[offset] = str(error)
    return texts, dict(sorted(doubts.items())), heading.model_copy(update={"unit": unit})


def _in_unit(number: Number, unit: str) -> str:
    if number.unit in (None, unit):
        return number.text
    if {number.unit, unit} == {"°C", "K"}:
        # Only the grid knows whether these are temperatures or differences.
        raise ValueError("the column has both °C and K: write it in one of them")
    return text_of(converted(float(number.text), number.unit or "", unit))
