"""Inputs with a stated correlation, rebuilt from independent influences."""

import dataclasses
import itertools
from collections.abc import Callable, Sequence

import numpy as np

from gaugebook.metrology.distributions import from_normal
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import Array, Input, Uncertain, UndefinedError


def correlate(inputs: Sequence[Uncertain], matrix: Sequence[Sequence[float]] | Array) -> list[Uncertain]:
    """Give independent inputs a correlation matrix. Each keeps its value, uncertainty and distribution.

    They count as estimated from one sample, with the fewest degrees of freedom that any of them has.
    """
    wanted = np.array(matrix, dtype=float)
    if np.linalg.eigvalsh(wanted).min() < -1e-10:
        raise UndefinedError("the correlation coefficients contradict one another")
    if any(number.operation or len(number.components) != 1 for number in inputs):
        raise UndefinedError("only an input with an uncertainty of its own can be given a correlation")
    own = [next(iter(number.components)) for number in inputs]
    if len(set(own)) < len(own):
        raise UndefinedError("inputs that share an influence already have their correlation")

    # A mixture of normal variables is normal, and one of t variables from one sample is t.
    mixes = len({(each.distribution, each.dof if each.distribution == "t" else 0) for each in own}) == 1
    mixes = mixes and own[0].distribution in ("normal", "t")
    dof = min((each.dof for each in own if each.dof is not None), default=None)
    basis = [
        dataclasses.replace(
            each,
            id=f"{each.id}/uncorrelated",
            distribution=each.distribution if mixes else "normal",
            dof=dof,
            ensemble=f"{own[0].id}/correlated",
            relative_half_width_limit=None,
        )
        for each in own
    ]
    first_order = _root(wanted)
    drawn = first_order if mixes else _root(_matrix_of_the_normals(own, wanted))

    correlated = []
    for index, number in enumerate(inputs):
        source, u = next(iter(number.sensitivities)), number.u
        row = Input(source.label, number.value, _mixture(basis, u * first_order[index]), source.unit)
        if mixes:
            correlated.append(Uncertain(number.value, {row: 1.0}))
        else:
            normal = Uncertain.input(0.0, _mixture(basis, drawn[index]), label=source.label)
            correlated.append(
                Uncertain(number.value, {row: 1.0}, _copula(own[index], number.value, u), (normal,))
            )
    return correlated


def _mixture(basis: list[Influence], weights: Array) -> dict[Influence, float]:
    return {influence: float(weight) for influence, weight in zip(basis, weights, strict=True) if weight}


def _root(matrix: Array) -> Array:
    """The symmetric root, which unlike Cholesky's also exists for r = ±1."""
    eigenvalues, eigenvectors = np.linalg.eigh(matrix)
    root = (eigenvectors * np.sqrt(eigenvalues.clip(min=0))) @ eigenvectors.T
    return np.asarray(root / np.linalg.norm(root, axis=1, keepdims=True), dtype=float)


def _copula(influence: Influence, value: float, u: float) -> Callable[..., None]:
    mapped = from_normal(influence)

    def operation(normal: Array, *, out: Array) -> None:
        out[:] = value + u * mapped(normal)

    return operation


def _matrix_of_the_normals(influences: list[Influence], wanted: Array) -> Array:
    """Mapping normal draws to another shape weakens their correlation, so they start with a stronger one."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(24)
    weights /= weights.sum()
    maps = [from_normal(each) for each in influences]
    spreads = [float(np.sqrt(weights @ mapped(nodes) ** 2)) for mapped in maps]
    matrix = wanted.copy()
    for first, second in itertools.combinations(range(len(influences)), 2):
        if wanted[first, second]:
            outer = weights * maps[first](nodes) / (spreads[first] * spreads[second])
            low, high = -1.0, 1.0
            for _ in range(14):
                r = (low + high) / 2
                obtained = outer @ maps[second](r * nodes[:, None] + np.sqrt(1 - r * r) * nodes) @ weights
                low, high = (r, high) if obtained < wanted[first, second] else (low, r)
            matrix[first, second] = matrix[second, first] = (low + high) / 2
    return matrix
