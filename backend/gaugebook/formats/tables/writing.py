"""A table as a CSV or xlsx file, in which no text can run as a formula."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, Literal

FileFormat = Literal["csv", "xlsx"]

MEDIA_TYPES: dict[str, str] = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

# Text that has such an apostrophe of its own gets another, so that a reader can always take one off.
NEEDS_APOSTROPHE = re.compile(r"'*\s*[-=+@]|'*[\t\r]|'+\d")
_LONGEST_CELL, _CUT = 32_767, "… (cut here: the CSV file has all of it)"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_table(
    headings: Sequence[str], rows: Iterable[Sequence[object]], file_format: Literal["csv", "xlsx"]
) -> bytes:
    """Cells are str, int, float, bool, date, datetime or None."""
    return _csv(headings, rows) if file_format == "csv" else _xlsx(headings, rows)


def _csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, headings))
    writer.writerows(map(_csv_cell, row) for row in rows)
    # Without the mark, Excel reads the file in the system's code page.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, float) and not math.isfinite(value):
        return _csv_cell(_not_finite(value))
    return f"'{value}" if isinstance(value, str) and NEEDS_APOSTROPHE.match(value) else value


def _not_finite(value: float) -> str:
    return "" if math.isnan(value) else "∞" if value > 0 else "−∞"


def _xlsx(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    from openpyxl import Workbook  # Takes 0.2 s, and most work needs no workbook.
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Table")
    sheet.freeze_panes = "A2"

    def cell(value: Any) -> Any:
        if isinstance(value, float) and not math.isfinite(value):
            value = _not_finite(value)
        if isinstance(value, datetime.datetime):
            return value.replace(tzinfo=None)  # A workbook knows no time zones.
        if value == "" or not isinstance(value, str | float):
            return None if value == "" else value
        if isinstance(value, str) and len(value) > _LONGEST_CELL:
            value = value[: _LONGEST_CELL - len(_CUT)] + _CUT
        # Left to itself, openpyxl takes "=…" for a formula, and drops a float's 17th digit.
        written = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", str(value)))
        written.data_type = "s" if isinstance(value, str) else "n"
        if isinstance(value, str) and NEEDS_APOSTROPHE.match(value):
            written.quotePrefix = True
        return written

    head = [cell(heading or " ") for heading in headings]
    for number, (heading, each) in enumerate(zip(headings, head, strict=True), start=1):
        each.font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(number)].width = min(max(len(heading) + 3, 19), 50)
    sheet.append(head)
    for row in rows:
        sheet.append([cell(value) for value in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
