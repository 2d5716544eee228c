"""The independent sources of uncertainty that every result is made of."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Distribution = Literal["normal", "rectangular", "triangular", "arcsine", "t", "curvilinear_trapezoid"]

HALF_WIDTH_DIVISORS: Mapping[Distribution, float] = {
    "rectangular": math.sqrt(3),
    "triangular": math.sqrt(6),
    "arcsine": math.sqrt(2),
    "curvilinear_trapezoid": math.sqrt(3),
}


@dataclass(frozen=True, slots=True)
class Influence:
    """A random variable with standard uncertainty 1, independent of every other.

    Two influences with one id are the same variable, whichever process or year they come from.
    """

    # Or else it takes the configuration of whatever holds it, and the API describes it twice.
    __pydantic_config__ = {"extra": "forbid"}

    id: str
    label: str = field(default="", compare=False)
    distribution: Distribution = field(default="normal", compare=False)
    dof: float | None = field(default=None, compare=False)
    """Degrees of freedom; None is infinite."""
    ensemble: str | None = field(default=None, compare=False)
    """Shared by influences whose sizes were estimated from one sample, such as the two terms of a fit."""
    relative_half_width_limit: float | None = field(default=None, compare=False)
    """Of a curvilinear trapezoid: the limit of the half-width, as a fraction of it."""
    origin: str = field(default="", compare=False)
    """The certificate that it came with; empty until there is one."""


Components = Mapping[Influence, float]
"""Signed contributions to a standard uncertainty, in the unit of the value."""


def standard_uncertainty(components: Components) -> float:
    return math.hypot(*components.values())


def covariance(first: Components, second: Components) -> float:
    return math.fsum(size * second.get(influence, 0.0) for influence, size in first.items())


def effective_dof(components: Components) -> float | None:
    """Welch-Satterthwaite (JCGM 100 G.4.1), counting an ensemble as one term. None is infinite."""
    total = standard_uncertainty(components)
    if total == 0:
        return None
    shares: dict[tuple[str, float], float] = defaultdict(float)
    for influence, size in components.items():
        if influence.dof is not None:
            shares[influence.ensemble or influence.id, influence.dof] += (size / total) ** 2
    reciprocal = math.fsum(share**2 / dof for (_, dof), share in shares.items())
    return 1 / reciprocal if reciprocal > 1e-300 else None
