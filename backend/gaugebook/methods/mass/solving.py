"""The least-squares solution of a weighing design, as matrices."""

from dataclasses import dataclass

import numpy as np

from gaugebook.metrology.uncertain import Array, UndefinedError


@dataclass(frozen=True)
class Solution:
    by_row: Array
    """The weights are `by_row @ differences + by_restraint * restraint`."""
    by_restraint: Array


def undetermined(design: Array, ties: Array) -> list[int]:
    """The columns that the rows leave free, although the sums in the rows of `ties` are known."""
    _, sizes, directions = np.linalg.svd(np.vstack([design, ties]))
    free = directions[np.count_nonzero(sizes > 1e-9) :]
    return [int(index) for index in np.flatnonzero(np.abs(free).sum(axis=0) > 1e-9)]


def solve_restrained(design: Array, row_weights: Array, restraint: Array) -> Solution:
    """With one sum of weights held exactly (NIST/SEMATECH e-Handbook 2.3.3)."""
    scale = row_weights.max()
    weighted = design.T * (row_weights / scale)
    bordered = np.block([[weighted @ design, restraint[:, None]], [restraint[None, :], np.zeros((1, 1))]])
    inverse = np.linalg.inv(bordered)
    return Solution(inverse[:-1, :-1] @ weighted, inverse[:-1, -1])


def solve_generalised(design: Array, covariance: Array) -> tuple[Array, Array]:
    """The matrix that takes correlated observations to the weights, and the one that whitens them."""
    try:
        whitening = np.linalg.inv(np.linalg.cholesky(covariance))
    except np.linalg.LinAlgError:
        raise UndefinedError(
            "as observations, the references each need an uncertainty of their own"
        ) from None
    return np.linalg.pinv(whitening @ design, rcond=1e-14) @ whitening, whitening
