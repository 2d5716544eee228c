"""An evaluation as pages and documents show it. All of its rounding goes through `round_result`."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from markupsafe import Markup

from gaugebook.formats.typography import aligned, over_unit, shown_unit, symbol
from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Column, Evaluation, Fact, Measurand, Result, Row, Table
from gaugebook.methods.fields import fields_of
from gaugebook.methods.method import fact_of
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.metrology.budget import BudgetRow
from gaugebook.metrology.coverage import TWO_SIGMA, whole_dof
from gaugebook.metrology.notation import (
    power_of_ten,
    with_unit,
    write,
    write_fixed,
    write_plain,
    write_result,
)
from gaugebook.metrology.rounding import (
    RoundingMode,
    round_result,
    round_uncertainty,
    significant,
    to_decimal,
    to_place,
)

_DISTRIBUTIONS = {"t": "Student’s t", "curvilinear_trapezoid": "trapezoid", "arcsine": "U-shaped"}
_STRIP = 14
_SCOPE_NOTES = {
    "*": "Not accredited: this result is outside the laboratory’s scope.",
    "†": "The uncertainty is raised to the smallest that the laboratory’s scope allows (its CMC).",
}


@dataclass(frozen=True)
class ShownColumn:
    label: str
    heading: Markup
    cells: Sequence[Markup | str]
    certified: bool = False
    is_text: bool = False

    @property
    def is_prose(self) -> bool:
        return self.is_text and any(len(cell) > 45 for cell in self.cells)


@dataclass(frozen=True)
class ShownTable:
    title: str
    numbers: list[int]
    columns: list[ShownColumn]
    note: str = ""
    annex: bool = False


@dataclass(frozen=True)
class ShownResult:
    name: str
    label: str
    symbol: Markup
    text: str
    k: str


@dataclass(frozen=True)
class ShownBudgetRow:
    label: str
    value: str
    u: str
    distribution: str
    dof: str
    sensitivity: str
    contribution: Markup
    share: str
    share_fraction: float
    inherited: list[tuple[str, Markup]]


@dataclass(frozen=True)
class ShownBudget:
    title: Markup
    heading: Markup
    rows: list[ShownBudgetRow]
    excess: Markup | None
    """What a certified Monte Carlo result or the CMC adds, in quadrature."""
    excess_label: str
    u: Markup
    dof: str
    k: str
    U: Markup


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
                _factor(result.k) + self._mark(result),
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
        return [
            ShownTable(
                table.title,
                [row.number for row in table.rows],
                [shown for column in table.columns for shown in self._columns(table, column)],
                table.note,
                table.annex,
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
        return [self.budget(name) for name in chosen]

    @property
    def coverage(self) -> Markup:
        results = [self.evaluation.results[name] for name in self.certified]
        factors = {_factor(result.k) for result in results}
        probability = self.evaluation.coverage_probability
        opening = Markup(
            "The expanded uncertainty <i>U</i> is the combined standard uncertainty"
            " multiplied by the coverage factor"
        )
        if not results:
            return Markup()
        if self.evaluation.basis == "monte-carlo":
            return Markup(
                "The results come from a Monte Carlo propagation of distributions (JCGM"
                " 101:2008). The expanded"
                " uncertainty <i>U</i> reaches from the estimate to the farther end of the"
                " coverage interval given"
                " below, and <i>k</i> is its ratio to the standard uncertainty."
            )
        if probability is None:
            percent = write_plain(100 * math.erf(results[0].k / math.sqrt(2)), "%", 3)
            return opening + Markup(
                " <i>k</i> = {}, which for a normal distribution gives a coverage probability of about {}."
            ).format(min(factors), percent)
        percent = "about 95\u00a0%" if probability == TWO_SIGMA else write_plain(100 * probability, "%")
        if len(factors) == 1 and all(result.dof is None or result.dof > 500 for result in results):
            return opening + Markup(
                " <i>k</i> = {}, which for a normal distribution gives a coverage probability of {}."
            ).format(min(factors), percent)
        return opening + Markup(
            " <i>k</i> stated with each result. It is taken from Student’s <i>t</i> distribution"
            " at the effective degrees of freedom, and gives a coverage probability of {}."
        ).format(percent)

    @property
    def scope_notes(self) -> list[str]:
        marks = {self._mark(each).strip() for each in self.evaluation.results.values()}
        return [f"{mark} {note}" for mark, note in _SCOPE_NOTES.items() if mark in marks]

    def _mark(self, result: Result) -> str:
        """With no result within the scope, a document does not refer to accreditation at all."""
        if result.scope and result.scope.floor_applied:
            return "\u00a0†"
        return "\u00a0*" if result.scope and not result.scope.cmc and self._is_within_scope else ""

    def stated(self, result: Result) -> str:
        return write_result(*self._rounded(result.value, result.U, result), shown_unit(result))

    def title(self, name: str) -> str:
        result = self.evaluation.results[name]
        return result.label + ("" if result.row is None else f", no. {result.row}")

    def budget(self, name: str) -> ShownBudget:
        result = self.evaluation.results[name]
        shift = 2 if result.percent else 0
        sizes = [
            size
            for row in result.budget
            for size in (row.contribution, *(each.contribution for each in row.inherited))
        ]
        floor = result.scope if result.scope and result.scope.floor_applied else None
        computed_u = floor.computed_U / result.k if floor else result.u
        first_order_u = result.monte_carlo.first_order_u if result.monte_carlo else computed_u
        u = round_uncertainty(result.u, "nearest").scaleb(shift)
        expanded = self._rounded(result.value, result.U, result)[1]
        # Contributions get one decimal place more than u. Anything smaller is of no consequence.
        place = Decimal(1).scaleb(u.adjusted() - 2 - shift)
        exponent = power_of_ten(u)
        sizes.append(math.sqrt(max(0.0, result.u**2 - first_order_u**2)))
        figures = [*(to_place(size, place).scaleb(shift) for size in sizes), u, expanded]
        cells = iter(aligned([(figure, exponent) for figure in figures]))
        rows = [
            _budget_row(row, shift, next(cells), [next(cells) for _ in row.inherited])
            for row in result.budget
        ]
        beyond = next(cells)
        return ShownBudget(
            excess=beyond if sizes[-1] > 0.01 * result.u else None,
            excess_label="Raised to the CMC" if floor else "Beyond first order (Monte Carlo)",
            title=Markup("{}{} = {}").format(
                "" if result.label == result.symbol else f"{self.title(name)}: ",
                symbol(result.symbol),
                self.stated(result),
            ),
            heading=symbol(f"u_i({result.symbol})") + over_unit(shown_unit(result)),
            rows=rows,
            u=next(cells),
            dof=_dof(result.dof),
            k=_factor(result.k),
            U=next(cells),
        )

    def _rounded(self, estimate: float, uncertainty: float, measurand: Measurand) -> tuple[Decimal, Decimal]:
        value, expanded = round_result(estimate, uncertainty, self._rounding)
        return (value.scaleb(2), expanded.scaleb(2)) if measurand.percent else (value, expanded)

    def _columns(self, table: Table, column: Column) -> Iterable[ShownColumn]:
        if column.is_text:
            texts = [fact_text(row.texts.get(column.key, Fact()), self._rounding) for row in table.rows]
            yield ShownColumn("", Markup("{}").format(column.label), texts, is_text=True)
        elif column.whole_of:
            wholes = [self._whole(row, column.whole_of) for row in table.rows]
            yield ShownColumn(column.label, symbol(column.symbol), wholes, certified=True, is_text=True)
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
            factors = [_factor(each.k) + self._mark(each) if each else "–" for each in results]
            yield ShownColumn("Coverage factor", symbol("k"), factors)


def fact_text(fact: Fact, rounding: RoundingMode = "up") -> str:
    if fact.value is None:
        return fact.text
    if fact.U:
        return write_result(*round_result(fact.value, fact.U, rounding), fact.unit)
    if fact.decimals is not None:
        return write_fixed(fact.value, fact.decimals, fact.unit)
    ends = dict.fromkeys(end for end in (fact.value, fact.upper) if end is not None)
    return " to ".join(write_plain(end, fact.unit, fact.digits) for end in ends)


def property_text(about: About, value: Any) -> str:
    """A property in the register, with its uncertainty in the form in which it was entered."""
    if isinstance(value, list):
        rows = (((spec.about, getattr(row, spec.name)) for spec in fields_of(type(row))) for row in value)
        return "\n".join(
            "; ".join(f"{of.label} {property_text(of, cell)}" for of, cell in row if cell is not None)
            for row in rows
        )
    if not isinstance(value, Quantity):
        return fact_text(fact_of(about, value, ""))
    parts = (
        [] if isinstance(value, Term) and not value.estimate else [write_plain(value.estimate, about.unit)]
    )
    if value.half_width is not None:
        parts.append(
            f"± {write_plain(value.half_width, about.unit)} ({_DISTRIBUTIONS.get(value.shape, value.shape)})"
        )
    elif value.U is not None:
        parts.append(f"U = {write_plain(value.U, about.unit)} (k = {write_plain(value.k or 1)})")
    elif value.standard_uncertainty:
        parts.append(f"u = {write_plain(value.standard_uncertainty, about.unit, 6)}")
    return ", ".join(parts) or "0"


def _budget_row(row: BudgetRow, shift: int, contribution: Markup, inherited: list[Markup]) -> ShownBudgetRow:
    value = u = sensitivity = "–"
    if row.value is not None and row.u is not None and row.sensitivity is not None:
        estimate, uncertainty = round_result(row.value, row.u, "nearest")
        value, u = write(estimate if row.value else Decimal(0), row.unit), write(uncertainty, row.unit)
        sensitivity = write(significant(to_decimal(row.sensitivity), 3).scaleb(shift))
    names = [f"{each.origin}: {each.label}".removeprefix(": ") for each in row.inherited]
    return ShownBudgetRow(
        label=row.label,
        value=value,
        u=u,
        distribution=_DISTRIBUTIONS.get(row.distribution, row.distribution),
        dof=_dof(row.dof),
        sensitivity=sensitivity,
        contribution=contribution,
        share=with_unit(write(to_place(100 * row.share, Decimal("0.1"))), "%"),
        share_fraction=min(1.0, max(0.0, row.share)),
        inherited=list(zip(names, inherited, strict=True)),
    )


def _factor(k: float) -> str:
    return write_fixed(k, 2)


def _dof(dof: float | None) -> str:
    if dof is None:
        return "∞"
    return "> 1\u202f000" if dof > 1000 else str(whole_dof(dof))
