"""Solves one step of a weighing design on uncertain numbers, and judges its consistency."""

import math
from dataclasses import dataclass

import numpy as np

from gaugebook.methods.mass import solving
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Array, Uncertain, covariance_matrix, linear_map, total

LABEL = "Weighing"


@dataclass(frozen=True)
class Observed:
    """One row: its corrected difference, as yet without its scatter."""

    number: int
    difference: Uncertain
    u: float | None
    """Of the mean of its cycles; None if one cycle is all there is."""
    count: int


@dataclass(frozen=True, kw_only=True)
class SolvedStep:
    masses: list[Uncertain]
    type_a: list[float]
    factors: list[float]
    """Of each weight's type A uncertainty to that of one row."""
    residuals: list[float]
    dof: int
    deviation: float | None = None
    chi_squared: float | None = None
    group_ratio: float | None = None
    group_dof: int | None = None


def solve_with_restraint(
    design: Array,
    rows: list[Observed],
    known: dict[int, Uncertain],
    *,
    weighted: bool,
    name: str,
    sources: Sources,
) -> SolvedStep:
    own = np.array([row.u or 0.0 for row in rows])
    restraint = np.array([float(index in known) for index in range(design.shape[1])])
    solution = solving.solve_restrained(design, 1 / own**2 if weighted else np.ones(len(rows)), restraint)
    held = total(list(known.values()))
    values = np.array([row.difference.value for row in rows])
    residuals = values - design @ (solution.by_row @ values + solution.by_restraint * held.value)
    dof = len(rows) - design.shape[1] + 1

    deviation = chi_squared = ratio = group_dof = None
    if weighted:
        chi_squared = float(np.sum((residuals / own) ** 2))
        ratio, group_dof = _group_ratio(rows, chi_squared, dof)
        # A lucky fit does not make the cycles better than they were.
        scatter, scatter_dof = max(1.0, ratio or 1.0) * own, group_dof
    elif dof:
        deviation = math.hypot(*residuals) / math.sqrt(dof)
        # Rounded readings can close exactly, which makes the rows no better than their cycles.
        floor, within = math.hypot(*own) / math.sqrt(len(rows)), sum(row.count - 1 for row in rows)
        scatter = np.full(len(rows), max(deviation, floor))
        scatter_dof = dof if deviation >= floor else dof + within
    else:
        scatter, scatter_dof = own, sum(row.count - 1 for row in rows)
    observations = _with_scatter(rows, scatter, scatter_dof, name, sources)
    return SolvedStep(
        masses=linear_map(np.column_stack([solution.by_row, solution.by_restraint]), [*observations, held]),
        type_a=np.linalg.norm(solution.by_row * scatter, axis=1).tolist(),
        factors=np.linalg.norm(solution.by_row, axis=1).tolist(),
        residuals=residuals.tolist(),
        dof=dof,
        deviation=deviation,
        chi_squared=chi_squared,
        group_ratio=ratio,
        group_dof=group_dof,
    )


def solve_with_observations(
    design: Array, rows: list[Observed], known: dict[int, Uncertain], *, name: str, sources: Sources
) -> SolvedStep:
    own = np.array([row.u or 0.0 for row in rows])
    extended = np.vstack([design, np.eye(design.shape[1])[list(known)]])
    observations = [
        *_with_scatter(rows, own, sum(row.count - 1 for row in rows), name, sources),
        *known.values(),
    ]
    matrix, whitening = solving.solve_generalised(extended, covariance_matrix(observations))
    values = np.array([each.value for each in observations])
    residuals = values - extended @ matrix @ values
    dof, chi_squared = len(observations) - design.shape[1], float(np.sum((whitening @ residuals) ** 2))
    ratio, group_dof = _group_ratio(rows, chi_squared, dof)
    by_row = matrix[:, : len(rows)]
    return SolvedStep(
        masses=linear_map(matrix, observations),
        type_a=np.linalg.norm(by_row * own, axis=1).tolist(),
        factors=np.linalg.norm(by_row, axis=1).tolist(),
        residuals=residuals[: len(rows)].tolist(),
        dof=dof,
        chi_squared=chi_squared,
        group_ratio=ratio,
        group_dof=group_dof,
    )


def _group_ratio(rows: list[Observed], chi_squared: float, dof: int) -> tuple[float | None, int]:
    """The scatter of all cycles about the solution, over that within the rows. Ideally it is 1."""
    within = sum(row.count - 1 for row in rows)
    return math.sqrt((within + chi_squared) / (within + dof)) if within + dof else None, within + dof


def _with_scatter(
    rows: list[Observed], scatter: Array, dof: int | None, name: str, sources: Sources
) -> list[Uncertain]:
    return [
        row.difference
        + sources.term(
            f"comparisons.{row.number - 1}",
            LABEL,
            float(u),
            "mg",
            distribution="t" if dof else "normal",
            dof=dof or None,
            ensemble=name,
        )
        for row, u in zip(rows, scatter, strict=True)
    ]
