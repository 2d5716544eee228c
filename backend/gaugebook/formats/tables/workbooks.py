"""The sheets of an xlsx, xls or ods file.

openpyxl reads xlsx, since calamine tells no error from a blank, nor that 417 is shown as 00417.
"""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from gaugebook.formats.tables import limits, ods
from gaugebook.formats.tables.cells import Cell, as_percentage
from gaugebook.methods.problems import InvalidInputError

Sheets = dict[str, Callable[[], list[list[Cell]]]]
"""Each visible sheet's name, and what reads it."""

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XLS_CAUTION = (
    "In an xls file, an error reads as a blank, a cell shown as 5 % as 0.05, and a number shown as 007 as 7. "
    "If it has such cells, save it as xlsx."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def caution_about(content: bytes) -> str | None:
    return _XLS_CAUTION if content.startswith(_COMPOUND) else None


@contextmanager
def opened_workbook(content: bytes) -> Iterator[Sheets]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield _zipped_sheets(content) if content.startswith(_ZIP) else _other_sheets(content, {})
    except (InvalidInputError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file can raise anything in these libraries, and a panic in Rust is not an Exception.
    except BaseException:
        cause = "cannot be read as xlsx, xls or ods: it is damaged, has a password, or is no spreadsheet"
        raise InvalidInputError.at("file", cause) from None


def _zipped_sheets(content: bytes) -> Sheets:
    shown: ods.Shown = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.require_unpacked_size(sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            # Reading a member also shows that it is no larger than it claims.
            unpacked = archive.read(name)
            if name.startswith("xl/worksheets/"):
                limits.require_extent(sum(map(unpacked.count, (b"</v></c></row>", b"</is></c></row>"))))
            elif name == "content.xml":
                shown = ods.survey(unpacked)
        return (
            _xlsx_sheets(content)
            if "xl/workbook.xml" in archive.namelist()
            else _other_sheets(content, shown)
        )


def _xlsx_sheets(content: bytes) -> Sheets:
    from openpyxl import load_workbook  # Takes 0.2 s, and most work needs no workbook.

    def reader(sheet: Any) -> Callable[[], list[list[Cell]]]:
        # Some programs state a wrong extent, which would cut the table short.
        sheet.reset_dimensions()
        return lambda: _limited(map(_as_shown, row) for row in sheet.iter_rows())

    workbook = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    return {sheet.title: reader(sheet) for sheet in workbook.worksheets if sheet.sheet_state == "visible"}


def _other_sheets(content: bytes, shown: ods.Shown) -> Sheets:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def reader(name: str) -> Callable[[], list[list[Cell]]]:
        def read() -> list[list[Cell]]:
            rows, own = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False), shown.get(name, {})
            return _limited(
                [own.get((row, column)) or _cell(value) for column, value in enumerate(values)]
                for row, values in enumerate(rows)
            )

        return read

    visible = (each.name for each in workbook.sheets_metadata if each.visible == SheetVisibleEnum.Visible)
    return {name: reader(name) for name in visible}


def _limited(rows: Iterable[Iterable[Cell]]) -> list[list[Cell]]:
    kept: list[list[Cell]] = []
    width = 0
    for number, row in enumerate(map(list, rows), start=1):
        while row and row[-1] == "":
            row.pop()
        if row:
            limits.require_extent(number, width := max(width, len(row)))
            kept += [[] for _ in range(number - 1 - len(kept))]
            kept.append(row)
    return kept


def _as_shown(cell: Any) -> Cell:
    value = _cell(cell.value)
    if isinstance(value, float) and (style := cell.number_format or "General") != "General":
        if re.fullmatch("00+", style) and value.is_integer():
            return f"{int(value):0{len(style)}d}"
        if "%" in re.sub(r'"[^"]*"|\\.', "", style):
            return as_percentage(value)
    return value


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else "#NUM!"
    if isinstance(value, datetime.date):
        return value
    return "" if value is None else str(value).strip()
