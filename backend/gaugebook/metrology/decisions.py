"""Statements of conformity, and their risks (ILAC G8:2019, JCGM 106)."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from scipy.special import ndtr, ndtri

Rule = Literal["simple", "binary", "four-way"]
Verdict = Literal["pass", "conditional-pass", "conditional-fail", "fail"]
FAILING = ("conditional-fail", "fail")


@dataclass(frozen=True)
class Limits:
    """None leaves that side open."""

    lower: float | None
    upper: float | None

    def narrowed(self, by: float) -> "Limits":
        return Limits(
            None if self.lower is None else self.lower + by, None if self.upper is None else self.upper - by
        )

    @property
    def half_width(self) -> float | None:
        return None if self.lower is None or self.upper is None else (self.upper - self.lower) / 2

    def margin(self, value: float) -> float:
        """How far inside the nearer limit the value lies; negative outside."""
        above = math.inf if self.lower is None else value - self.lower
        return min(above, math.inf if self.upper is None else self.upper - value)


def dobbert_guard_band(tolerance: float, expanded: float) -> float:
    """The band for limits of ± `tolerance` that holds the global risk of false acceptance to 2 %."""
    if expanded == 0 or tolerance == 0:
        return expanded
    return max(0.0, expanded * (1.04 - math.exp(0.38 * math.log(tolerance / expanded) - 0.54)))


def leaves_nothing_to_pass(limits: Limits, guard_band: float) -> bool:
    return guard_band > 0 and limits.half_width is not None and guard_band >= limits.half_width * (1 - 1e-12)


def decide(value: float, limits: Limits, rule: Rule, guard_band: float) -> Verdict:
    """A result exactly on a limit is inside it, also where binary arithmetic leaves it a hair outside."""
    sizes = [abs(each) for each in (limits.lower, limits.upper) if each is not None]
    scale = max(guard_band, limits.half_width or 0.0)
    margin = limits.margin(value) + 1e-9 * scale + 1e-14 * max(sizes)
    if rule == "simple":
        return "pass" if margin >= 0 else "fail"
    if margin >= guard_band and not leaves_nothing_to_pass(limits, guard_band):
        return "pass"
    if rule == "binary" or margin < -guard_band:
        return "fail"
    return "conditional-pass" if margin >= 0 else "conditional-fail"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=get_args(Verdict).index)


def specific_risk(value: float, u: float, limits: Limits) -> float:
    """The probability that this one item is out of tolerance, for a normal distribution."""
    if u == 0:
        return float(decide(value, limits, "simple", 0.0) == "fail")
    below = 0.0 if limits.lower is None else ndtr((limits.lower - value) / u)
    above = 0.0 if limits.upper is None else ndtr((value - limits.upper) / u)
    return float(below + above)


def global_risks(tolerance: float, acceptance: float, u: float, in_tolerance: float) -> tuple[float, float]:
    """The shares of all items that are falsely accepted and falsely rejected.

    The items are a normal population, centred between ± `tolerance`, with `in_tolerance` of them inside.
    """
    spread = tolerance / float(ndtri((1 + in_tolerance) / 2))
    nodes, weights = np.polynomial.legendre.leggauss(200)

    def accepted_between(low: float, high: float) -> float:
        # In pieces, so that there are nodes where acceptance turns from certain to impossible.
        edges = np.unique(np.clip([low, acceptance - 9 * u, acceptance + 9 * u, 9 * spread, high], low, high))
        total = 0.0
        for start, end in itertools.pairwise(edges):
            true = (start + end) / 2 + (end - start) / 2 * nodes
            density = np.exp(-0.5 * (true / spread) ** 2) / (spread * math.sqrt(2 * math.pi))
            accepted = ndtr((acceptance - true) / u) - ndtr((-acceptance - true) / u)
            total += (end - start) / 2 * float(weights @ (density * accepted))
        return 2 * total

    if acceptance <= 0:
        return 0.0, in_tolerance
    return accepted_between(tolerance, tolerance + 9 * spread), max(
        0.0, in_tolerance - accepted_between(0, tolerance)
    )
