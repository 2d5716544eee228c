"""A weighing design of 25 weights and 70 rows with its full covariance matrix, against GTC."""

import itertools
from collections.abc import Iterator

import GTC
import numpy as np

from benchmarks.timing import cpu_times, report
from gaugebook.methods.mass.solving import solve_restrained
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import Uncertain, covariance_matrix, linear_map

WEIGHTS, ROWS = 25, 70
_random = np.random.default_rng(1)
_pairs = [
    *itertools.pairwise(range(WEIGHTS)),
    *(_random.choice(WEIGHTS, 2, replace=False) for _ in range(ROWS - WEIGHTS + 1)),
]
DESIGN = np.array([np.eye(WEIGHTS)[plus] - np.eye(WEIGHTS)[minus] for plus, minus in _pairs])
RESTRAINT = np.eye(WEIGHTS)[0]
DIFFERENCES = _random.normal(0, 0.1, ROWS).tolist()
VOLUMES = _random.normal(125, 0.3, WEIGHTS).tolist()


def observations(number):
    """Each row corrected for buoyancy with shared air and volumes, and then the reference."""
    air = number("air", 1.19, 2e-4)
    volumes = [number(f"volume{index}", value, 2e-3) for index, value in enumerate(VOLUMES)]
    rows = [
        number(f"row{index}", value, 5e-4) + air * (volumes[plus] - volumes[minus])
        for index, (value, (plus, minus)) in enumerate(zip(DIFFERENCES, _pairs, strict=True))
    ]
    return [*rows, number("reference", 0.1, 0.02)]


def solution_matrix() -> np.ndarray:
    solution = solve_restrained(DESIGN, np.ones(ROWS), RESTRAINT)
    return np.column_stack([solution.by_row, solution.by_restraint])


def ours() -> np.ndarray:
    numbers = observations(lambda name, value, u: Uncertain.input(value, {Influence(name): u}, label=name))
    return covariance_matrix(linear_map(solution_matrix(), numbers))


def with_gtc() -> np.ndarray:
    """It gets the solution matrix as plain numbers too, which is its fastest way."""
    numbers = observations(lambda name, value, u: GTC.ureal(value, u, label=name))
    masses = [
        sum(weight * number for weight, number in zip(row, numbers, strict=True))
        for row in solution_matrix().tolist()
    ]
    matrix = np.diag([each.v for each in masses])
    for row, column in itertools.combinations(range(WEIGHTS), 2):
        matrix[row, column] = matrix[column, row] = GTC.get_covariance(masses[row], masses[column])
    return matrix


def speed() -> Iterator[bool]:
    np.testing.assert_allclose(ours(), with_gtc(), rtol=1e-9)
    times = cpu_times({"Gaugebook": ours, "GTC": with_gtc}, rounds=21)
    yield report("25 weights, 70 rows, full covariance", times, times["Gaugebook"] / times["GTC"], 0.1)
