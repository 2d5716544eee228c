"""The one way in: pasted text or a file of any format, as rows of cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from gaugebook.formats.tables import limits
from gaugebook.formats.tables.cells import Cell, text_of
from gaugebook.formats.tables.delimited import Score, split_text
from gaugebook.formats.tables.numbers import is_numeric
from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.workbooks import caution_about, is_workbook, opened_workbook
from gaugebook.formats.text_files import decode, decode_text
from gaugebook.methods.evaluation import Frozen
from gaugebook.methods.problems import InvalidInputError


class Dialect(Frozen):
    """How a table was read."""

    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    sheets: list[str] = []
    caution: str | None = None


@dataclass(frozen=True)
class Sheet:
    rows: list[list[Cell]]
    """Empty ones are kept, so that row n is at n − 1. Their lengths differ."""
    dialect: Dialect


def read_sheet(source: bytes | str, options: ReadingOptions, score: Score | None = None) -> Sheet:
    """`score` helps to find the separator, and a workbook's sheet."""
    limits.require_size(len(source))
    if isinstance(source, bytes) and is_workbook(source):
        return _from_workbook(source, options.sheet, score)
    text, encoding = decode(source, options.encoding) if isinstance(source, bytes) else (source, None)
    if text.lstrip()[:14].lower().startswith(("<html", "<?xml", "<!doctype", "<table", "%pdf")):
        raise InvalidInputError.at("file", "is a web page, XML or PDF: save the table as xlsx or CSV")
    rows, separator = split_text(text, options.separator, score)
    return Sheet(rows, Dialect(encoding=encoding, separator=separator))


def _from_workbook(content: bytes, wanted: str | None, score: Score | None) -> Sheet:
    """Unless one is named, the first sheet that holds a table, since a cover sheet often comes first."""
    with opened_workbook(content) as sheets:
        names = [name for name in sheets if wanted is None or name.split() == wanted.split()]
        if not names:
            raise InvalidInputError.at("sheet", f"must be one of {', '.join(sheets)}")
        found = []
        for name in names:
            rows = sheets[name]()
            found.append(
                Sheet(rows, Dialect(sheet=name, sheets=list(sheets), caution=caution_about(content)))
            )
            if any((score or _count_numbers)(row) > 1 for row in rows[: limits.ROWS_ABOVE]):
                return found[-1]
        return max(found, key=lambda sheet: len(sheet.rows))


def _count_numbers(row: Sequence[Cell]) -> int:
    return sum(map(is_numeric, row))


def as_text(content: bytes) -> str:
    """For what a worksheet keeps as text, such as a trace. A workbook's cells get tabs between them."""
    if is_workbook(content):
        rows = read_sheet(content, ReadingOptions()).rows
        content = "\n".join("\t".join(map(text_of, row)) for row in rows).encode()
    return decode_text(content)
