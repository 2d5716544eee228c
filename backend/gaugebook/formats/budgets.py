"""An uncertainty budget as pages and documents show it."""

import math
from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup

from gaugebook.formats.coverage import write_factor
from gaugebook.formats.facts import DISTRIBUTIONS
from gaugebook.formats.typography import aligned, over_unit, shown_unit, symbol
from gaugebook.methods.evaluation import Result
from gaugebook.metrology.budget import BudgetRow
from gaugebook.metrology.coverage import whole_dof
from gaugebook.metrology.notation import (
    power_of_ten,
    with_unit,
    write,
)
from gaugebook.metrology.rounding import (
    RoundingMode,
    round_result,
    round_uncertainty,
    significant,
    to_decimal,
    to_place,
)

_LEAST_SHARE = 0.0005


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
    minor: list[str]
    excess: Markup | None
    """What a certified Monte Carlo result or the CMC adds, in quadrature."""
    excess_label: str
    u: Markup
    dof: str
    k: str
    U: Markup


def show_budget(result: Result, title: Markup, rounding: RoundingMode, brief: bool) -> ShownBudget:
    """A `brief` one only names the sources whose share would print as zero."""
    floor = result.scope if result.scope and result.scope.floor_applied else None
    computed_u = floor.computed_U / result.k if floor else result.u
    first_order_u = result.monte_carlo.first_order_u if result.monte_carlo else computed_u
    excess = math.sqrt(max(0.0, result.u**2 - first_order_u**2))
    has_excess = excess > 0.01 * result.u
    # What Monte Carlo adds comes from those very sources.
    minor = _minor(result.budget, first_order_u) if brief and (floor or not has_excess) else []
    listed = [row for row in result.budget if row not in minor]

    shift = 2 if result.percent else 0
    u, expanded = round_uncertainty(result.u, "nearest"), round_uncertainty(result.U, rounding)
    # Contributions get one decimal place more than u. Anything smaller is of no consequence.
    place = Decimal(1).scaleb(u.adjusted() - 2)
    sizes = [size for row in listed for size in (row.contribution, *(x.contribution for x in row.inherited))]
    figures = [*(to_place(size, place) for size in (*sizes, excess)), u, expanded]
    exponent = power_of_ten(expanded.scaleb(shift))
    cells = iter(aligned([(figure.scaleb(shift - exponent), 0) for figure in figures]))
    rows = [_budget_row(row, shift, next(cells), [next(cells) for _ in row.inherited]) for row in listed]
    beyond = next(cells)
    return ShownBudget(
        title=title,
        heading=symbol(f"u_i({result.symbol})") + over_unit(shown_unit(result), exponent),
        rows=rows,
        minor=[row.label for row in minor],
        excess=beyond if has_excess else None,
        excess_label="Raised to the CMC" if floor else "Beyond first order (Monte Carlo)",
        u=next(cells),
        dof=_dof(result.dof),
        k=write_factor(result.k),
        U=next(cells),
    )


def _minor(rows: list[BudgetRow], u: float) -> list[BudgetRow]:
    minor = [
        row for row in rows if abs(row.share) < _LEAST_SHARE and row.contribution**2 < _LEAST_SHARE * u**2
    ]
    return minor if len(minor) > 1 else []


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
        distribution=DISTRIBUTIONS.get(row.distribution, row.distribution),
        dof=_dof(row.dof),
        sensitivity=sensitivity,
        contribution=contribution,
        share=with_unit(write(to_place(100 * row.share, Decimal("0.1"))), "%"),
        share_fraction=min(1.0, max(0.0, row.share)),
        inherited=list(zip(names, inherited, strict=True)),
    )


def _dof(dof: float | None) -> str:
    if dof is None:
        return "∞"
    return "> 1\u202f000" if dof > 1000 else str(whole_dof(dof))
