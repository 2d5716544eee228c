"""From a comparator's readings to differences that are free of its drift."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from gaugebook.methods.about import About
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Readings
from gaugebook.methods.readings import Point, included
from gaugebook.methods.sources import Sources
from gaugebook.metrology.fits import LinearFit
from gaugebook.metrology.samples import Sample
from gaugebook.metrology.uncertain import Uncertain

PAIR_CYCLES = {"ABBA": "ABBA", "ABA": "ABA"}
CYCLES = PAIR_CYCLES | {"AB1..BnA": "AB1…BnA", "circular": "Circular"}
MOST_CYCLES = 2000

Numbered = Annotated[
    float, About("Comparison", at_least=1, at_most=999, convertible=False, help="Its number; 1 if empty.")
]


class Cycle(Point):
    comparison: Numbered = 1
    readings: Annotated[
        Readings | None,
        About(
            "Readings in time order",
            symbol="I",
            unit="mg",
            series_length=4,
            data={"named_by": "cycle", "names": {kind: list(kind) for kind in PAIR_CYCLES}},
        ),
    ] = None
    difference: Annotated[
        Readings | None,
        About(
            "Or the difference",
            symbol="ΔI",
            unit="mg",
            on_request=True,
            series_length=1,
            help="B less A, if that is all there is.",
        ),
    ] = None
    time: Annotated[str, About("Time", on_request=True)] = ""

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        if not self.excluded and (self.readings is None) == (self.difference is None):
            raise InvalidInputError.at("readings", "is required, or else a difference, but not both")
        if self.comparison != int(self.comparison):
            raise InvalidInputError.at("comparison", "must be a whole number")
        return self


Rows = Sequence[tuple[str, Cycle]]
"""Cycles, each with its path."""


@dataclass(frozen=True)
class Difference:
    """B less A, over the cycles of one comparison."""

    path: str
    mean: float
    count: int
    standard_deviation: float | None
    """Of one cycle. None if there is only one."""
    each: Sequence[float] = ()


def by_comparison(cycles: Sequence[Cycle], field: str) -> dict[int, list[tuple[str, Cycle]]]:
    groups: dict[int, list[tuple[str, Cycle]]] = {}
    for index, cycle in included(cycles).items():
        groups.setdefault(int(cycle.comparison), []).append((f"{field}.{index}", cycle))
    return groups


def readings_of(path: str, cycle: Cycle, count: int) -> list[float]:
    if cycle.readings is None:
        raise InvalidInputError.at(f"{path}.readings", "is required for this kind of cycle")
    readings = cycle.readings.readings
    if len(readings) != count or len(cycle.readings.observations or ()) != count:
        raise InvalidInputError.at(
            f"{path}.readings", f"needs all {count} readings of the cycle, or exclude the whole row"
        )
    return readings


def differences(rows: Rows, kind: str, test_weights: int = 1) -> list[Difference]:
    """One for each test weight in the cycles. Only AB1..BnA has more than one."""
    path, first = rows[0]
    if any(cycle.difference and cycle.difference.is_stated for _, cycle in rows):
        if len(rows) > 1 or test_weights > 1 or first.difference is None:
            raise InvalidInputError.at(
                f"{path}.difference", "must be its comparison's only row, if it has an uncertainty"
            )
        count = int(first.difference.dof or 0) + 1
        return [
            Difference(
                path,
                first.difference.estimate,
                count,
                first.difference.standard_uncertainty * math.sqrt(count),
            )
        ]
    columns = zip(*(each for row in rows for each in _of_one_row(*row, kind, test_weights)), strict=True)
    samples = [(Sample.of(column), column) for column in columns]
    return [
        Difference(path, each.mean, each.count, each.standard_deviation if each.count > 1 else None, column)
        for each, column in samples
    ]


def _of_one_row(path: str, cycle: Cycle, kind: str, test_weights: int) -> list[list[float]]:
    if cycle.difference and test_weights == 1:
        return [[each] for each in cycle.difference.readings or [cycle.difference.estimate]]
    if kind == "ABBA":
        first, second, third, last = readings_of(path, cycle, 4)
        return [[((second - first) + (third - last)) / 2]]
    first, *tests, last = readings_of(path, cycle, test_weights + 2)
    return [[test - (first + last) / 2 for test in tests]]


def circular_fit(rows: Rows, loads: int, drift_order: int, sources: Sources) -> LinearFit:
    """Each row is one round of the loads. The first coefficients are the loads, and the rest the drift."""
    design, readings = [], []
    for path, cycle in rows:
        # An excluded round still took its time.
        start = loads * (int(path.rsplit(".", 1)[1]) - int(rows[0][0].rsplit(".", 1)[1]))
        for load, reading in enumerate(readings_of(path, cycle, loads)):
            design.append(
                [*np.eye(loads)[load], *((start + load) ** power for power in range(1, drift_order + 1))]
            )
            readings.append(Uncertain(reading))
    with as_invalid_input(rows[0][0].rsplit(".", 1)[0]):
        return sources.fit(rows[0][0], "Weighing", np.array(design, dtype=float), readings)
