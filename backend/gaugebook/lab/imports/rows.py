"""A table's rows, read by field. What is wrong is noted under its row and column."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from gaugebook.formats.tables.cells import Cell, column_letter, is_error, place, quoted, simplified, text_of
from gaugebook.formats.tables.dates import date_orders, read_date
from gaugebook.formats.tables.numbers import decimal_marks, read_number
from gaugebook.formats.tables.records import RecordsTable
from gaugebook.lab.imports.fields import STATED_FACTOR, Vocabulary
from gaugebook.lab.imports.schemas import ImportOptions
from gaugebook.methods.problems import InvalidInputError, Model, Problem, validate

_NOTHING = ("-", "–", "—", "n/a", "na", "n.a.", "none")
_SHORTENED = re.compile(r"\d[.,]\d+[eE]\+\d\d")
_YES = ("yes", "y", "true", "1", "x", "ja", "wahr", "oui", "да")
_NO = ("no", "n", "false", "0", "nein", "falsch", "non", "нет")


class MappedTable:
    def __init__(self, table: RecordsTable, vocabulary: Vocabulary, options: ImportOptions) -> None:
        self.table, self.fields = table, vocabulary.fields
        self.mapping = vocabulary.match(table.headings, options.columns)
        self.columns = {name: index for index, name in reversed(self.mapping.items())}
        self.units = {
            name: None if vocabulary.is_whole_name(table.headings[index]) else table.headings[index].unit
            for name, index in self.columns.items()
        }
        for name in options.defaults.keys() - self.fields.keys():
            raise InvalidInputError.at(f"defaults.{name}", f"there is no field “{name}”")
        self.defaults = {name: text.strip() for name, text in options.defaults.items() if text.strip()}
        if "U" in self.columns and (stated := STATED_FACTOR.search(table.headings[self.columns["U"]].text)):
            self.defaults.setdefault("k", stated[1].replace(",", "."))
        self.marks = decimal_marks(self._cells("number"), table.dialect.separator, options.decimal_mark)
        self.orders = date_orders(self._cells("date"), options.date_order)
        self.problems = [(table.heading_row, each) for each in self._heading_problems()]
        self.notes: dict[str, list[int]] = defaultdict(list)

    def _cells(self, holds: str) -> dict[int, list[Cell]]:
        wanted = (index for name, index in self.columns.items() if self.fields[name].holds == holds)
        return {index: [row[index] for row in self.table.rows.values()] for index in wanted}

    def _heading_problems(self) -> Iterator[Problem]:
        row = self.table.heading_row
        for index, name in self.mapping.items():
            if index != self.columns[name]:
                first = column_letter(self.columns[name])
                where = place(row, index, self.table.headings[index].text)
                yield Problem(
                    where, f"holds “{self.fields[name].label}”, as column {first} does: leave one out"
                )
        for name, each in self.fields.items():
            if each.required and name not in self.columns and name not in self.defaults:
                yield Problem(f"row {row}", f"no column is headed “{each.label}”: say which one holds it")

    def rows(self) -> Iterator["Row"]:
        """Without those that have nothing in any column that is read."""
        for number, cells in self.table.rows.items():
            if given := {name: cells[index] for index, name in self.mapping.items() if cells[index] != ""}:
                yield Row(self, number, self.defaults | given)
            else:
                self.notes["Rows with nothing in the columns that are read are left out"].append(number)


class Row:
    """A cell that is blank or wrong reads as None."""

    def __init__(self, table: MappedTable, number: int, cells: dict[str, Cell]) -> None:
        self._table, self.number = table, number
        self.cells = {
            name: cell
            for name, cell in cells.items()
            if table.fields[name].holds == "text" or text_of(cell).lower() not in _NOTHING
        }
        self.faulty: set[str] = set()

    def fault(self, name: str, message: str) -> None:
        if name in self.faulty:
            return
        self.faulty.add(name)
        table = self._table
        if (index := table.columns.get(name)) is not None:
            where = place(self.number, index, table.table.headings[index].text)
        else:
            where = f"row {self.number}, {self.label(name)}" if name else f"row {self.number}"
        table.problems.append((self.number, Problem(where, message)))

    def note(self, remark: str) -> None:
        self._table.notes[remark].append(self.number)

    def label(self, name: str) -> str:
        return self._table.fields[name].label if name in self._table.fields else name

    def unit(self, name: str) -> str | None:
        return self._table.units.get(name)

    def text(self, name: str) -> str | None:
        if (cell := self.cells.get(name)) is None:
            return None
        if is_error(cell):
            self.fault(name, f"{quoted(cell)} is a spreadsheet's error")
            return None
        return text_of(cell)

    def line(self, name: str) -> str | None:
        return " ".join(text.split()) if (text := self.text(name)) else None

    def identifier(self, name: str) -> str | None:
        if (text := self.line(name)) and _SHORTENED.fullmatch(text):
            self.fault(name, f"{quoted(text)} has lost digits in a spreadsheet: format the column as text")
        return text

    def measure(self, name: str) -> tuple[float, str | None] | None:
        """With the unit of its cell, or else of its heading."""
        if (cell := self.cells.get(name)) is None:
            return None
        try:
            number = read_number(cell, self._table.marks.get(self._table.columns.get(name, -1), {"."}))
        except ValueError as error:
            self.fault(name, str(error))
            return None
        return float(number.text), number.unit or self.unit(name)

    def date(self, name: str) -> datetime.date | None:
        if (cell := self.cells.get(name)) is None:
            return None
        try:
            return read_date(cell, self._table.orders.get(self._table.columns.get(name, -1), {"dmy", "mdy"}))
        except ValueError as error:
            self.fault(name, str(error))
            return None

    def past_date(self, name: str, today: datetime.date) -> datetime.date | None:
        if (day := self.date(name)) and not datetime.date(1800, 1, 1) <= day <= today:
            self.fault(name, f"{day} is {'in the future' if day > today else 'before 1800'}")
        return day

    def flag(self, name: str) -> bool | None:
        if (text := self.text(name)) is not None and text.lower() not in (*_YES, *_NO):
            self.fault(name, f"{quoted(text)} must be yes or no")
        return None if text is None else text.lower() in _YES

    def choice(self, name: str, choices: Mapping[str, str] | None = None, **synonyms: str) -> str | None:
        """By its id or its title, in any case."""
        choices = choices or self._table.fields[name].choices
        if (text := self.text(name)) is None or text in choices:
            return text
        wanted = simplified(text)
        for key, title in choices.items():
            if wanted in (simplified(key), simplified(title)):
                return key
        if wanted not in synonyms:
            self.fault(name, f"{quoted(text)} must be one of {', '.join(choices)}")
        return synonyms.get(wanted)

    def validated(self, model: type[Model], values: Mapping[str, Any]) -> Model | None:
        try:
            return validate(model, dict(values))
        except InvalidInputError as error:
            self.refuse(error)
            return None

    def refuse(self, error: InvalidInputError) -> None:
        """Each problem goes to the column that its path comes nearest to naming."""
        for problem in error.problems:
            parts = [part for part in problem.field.split(".") if not part.isdigit()]
            names = [".".join(parts[-2:]), *parts[::-1]]
            if len(parts) > 1 and parts[-1] == "value":
                names.remove("value")
            known = (each for each in names if each in self._table.columns)
            self.fault(next(known, parts[-1] if parts else ""), problem.message)
