"""Where a model function puts what it finds. The numbers stay alive until the evaluation is put together."""

import itertools
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gaugebook.methods.evaluation import (
    Cell,
    Column,
    Fact,
    Finding,
    Measurand,
    Nominal,
    Plot,
    Series,
    Severity,
)
from gaugebook.methods.options import Tolerance
from gaugebook.methods.statements import Statement
from gaugebook.metrology.decisions import Limits, Verdict
from gaugebook.metrology.notation import UNIT_GAP
from gaugebook.metrology.uncertain import Uncertain

_MOST_DETAILS = 6

Text = str | Fact | Callable[[Mapping[str, Cell]], Fact]
"""A table's cell that has no budget. A function gets the results as they are certified, by name."""


@dataclass(frozen=True)
class Check:
    """`block` stops the issue, `reject` fails the item, and `warn` needs the approver's acknowledgement."""

    id: str
    severity: Severity
    finding: str
    advice: str = ""
    departure: bool = False
    """It is a departure from the method's standard, which the certificate prints."""

    def found(self, *details: str) -> Finding:
        shown = [detail for detail in dict.fromkeys(details) if detail]
        if len(shown) > _MOST_DETAILS:
            shown[_MOST_DETAILS:] = [f"and {len(shown) - _MOST_DETAILS} more"]
        # By the unbreakable space, a document knows the number as one to print with its decimal mark.
        finding = re.sub(r"(\d\.\d+) (?!to )", rf"\1{UNIT_GAP}", self.finding)
        sentence = f"{finding}: {'; '.join(shown)}." if shown else f"{finding}."
        return Finding(
            id=self.id,
            severity=self.severity,
            message=f"{sentence} {self.advice}".strip(),
            departure=sentence if self.departure else "",
        )


@dataclass(frozen=True)
class Measured:
    measurand: Measurand
    number: Uncertain
    key: str
    """Its name or, in a table, that of its column."""
    certified: bool
    row: int | None = None
    place: "Measured | None" = None
    """In a table, the first printed cell of its row."""

    @property
    def title(self) -> str:
        return self.measurand.label if self.row is None else f"no. {self.row}"


@dataclass(frozen=True)
class TableLayout:
    name: str
    title: str
    columns: list[Column]
    indices: list[int]
    texts: Mapping[int, Mapping[str, Text]]
    nominals: Mapping[int, Nominal] = field(default_factory=dict)
    note: str = ""
    annex: bool = False


@dataclass(frozen=True)
class PlotOfColumns:
    table: TableLayout
    x: str
    y: str
    logarithmic_x: bool
    lines: Sequence[Series]
    series_by: str


@dataclass(frozen=True)
class Category:
    """A circumstance that is no number, such as the gas. An entry of the scope can be limited by it."""

    label: str
    choices: Mapping[str, str]
    by_row: Mapping[int, str]
    """By the number of the row, from 1."""


@dataclass
class Report:
    flagged: dict[Check, list[str]] = field(default_factory=dict)
    measured: dict[str, Measured] = field(default_factory=dict)
    correlated: list[tuple[str, str]] = field(default_factory=list)
    tables: list[TableLayout] = field(default_factory=list)
    plots: list[PlotOfColumns | Plot] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    figures: dict[str, Fact] = field(default_factory=dict)
    categories: dict[str, Category] = field(default_factory=dict)
    offers: dict[str, tuple[type[Statement], dict[str, Any]]] = field(default_factory=dict)
    limits: dict[str, Limits] = field(default_factory=dict)
    """The method's own tolerance, by result. One on the worksheet replaces it."""
    decision: Tolerance = field(default_factory=Tolerance)
    """The specification and the rule that go with those limits."""
    judges: dict[str, Callable[[Mapping[str, Cell]], Verdict | None]] = field(default_factory=dict)
    """By result, the verdict under a rule of the method's own. It gets the results as they are certified."""
    conclusion: str = ""

    @property
    def rejections(self) -> int:
        return sum(len(details) for check, details in self.flagged.items() if check.severity == "reject")

    def flag(self, check: Check, detail: str = "") -> None:
        self.flagged.setdefault(check, []).append(detail)

    def result(self, name: str, measurand: Measurand, number: Uncertain) -> None:
        self.measured[name] = Measured(measurand, number, name, certified=True)

    def figure(self, name: str, label: str, value: float | str, unit: str = "", digits: int = 3) -> None:
        """A result that has no uncertainty, such as a test statistic or a decision."""
        text, number = (value, None) if isinstance(value, str) else ("", value)
        self.figures[name] = Fact(label=label, text=text, value=number, unit=unit, digits=digits)

    def correlate(self, first: str, second: str) -> None:
        self.correlated.append((first, second))

    def correlate_all(self, names: Sequence[str]) -> None:
        self.correlated += itertools.combinations(names, 2)

    def table(
        self,
        name: str,
        title: str,
        rows: Mapping[int, Mapping[str, Uncertain]],
        measurands: Mapping[str, Measurand],
        *,
        printed: Sequence[str],
        certified: Sequence[str],
        rounded_like: Mapping[str, str] | None = None,
        texts: Mapping[int, Mapping[str, Text]] | None = None,
        whole_of: Mapping[str, str] | None = None,
        nominals: Mapping[int, Nominal] | None = None,
    ) -> None:
        """Report rows by their index in the inputs. Each cell is also a result, named `name.index.key`.

        A key in `printed` that is no measurand is one of `texts`.
        """
        first = next(key for key in printed if key in measurands)
        for index, numbers in rows.items():
            place = Measured(measurands[first], numbers[first], first, certified=False)
            for key, number in numbers.items():
                cell = Measured(measurands[key], number, key, key in certified, index + 1, place)
                self.measured[f"{name}.{index}.{key}"] = cell
        columns = [
            Column(
                **measurands[key].model_dump(),
                key=key,
                certified=key in certified,
                rounded_like=(rounded_like or {}).get(key),
                whole_of=(whole_of or {}).get(key),
            )
            if key in measurands
            else _text_column(key)
            for key in printed
        ]
        if rows:
            self.tables.append(TableLayout(name, title, columns, list(rows), texts or {}, nominals or {}))

    def listing(
        self,
        name: str,
        title: str,
        rows: Mapping[int, Mapping[str, Text]],
        *,
        note: str = "",
        annex: bool = False,
    ) -> None:
        """A table with no results in it. Each row has its cells by their headings."""
        columns = list(map(_text_column, dict.fromkeys(heading for row in rows.values() for heading in row)))
        if rows:
            self.tables.append(TableLayout(name, title, columns, list(rows), rows, note=note, annex=annex))

    def plot(
        self,
        x: str,
        y: str,
        *,
        logarithmic_x: bool = False,
        lines: Sequence[Series] = (),
        series_by: str = "",
    ) -> None:
        """Plot two columns of the table reported last, if there is one. `series_by` is a column of texts."""
        if self.tables:
            self.plots.append(PlotOfColumns(self.tables[-1], x, y, logarithmic_x, lines, series_by))

    def offer(self, item: str, statement: type[Statement], **values: Any) -> None:
        """Offer a result to later calibrations that use the item at this path as their reference.

        Several for one item are told apart by a suffix, as in `item/Ar`.
        """
        self.offers[item] = (statement, values)


def _text_column(heading: str) -> Column:
    return Column(key=heading, label=heading, symbol="", is_text=True)
