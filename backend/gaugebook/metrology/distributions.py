"""Drawing an influence (JCGM 101 clause 6.4), and its quantiles.

An influence has a standard uncertainty of 1. A t influence has the scale 1, so its draws spread further.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, stdtrit

from gaugebook.metrology.influence import HALF_WIDTH_DIVISORS, Influence
from gaugebook.metrology.uncertain import Array

_Draw = Callable[[np.random.Generator, Influence, Array], None]


def _cosine_of_uniform_angle(random: np.random.Generator, count: int) -> np.ndarray:
    # Single precision is several times faster here, and resolves 1e-7 of the distribution's width.
    angles = random.random(count, dtype=np.float32)
    angles *= np.float32(math.pi)
    cosines: np.ndarray = np.cos(angles, out=angles)
    return cosines


def _normal(random: np.random.Generator, _: Influence, out: Array) -> None:
    """Box-Muller, which on whole arrays is faster than NumPy's own.

    The uniform number is drawn in double precision, so the tails reach beyond eight standard deviations.
    """
    half = (len(out) + 1) // 2
    radii = np.subtract(1, random.random(half), dtype=float).astype(np.float32)
    np.log(radii, out=radii)
    radii *= np.float32(-2)
    np.sqrt(radii, out=radii)
    angles = random.bit_generator.random_raw((half + 1) // 2).view(np.int32)[:half].astype(np.float32)
    angles *= np.float32(math.pi / 2**31)
    np.multiply(radii, np.cos(angles), out=out[:half])
    rest = len(out) - half
    np.multiply(radii[:rest], np.sin(angles[:rest]), out=out[half:])


def _rectangular(random: np.random.Generator, _: Influence, out: Array) -> None:
    random.random(out=out)


def _triangular(random: np.random.Generator, _: Influence, out: Array) -> None:
    random.random(out=out)
    out -= random.random(len(out))


def _arcsine(random: np.random.Generator, _: Influence, out: Array) -> None:
    out[:] = _cosine_of_uniform_angle(random, len(out))


def _student(random: np.random.Generator, influence: Influence, out: Array) -> None:
    """The polar form: t = √(ν(U^(−2/ν) − 1))·cos(πV), which needs no rejection and so suits arrays."""
    assert influence.dof is not None
    random.standard_exponential(out=out)
    out *= 2 / influence.dof
    np.expm1(out, out=out)
    out *= influence.dof
    np.sqrt(out, out=out)
    out *= _cosine_of_uniform_angle(random, len(out))


def _curvilinear_trapezoid(random: np.random.Generator, influence: Influence, out: Array) -> None:
    limit = influence.relative_half_width_limit or 0.0
    np.multiply(random.uniform(-1, 1, len(out)), random.uniform(1 - limit, 1 + limit, len(out)), out=out)


_ROOT_3 = HALF_WIDTH_DIVISORS["rectangular"]
DRAWS: dict[str, tuple[_Draw, float, float]] = {
    "normal": (_normal, 1.0, 0.0),
    "rectangular": (_rectangular, 2 * _ROOT_3, -_ROOT_3),
    "triangular": (_triangular, HALF_WIDTH_DIVISORS["triangular"], 0.0),
    "arcsine": (_arcsine, HALF_WIDTH_DIVISORS["arcsine"], 0.0),
    "t": (_student, 1.0, 0.0),
    "curvilinear_trapezoid": (_curvilinear_trapezoid, _ROOT_3, 0.0),
}
"""A raw draw, with the scale and offset that standardise it. The caller folds those into its own."""


def from_normal(influence: Influence) -> Callable[[Array], Array]:
    """Maps a standard normal draw to the draw of this influence that has the same rank."""
    half_width = HALF_WIDTH_DIVISORS.get(influence.distribution, 1.0)
    if influence.distribution == "curvilinear_trapezoid":
        limit = influence.relative_half_width_limit or 0.0
        places = np.linspace(0, 1 + limit, 2001)
        widths = 1 + limit * (np.arange(400) + 0.5 - 200) / 200
        within = np.minimum(places[:, None] / widths, 1).mean(axis=1)

    def mapped(normal: Array) -> Array:
        tail = ndtr(-np.abs(normal))
        match influence.distribution:
            case "normal":
                return normal
            case "rectangular":
                size = 1 - 2 * tail
            case "triangular":
                size = 1 - np.sqrt(2 * tail)
            case "arcsine":
                size = np.cos(math.pi * tail)
            case "t":
                size = -stdtrit(influence.dof or math.inf, tail)
            case "curvilinear_trapezoid":
                size = np.interp(1 - 2 * tail, within, places)
        return np.asarray(np.copysign(half_width * size, normal), dtype=float)

    return mapped
