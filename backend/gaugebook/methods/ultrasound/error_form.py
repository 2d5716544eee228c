"""Accuracy in the form of GOST 8.381: a standard deviation S, a systematic bound Θ and a total bound Δ."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gaugebook.metrology.coverage import coverage_factor
from gaugebook.metrology.uncertain import Uncertain

BOUND_FACTORS = {0.99: 1.4, 0.95: 1.1}
NOTE = (
    "S, Θ and Δ are error characteristics after GOST 8.381, for a"
    " probability of 99 %. They are not uncertainties."
)

_RANGE_DIVISORS = (1.128, 1.693, 2.059, 2.326, 2.534, 2.704, 2.847, 2.970, 3.078)
MOST_BY_RANGE = len(_RANGE_DIVISORS) + 1


def deviation_of_mean_by_range(values: Sequence[float]) -> float:
    """For at most ten values."""
    return (
        (max(values) - min(values)) / (_RANGE_DIVISORS[len(values) - 2] * math.sqrt(len(values)))
        if len(values) > 1
        else 0.0
    )


@dataclass(frozen=True)
class ErrorForm:
    bounds: Sequence[float]
    scatter: float
    count: int
    probability: float = 0.99

    @classmethod
    def of(cls, systematic: Uncertain, scatter: float, count: int) -> "ErrorForm":
        """In % of the value. Each influence counts as rectangular, with the bound that its u then has."""
        return cls(
            [100 * math.sqrt(3) * abs(size / systematic.value) for size in systematic.components.values()],
            scatter,
            count,
        )

    @property
    def systematic_bound(self) -> float:
        return BOUND_FACTORS[self.probability] * math.hypot(*self.bounds)

    @property
    def systematic_deviation(self) -> float:
        return math.hypot(*self.bounds) / math.sqrt(3)

    @property
    def total_deviation(self) -> float:
        return math.hypot(self.scatter, self.systematic_deviation)

    @property
    def total_bound(self) -> float:
        random = coverage_factor(max(1, self.count - 1), self.probability) * self.scatter
        return (
            self.total_deviation
            * (random + self.systematic_bound)
            / (self.scatter + self.systematic_deviation)
        )
