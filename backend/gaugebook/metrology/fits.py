"""Least-squares fits through uncertain points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import (
    Array,
    Number,
    Uncertain,
    UndefinedError,
    mean,
    total,
    value_of,
    weighted_sum,
)


@dataclass(frozen=True, kw_only=True)
class Line:
    intercept: Uncertain
    slope: Uncertain
    residual_standard_deviation: float

    def at(self, x: Number) -> Uncertain:
        return self.intercept + self.slope * x


def fit_line(x: Sequence[Number], y: Sequence[Number], *, influence_id: str, label: str) -> Line:
    """The unweighted line, with both coordinates propagated and the scatter about it added."""
    if len(x) < 3:
        raise UndefinedError("a line and its scatter need at least three points")
    if len({value_of(each) for each in x}) < 2:
        raise UndefinedError("a line needs points at different places")
    centre, level = mean(x), mean(y)
    offsets = [each - centre for each in x]
    spread = total([offset * offset for offset in offsets])
    slope = total([offset * (each - level) for offset, each in zip(offsets, y, strict=True)]) / spread

    dof = len(x) - 2
    residuals = [
        value_of(each) - level.value - slope.value * offset.value
        for offset, each in zip(offsets, y, strict=True)
    ]
    deviation = math.hypot(*residuals) / math.sqrt(dof)

    def scatter(name: str, u: float) -> Uncertain:
        influence = Influence(f"{influence_id}/{name}", label, "t", dof, ensemble=influence_id)
        return Uncertain.input(0.0, {influence: u}, label=label)

    slope_scatter = scatter("slope", deviation / math.sqrt(spread.value))
    level_scatter = scatter("level", deviation / math.sqrt(len(x)))
    return Line(
        intercept=level - slope * centre + level_scatter - centre.value * slope_scatter,
        slope=slope + slope_scatter,
        residual_standard_deviation=deviation,
    )


@dataclass(frozen=True, kw_only=True)
class LinearFit:
    coefficients: list[Uncertain]
    dof: int
    residual_standard_deviation: float
    chi_squared: float | None
    """Of a weighted fit."""


@dataclass(frozen=True, kw_only=True)
class Polynomial(LinearFit):
    """Its coefficients go from the constant up."""

    def at(self, x: float) -> Uncertain:
        return weighted_sum([x**power for power in range(len(self.coefficients))], self.coefficients)


def fit_polynomial(
    x: Sequence[float], y: Sequence[Uncertain], degree: int, *, weighted: bool, influence_id: str, label: str
) -> Polynomial:
    if len(set(x)) <= degree or (len(x) < degree + 2 and not weighted):
        raise UndefinedError(f"a fit of degree {degree} needs more points, at different places")
    powers = np.vander(np.array(x, dtype=float), degree + 1, increasing=True)
    return Polynomial(
        **vars(fit_linear(powers, y, weighted=weighted, influence_id=influence_id, label=label))
    )


def fit_linear(
    terms: Array, y: Sequence[Uncertain], *, weighted: bool, influence_id: str, label: str
) -> LinearFit:
    """Weighted by 1/u², the uncertainty is that of `y`. Unweighted, the scatter about the fit is added."""
    dof = len(y) - terms.shape[1]
    if dof < 1 and not weighted:
        raise UndefinedError("the fit leaves no degree of freedom: it needs more readings, or a lower order")
    weights = np.array([1 / each.u if weighted else 1.0 for each in y])
    design = terms * weights[:, None]
    # Columns of one size, and QR in place of the normal equations, keep the digits.
    sizes = np.abs(design).max(axis=0)
    orthogonal, triangular = np.linalg.qr(design / sizes)
    if not np.linalg.cond(triangular) < 1e11:
        raise UndefinedError(
            "the points do not determine a fit of this degree: lower it, or shift the origin of x"
        )
    root = np.linalg.inv(triangular) / sizes[:, None]
    coefficients = [weighted_sum(row, y) for row in root @ orthogonal.T * weights]

    fitted = design @ [each.value for each in coefficients] / weights
    residuals = np.array([each.value for each in y]) - fitted
    deviation = math.hypot(*residuals) / math.sqrt(dof) if dof else 0.0
    if not weighted:
        scatter = [
            Influence(f"{influence_id}/{n}", label, "t", dof, ensemble=influence_id)
            for n in range(terms.shape[1])
        ]
        coefficients = [
            each
            + Uncertain.input(0.0, dict(zip(scatter, (deviation * row).tolist(), strict=True)), label=label)
            for each, row in zip(coefficients, root, strict=True)
        ]
    chi_squared = math.hypot(*(residuals * weights)) ** 2 if weighted else None
    return LinearFit(
        coefficients=coefficients, dof=dof, residual_standard_deviation=deviation, chi_squared=chi_squared
    )
