"""Numbers that carry their first-order dependence on the inputs (JCGM 100 clause 5)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from gaugebook.metrology.influence import Components, Influence, covariance, standard_uncertainty


class UndefinedError(ArithmeticError):
    """The model has no value, or no finite sensitivity, at these inputs."""


@dataclass(frozen=True, eq=False, slots=True, kw_only=True)
class Input:
    """One quantity of a model and one row of its budget. A reference's input has many components."""

    label: str
    value: float
    components: Components
    unit: str = ""


class Uncertain:
    """A value with its sensitivity coefficients.

    It has no `__float__` and no ordering, so that an uncertainty is never dropped by accident.
    """

    __slots__ = ("_components", "sensitivities", "value")
    # Makes a NumPy scalar on the left defer to the reflected operators below.
    __array_ufunc__ = None

    def __init__(self, value: float, sensitivities: dict[Input, float] | None = None) -> None:
        if not math.isfinite(value):
            raise UndefinedError("a value in the calculation is too large to represent")
        self.value = value
        self.sensitivities = sensitivities or {}
        self._components: Components | None = None

    @classmethod
    def input(cls, value: float, components: Components, *, label: str, unit: str = "") -> Uncertain:
        if not any(components.values()):
            return cls(value)
        return cls(value, {Input(label=label, value=value, components=components, unit=unit): 1.0})

    @property
    def components(self) -> Components:
        if self._components is None:
            sums: dict[Influence, float] = {}
            for source, sensitivity in self.sensitivities.items():
                for influence, size in source.components.items():
                    sums[influence] = sums.get(influence, 0.0) + sensitivity * size
            # Covariances multiply two of these. A NaN fails the comparison too.
            if not standard_uncertainty(sums) < 1e150:
                raise UndefinedError("an uncertainty in the calculation is too large to represent")
            self._components = sums
        return self._components

    @property
    def u(self) -> float:
        return standard_uncertainty(self.components)

    def as_input(self, label: str, unit: str = "") -> Uncertain:
        """The same quantity, shown from here on as one budget row."""
        return Uncertain.input(self.value, self.components, label=label, unit=unit)

    def __repr__(self) -> str:
        return f"Uncertain({self.value!r}, u={self.u!r})"

    def __neg__(self) -> Uncertain:
        return _chain(-self.value, (self, -1.0))

    def __abs__(self) -> Uncertain:
        return -self if self.value < 0 else self

    def __add__(self, other: Number) -> Uncertain:
        return _chain(self.value + value_of(other), (self, 1.0), (other, 1.0))

    def __sub__(self, other: Number) -> Uncertain:
        return _chain(self.value - value_of(other), (self, 1.0), (other, -1.0))

    def __rsub__(self, other: float) -> Uncertain:
        return _chain(other - self.value, (self, -1.0))

    def __mul__(self, other: Number) -> Uncertain:
        factor = value_of(other)
        return _chain(self.value * factor, (self, factor), (other, self.value))

    def __truediv__(self, other: Number) -> Uncertain:
        divisor = value_of(other)
        if divisor == 0:
            raise UndefinedError("the calculation divides by zero")
        quotient = self.value / divisor
        return _chain(quotient, (self, 1 / divisor), (other, -quotient / divisor))

    def __rtruediv__(self, other: float) -> Uncertain:
        return Uncertain(other) / self

    def __pow__(self, exponent: Number) -> Uncertain:
        if isinstance(exponent, Uncertain) and exponent.sensitivities:
            return exp(exponent * log(self))
        power = value_of(exponent)
        return _apply(
            f"the power {power:g}",
            self,
            lambda x: math.pow(x, power),
            lambda x: power * math.pow(x, power - 1) if power else 0.0,
        )

    def __rpow__(self, base: float) -> Uncertain:
        return Uncertain(base) ** self

    __radd__ = __add__
    __rmul__ = __mul__


Number = Uncertain | float


def value_of(number: Number) -> float:
    return number.value if isinstance(number, Uncertain) else float(number)


def _chain(value: float, *partials: tuple[Number, float]) -> Uncertain:
    sensitivities: dict[Input, float] = {}
    for operand, partial in partials:
        if isinstance(operand, Uncertain):
            for source, sensitivity in operand.sensitivities.items():
                sensitivities[source] = sensitivities.get(source, 0.0) + partial * sensitivity
    return Uncertain(value, sensitivities)


def _apply(
    name: str, number: Uncertain, function: Callable[[float], float], derivative: Callable[[float], float]
) -> Uncertain:
    try:
        slope = derivative(number.value) if number.sensitivities else 0.0
        return _chain(function(number.value), (number, slope))
    except (ValueError, ZeroDivisionError, OverflowError):
        raise UndefinedError(f"{name} of {number.value:g} has no finite value or slope") from None


def sqrt(number: Uncertain) -> Uncertain:
    return _apply("the square root", number, math.sqrt, lambda x: 0.5 / math.sqrt(x))


def exp(number: Uncertain) -> Uncertain:
    return _apply("the exponential", number, math.exp, math.exp)


def log(number: Uncertain) -> Uncertain:
    return _apply("the logarithm", number, math.log, lambda x: 1 / x)


def weighted_sum(weights: Iterable[float], numbers: Sequence[Number]) -> Uncertain:
    partials = [(number, float(weight)) for number, weight in zip(numbers, weights, strict=True)]
    return _chain(math.fsum(value_of(number) * weight for number, weight in partials), *partials)


def total(numbers: Sequence[Number]) -> Uncertain:
    return weighted_sum([1.0] * len(numbers), numbers)


def mean(numbers: Sequence[Number]) -> Uncertain:
    return total(numbers) / len(numbers)


def correlation(first: Uncertain, second: Uncertain) -> float:
    if first.u == 0 or second.u == 0:
        return 0.0
    return max(-1.0, min(1.0, covariance(first.components, second.components) / first.u / second.u))


def correlate(numbers: Sequence[Uncertain], matrix: Sequence[Sequence[float]]) -> list[Uncertain]:
    """Give independent numbers a correlation matrix, keeping each one's value and uncertainty."""
    eigenvalues, eigenvectors = np.linalg.eigh(np.array(matrix, dtype=float))
    if eigenvalues.min() < -1e-10:
        raise UndefinedError("the correlation coefficients contradict one another")
    # The symmetric root, unlike Cholesky's, also exists for r = ±1.
    root = (eigenvectors * np.sqrt(eigenvalues.clip(min=0))) @ eigenvectors.T
    if any(number.u == 0 for number in numbers):
        raise UndefinedError("a quantity without uncertainty cannot be correlated")
    standardised = [(number - number.value) / number.u for number in numbers]
    return [
        number.value + number.u * weighted_sum(row, standardised)
        for number, row in zip(numbers, root, strict=True)
    ]
