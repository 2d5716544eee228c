"""An evaluation as pages and documents show it. All of its rounding goes through `round_result`."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup

from gaugebook.formats.budgets import ShownBudget, show_budget
from gaugebook.formats.coverage import coverage_sentence, write_factor
from gaugebook.formats.facts import fact_column
from gaugebook.formats.facts import fact_text as fact_text
from gaugebook.formats.facts import property_text as property_text
from gaugebook.formats.typography import aligned, aligned_texts, over_unit, shown_unit, symbol, with_symbols
from gaugebook.methods.evaluation import Column, Evaluation, Fact, Measurand, Result, Row, Table
from gaugebook.metrology.notation import (
    UNIT_GAP,
    power_of_ten,
    write,
    write_result,
)
from gaugebook.metrology.rounding import (
    RoundingMode,
    round_result,
    to_place,
)

_STRIP = 14
_LONGEST_CENTRED = 16
# No asterisk: that tells apart two weights of one nominal value.
NOT_ACCREDITED, _RAISED_TO_CMC = "#", "†"
_SCOPE_NOTES = {
    NOT_ACCREDITED: "Not accredited: this result is outside the laboratory’s scope.",
    _RAISED_TO_CMC: "The uncertainty is raised to the smallest that the laboratory’s scope allows (its CMC).",
}


@dataclass(frozen=True)
class ShownColumn:
    label: str
    heading: Markup
    cells: Sequence[Markup | str]
    certified: bool = False
    is_text: bool = False
    has_words: bool = False
    is_prose: bool = False
    """Words that differ in length, and so are set flush left."""


@dataclass(frozen=True)
class ShownTable:
    title: str
    numbers: list[int]
    columns: list[ShownColumn]
    note: str = ""
    annex: bool = False
    scope_notes: Sequence[str] = ()


@dataclass(frozen=True)
class ShownResult:
    name: str
    label: str
    symbol: Markup
    text: str
    k: str


class Presentation:
    def __init__(self, evaluation: Evaluation, rounding: RoundingMode, is_accredited: bool = False) -> None:
        self.evaluation, self._rounding = evaluation, rounding
        self._is_within_scope = is_accredited or evaluation.is_within_scope

    @property
    def summary(self) -> list[ShownResult]:
        """The results of the whole run."""
        return [
            ShownResult(
                result.symbol,
                result.label,
                symbol(result.symbol),
                self.stated(result),
                write_factor(result.k) + self.mark(result),
            )
            for result in self.evaluation.results.values()
            if result.row is None
        ]

    @property
    def correlations(self) -> list[Markup]:
        results = self.evaluation.results
        return [
            Markup("<i>r</i>({}, {}) = {}").format(
                symbol(results[each.a].symbol),
                symbol(results[each.b].symbol),
                write(to_place(each.r, Decimal("0.01"))),
            )
            for each in self.evaluation.correlations
            if results[each.a].row is None
        ]

    @property
    def correlation_matrix(self) -> list[ShownTable]:
        """Of a table's rows: the lower triangle, in strips that fit a page."""
        results = self.evaluation.results
        r = {
            (results[each.a].row or 0, results[each.b].row or 0): each.r
            for each in self.evaluation.correlations
            if results[each.a].row
        }
        numbers = sorted({number for pair in r for number in pair})

        def column(first: int, below: list[int]) -> ShownColumn:
            cells = [
                write(to_place(r[first, each], Decimal("0.01"))) if each > first else "" for each in below
            ]
            return ShownColumn("", Markup("{}").format(first), cells)

        return [
            ShownTable(
                "Correlation coefficients of the results" + (", continued" if start else ""),
                numbers[start + 1 :],
                [column(first, numbers[start + 1 :]) for first in numbers[:-1][start : start + _STRIP]],
                annex=True,
            )
            for start in range(0, len(numbers) - 1, _STRIP)
        ]

    @property
    def tables(self) -> list[ShownTable]:
        results = self.evaluation.results
        return [
            ShownTable(
                table.title,
                [row.number for row in table.rows],
                [shown for column in table.columns for shown in self._columns(table, column)],
                table.note,
                table.annex,
                self.scope_notes_of(
                    result for name, result in results.items() if name.startswith(f"{table.name}.")
                ),
            )
            for table in self.evaluation.tables
        ]

    @property
    def facts(self) -> dict[str, list[tuple[str, str]]]:
        by_heading = defaultdict(list)
        for fact in self.evaluation.facts:
            by_heading[fact.heading].append((fact.label, fact_text(fact, self._rounding)))
        return by_heading

    @property
    def certified(self) -> list[str]:
        """The names of the results that are printed with their U: the run's own first."""
        results = self.evaluation.results
        return sorted(
            (name for name in results if results[name].certified), key=lambda name: results[name].row or 0
        )

    @property
    def figures(self) -> list[tuple[str, str]]:
        return [(fact.label, fact_text(fact)) for fact in self.evaluation.figures.values()]

    @property
    def printed_budgets(self) -> list[ShownBudget]:
        """That of the run's main result or, if it has none, those of its first and last row."""
        names = self.certified
        chosen = names[:1] if self.summary else dict.fromkeys(names[:1] + names[-1:])
        return [self.budget(name, brief=True) for name in chosen]

    @property
    def coverage(self) -> Markup:
        return coverage_sentence(self.evaluation)

    @property
    def scope_notes(self) -> list[str]:
        return self.scope_notes_of(self.evaluation.results.values())

    def scope_notes_of(self, results: Iterable[Result]) -> list[str]:
        marks = {self.mark(each).strip() for each in results}
        return [f"{mark} {note}" for mark, note in _SCOPE_NOTES.items() if mark in marks]

    def mark(self, result: Result) -> str:
        """With no result within the scope, a document does not refer to accreditation at all."""
        if result.scope and result.scope.floor_applied:
            return UNIT_GAP + _RAISED_TO_CMC
        is_outside = result.scope and not result.scope.cmc and self._is_within_scope
        return UNIT_GAP + NOT_ACCREDITED if is_outside else ""

    def stated(self, result: Result) -> str:
        return write_result(*self._rounded(result.value, result.U, result), shown_unit(result))

    def title(self, name: str) -> str:
        result = self.evaluation.results[name]
        return result.label + ("" if result.row is None else f", no. {result.row}")

    def budget(self, name: str, brief: bool = False) -> ShownBudget:
        result = self.evaluation.results[name]
        label = "" if result.label == result.symbol else f"{self.title(name)}: "
        title = Markup("{}{} = {}").format(label, symbol(result.symbol), self.stated(result))
        return show_budget(result, title, self._rounding, brief)

    def _rounded(self, estimate: float, uncertainty: float, measurand: Measurand) -> tuple[Decimal, Decimal]:
        value, expanded = round_result(estimate, uncertainty, self._rounding)
        return (value.scaleb(2), expanded.scaleb(2)) if measurand.percent else (value, expanded)

    def _columns(self, table: Table, column: Column) -> Iterable[ShownColumn]:
        if column.is_text:
            facts = [row.texts.get(column.key, Fact()) for row in table.rows]
            yield ShownColumn(
                "",
                with_symbols(column.label),
                fact_column(facts, self._rounding),
                is_text=True,
                has_words=any(map(str.isalpha, "".join(fact.text for fact in facts))),
                is_prose=any(len(fact.text) > _LONGEST_CENTRED for fact in facts),
            )
        elif column.whole_of:
            wholes = [self._whole(row, column.whole_of) for row in table.rows]
            yield ShownColumn(
                column.label, symbol(column.symbol), aligned_texts(wholes), certified=True, is_text=True
            )
        else:
            yield from self._number_columns(table, column)

    def _whole(self, row: Row, key: str) -> str:
        assert row.nominal is not None
        deviation, _ = round_result(row.cells[key].value, row.cells[key].U, self._rounding)
        return write(row.nominal.plus(deviation), row.nominal.unit)

    def _number_columns(self, table: Table, column: Column) -> Iterable[ShownColumn]:
        cells = [row.cells.get(column.key) for row in table.rows]
        places = [row.cells.get(column.rounded_like or column.key) for row in table.rows]
        pairs = [
            self._rounded(cell.value, place.U, column) if cell and place else None
            for cell, place in zip(cells, places, strict=True)
        ]
        powers = [power_of_ten(*pair) if pair else 0 for pair in pairs]
        if any(powers):
            # One notation down the whole column.
            powers = [max((each.adjusted() for each in pair or () if each), default=0) for pair in pairs]

        def figures(part: int) -> list[Markup]:
            return aligned(
                [(pair[part], power) if pair else None for pair, power in zip(pairs, powers, strict=True)]
            )

        unit = over_unit(shown_unit(column))
        yield ShownColumn(column.label, symbol(column.symbol) + unit, figures(0), column.certified)
        if column.certified:
            yield ShownColumn("Expanded uncertainty", symbol(f"U({column.symbol})") + unit, figures(1), True)
            results = [
                self.evaluation.results.get(f"{table.name}.{row.number - 1}.{column.key}")
                for row in table.rows
            ]
            factors = [write_factor(each.k) + self.mark(each) if each else "–" for each in results]
            yield ShownColumn("Coverage factor", symbol("k"), aligned_texts(factors))
