"""Coverage factors (JCGM 100 annex G)."""

import math
from functools import lru_cache

from scipy.special import ndtri, stdtrit

TWO_SIGMA = math.erf(math.sqrt(2))
"""95.45 %, the probability for which a normal distribution has k = 2."""


def coverage_factor(dof: float | None, probability: float = TWO_SIGMA) -> float:
    """Student's t, with the degrees of freedom rounded down as G.4.1 advises. None is infinite."""
    if dof is None or dof > 1e9:
        return 2.0 if probability == TWO_SIGMA else float(ndtri((1 + probability) / 2))
    return _student(whole_dof(dof), probability)


def whole_dof(dof: float) -> int:
    # Ten degrees of freedom that come out as 9.999 999 999 999 998 are still ten.
    return max(1, math.floor(dof * (1 + 1e-12)))


@lru_cache(maxsize=4096)
def _student(dof: int, probability: float) -> float:
    return float(stdtrit(dof, (1 + probability) / 2))
