"""A calibration of 30 points and 12 inputs with its full covariance matrix, against GTC."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

import GTC
import numpy as np

from benchmarks.timing import cpu_times, report
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import Uncertain, covariance_matrix

POINTS = 30


def relative_errors(number: Callable[[str, float, float], Any]) -> list[Any]:
    """A direct comparison: eight inputs are common to the run, and four belong to each point."""
    common = {
        "zero": 0.012,
        "drift": 0,
        "error": 0.002,
        "instability": 0,
        "heat": 0,
        "density": 0,
        "offset": -0.05,
        "base": 0,
    }
    zero, drift, error, instability, heat, density, offset, base = (
        number(name, value, 1e-3) for name, value in common.items()
    )
    errors = []
    for index in range(POINTS):
        pressure = 2.0 * 1.25**index
        reference = number(f"reference{index}", pressure, 1e-3) + number(f"step{index}", 0, 3e-4)
        reading = number(f"reading{index}", 1.004 * pressure, 4e-3) + number(f"digit{index}", 0, 3e-3)
        true = (reference - zero - drift) / (1 + error) * (1 + instability) * (1 + heat) * (
            1 + density
        ) + base
        errors.append((reading - offset) / true - 1)
    return errors


def ours() -> np.ndarray:
    return covariance_matrix(
        relative_errors(lambda name, value, u: Uncertain.input(value, {Influence(name): u}, label=name))
    )


def with_gtc() -> np.ndarray:
    errors = relative_errors(lambda name, value, u: GTC.ureal(value, u, label=name))
    matrix = np.diag([each.v for each in errors])
    for row, column in itertools.combinations(range(POINTS), 2):
        matrix[row, column] = matrix[column, row] = GTC.get_covariance(errors[row], errors[column])
    return matrix


def speed() -> Iterator[bool]:
    np.testing.assert_allclose(ours(), with_gtc(), rtol=1e-9)
    times = cpu_times({"Gaugebook": ours, "GTC": with_gtc}, rounds=101)
    yield report("30 points, 12 inputs, full covariance", times, times["Gaugebook"] / times["GTC"], 0.5)
