"""Least-squares lines through uncertain points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import Number, Uncertain, UndefinedError, mean, total, value_of


@dataclass(frozen=True, kw_only=True)
class Line:
    intercept: Uncertain
    slope: Uncertain
    residual_deviation: float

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
        residual_deviation=deviation,
    )
