"""Lists, results and budgets as spreadsheets."""

import datetime
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from pydantic import BaseModel, Field

from gaugebook.formats.tables.evaluations import Line, lines_of
from gaugebook.formats.tables.writing import MEDIA_TYPES, FileFormat, write_table
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.lists import Page, Query
from gaugebook.lab.views import Word
from gaugebook.methods.evaluation import Evaluation
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError

MOST_EXPORTED = 200_000


class TableQuery(Form):
    table: Word = Field(
        default="results", description="`results`, `budgets`, or the name of one of `tables`."
    )
    format: FileFormat = "csv"


def evaluation_file(name: str, runs: Mapping[str, Evaluation], query: TableQuery) -> Download:
    return _file(f"{name} {query.table}", lines_of(runs, query.table), query.format)


def list_file(
    name: str, fetch: Callable[[Any], Page[Any]], query: Query, file_format: FileFormat
) -> Download:
    """All that the query finds, whatever its page."""
    lines: list[Line] = []
    after = None
    while True:
        page = fetch(query.model_copy(update={"limit": 500, "after": after}))
        lines += (line for item in page.items for line in _lines(item))
        if len(lines) > MOST_EXPORTED:
            raise InvalidInputError.at("format", f"is for up to {MOST_EXPORTED:,} rows: filter the list")
        if (after := page.after) is None:
            return _file(name, lines, file_format)


def _lines(item: BaseModel) -> Iterator[Line]:
    """One for the item, or one for each member of the field that it names in `a_row_for_each`."""
    line = item.model_dump(by_alias=True)
    name = getattr(item, "a_row_for_each", "")
    members = line.pop(name, None) or [{}]
    if isinstance(members, dict):
        members = [{"field": key, **member} for key, member in members.items()]
    for member in members:
        yield line | {f"{name}.{key}": value for key, value in member.items()}


def _file(name: str, lines: Iterable[Line], file_format: FileFormat) -> Download:
    headings = list({heading: None for line in lines for heading in line})
    rows = ([_cell(line.get(heading)) for heading in headings] for line in lines)
    return Download(
        f"{name}.{file_format}", write_table(headings, rows, file_format), MEDIA_TYPES[file_format]
    )


def _cell(value: object) -> object:
    if value is None or isinstance(value, str | int | float | datetime.date):
        return value
    return json.dumps(value, ensure_ascii=False, default=str) if value else None
