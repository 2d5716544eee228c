"""The uncertainty budget of one result."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from gaugebook.metrology.influence import (
    Components,
    Distribution,
    covariance,
    effective_dof,
    standard_uncertainty,
)
from gaugebook.metrology.uncertain import Input, Uncertain


@dataclass(frozen=True, kw_only=True)
class InheritedPart:
    """What a budget row took over from one influence behind a reference's certificate."""

    label: str
    origin: str
    contribution: float


@dataclass(frozen=True, kw_only=True)
class BudgetRow:
    """Inputs with one label share a row, which then has no single value, u or sensitivity."""

    label: str
    unit: str
    value: float | None
    u: float | None
    sensitivity: float | None
    distribution: Distribution | Literal["combined"]
    dof: float | None
    contribution: float
    share: float
    """Of the variance, with half of each covariance: shares add up to 1, and one may be negative."""
    inherited: list[InheritedPart]


def budget(result: Uncertain) -> list[BudgetRow]:
    """The rows of a result's budget, largest contribution first."""
    by_label: dict[str, dict[Input, float]] = defaultdict(dict)
    for source, sensitivity in result.sensitivities.items():
        by_label[source.label][source] = sensitivity
    rows = [_row(label, sensitivities, result) for label, sensitivities in by_label.items()]
    return sorted(rows, key=lambda row: -row.contribution)


def _row(label: str, sensitivities: dict[Input, float], result: Uncertain) -> BudgetRow:
    part = Uncertain(0.0, sensitivities)
    source, sensitivity = next(iter(sensitivities.items()))
    alone = len(sensitivities) == 1
    distributions = {influence.distribution for influence in part.components}
    # What is left of a term that cancels is rounding noise, not a contribution.
    cancels = part.u < 1e-10 * result.u
    return BudgetRow(
        label=label,
        unit=source.unit,
        value=source.value if alone else None,
        u=standard_uncertainty(source.components) if alone else None,
        sensitivity=(0.0 if cancels else sensitivity) if alone else None,
        distribution=distributions.pop() if len(distributions) == 1 else "combined",
        dof=effective_dof(source.components if alone else part.components),
        contribution=0.0 if cancels else part.u,
        share=covariance(part.components, result.components) / result.u / result.u if result.u else 0.0,
        inherited=_inherited(part.components),
    )


def _inherited(components: Components) -> list[InheritedPart]:
    if not any(influence.origin for influence in components):
        return []
    sizes: dict[tuple[str, str], list[float]] = defaultdict(list)
    for influence, size in components.items():
        sizes[influence.origin, influence.label].append(size)
    parts = [
        InheritedPart(label=label, origin=origin, contribution=math.hypot(*each))
        for (origin, label), each in sizes.items()
    ]
    noise = 1e-10 * standard_uncertainty(components)
    return sorted((part for part in parts if part.contribution > noise), key=lambda part: -part.contribution)
