"""The drift of a standard, from its dated values."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Drift:
    rate: float
    """Per year."""
    uncorrected_u: float
    """Of using the last value as it is."""
    predicted: float | None = None
    predicted_u: float | None = None
    """The standard error of the line; there is none with only two values."""


def drift_of(values: Sequence[tuple[float, float]], year: float) -> Drift | None:
    """From (year, value) pairs, for use in `year`. None unless they span some time."""
    years, masses = [each for each, _ in values], [each for _, each in values]
    if len(set(years)) < 2:
        return None
    rate, intercept = statistics.linear_regression(years, masses)
    uncorrected_u = abs(rate * (year - max(years))) / math.sqrt(3)
    if len(values) < 3:
        return Drift(rate=rate, uncorrected_u=uncorrected_u)
    scatter = math.hypot(*(mass - intercept - rate * each for each, mass in values)) / math.sqrt(
        len(values) - 2
    )
    centre = statistics.mean(years)
    leverage = 1 / len(values) + (year - centre) ** 2 / sum((each - centre) ** 2 for each in years)
    return Drift(
        rate=rate,
        uncorrected_u=uncorrected_u,
        predicted=intercept + rate * year,
        predicted_u=scatter * math.sqrt(leverage),
    )
