"""Numbers that carry their first-order dependence on the inputs (JCGM 100 clause 5).

Each also remembers the operation that made it, so that Monte Carlo can repeat a model on arrays of draws.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gaugebook.metrology.influence import Components, Influence, covariance, standard_uncertainty

Array = NDArray[np.float64]
Operation = Callable[..., Any]
"""Called like a NumPy ufunc: with its operands, and with `out`, which is none of them."""


class UndefinedError(ArithmeticError):
    """The model has no value, or no finite sensitivity, at these inputs."""


@dataclass(eq=False, slots=True)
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

    __slots__ = ("_components", "operands", "operation", "sensitivities", "value")
    # Makes a NumPy scalar on the left defer to the reflected operators below.
    __array_ufunc__ = None

    def __init__(
        self,
        value: float,
        sensitivities: dict[Input, float] | None = None,
        operation: Operation | None = None,
        operands: tuple[Number, ...] = (),
    ) -> None:
        if not math.isfinite(value):
            raise UndefinedError("a value in the calculation is too large to represent")
        self.value = value
        self.sensitivities = sensitivities or {}
        self.operation, self.operands = operation, operands
        self._components: Components | None = None

    @classmethod
    def input(cls, value: float, components: Components, *, label: str, unit: str = "") -> Uncertain:
        if not any(components.values()):
            return cls(value)
        return cls(value, {Input(label, value, components, unit): 1.0})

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
        if not self.sensitivities:
            return self
        row = Input(label, self.value, self.components, unit)
        return Uncertain(self.value, {row: 1.0}, np.positive, (self,))

    def __repr__(self) -> str:
        return f"Uncertain({self.value!r}, u={self.u!r})"

    def __neg__(self) -> Uncertain:
        return _unary(np.negative, -self.value, self, -1.0)

    def __abs__(self) -> Uncertain:
        return _unary(np.absolute, abs(self.value), self, math.copysign(1.0, self.value))

    def __add__(self, other: Number) -> Uncertain:
        return _binary(np.add, self.value + value_of(other), self, 1.0, other, 1.0)

    def __sub__(self, other: Number) -> Uncertain:
        return _binary(np.subtract, self.value - value_of(other), self, 1.0, other, -1.0)

    def __rsub__(self, other: float) -> Uncertain:
        return Uncertain(other) - self

    def __mul__(self, other: Number) -> Uncertain:
        factor = value_of(other)
        return _binary(np.multiply, self.value * factor, self, factor, other, self.value)

    def __truediv__(self, other: Number) -> Uncertain:
        divisor = value_of(other)
        if divisor == 0:
            raise UndefinedError("the calculation divides by zero")
        quotient = self.value / divisor
        return _binary(np.divide, quotient, self, 1 / divisor, other, -quotient / divisor)

    def __rtruediv__(self, other: float) -> Uncertain:
        return Uncertain(other) / self

    def __pow__(self, exponent: Number) -> Uncertain:
        if isinstance(exponent, Uncertain) and exponent.sensitivities:
            return exp(exponent * log(self))
        power = value_of(exponent)
        if power == 2:
            return self * self
        try:
            slope = power * math.pow(self.value, power - 1) if power and self.sensitivities else 0.0
            if power == 0.5:
                return _unary(np.sqrt, math.sqrt(self.value), self, slope)
            return _binary(np.power, math.pow(self.value, power), self, slope, power, 0.0)
        except (ValueError, OverflowError):
            raise UndefinedError(
                f"{self.value:g} to the power {power:g} has no finite value or slope"
            ) from None

    def __rpow__(self, base: float) -> Uncertain:
        return Uncertain(base) ** self

    __radd__ = __add__
    __rmul__ = __mul__


Number = Uncertain | float


def value_of(number: Number) -> float:
    return number.value if isinstance(number, Uncertain) else float(number)


def _unary(operation: Operation, value: float, operand: Uncertain, partial: float) -> Uncertain:
    sensitivities = {source: partial * each for source, each in operand.sensitivities.items()}
    return Uncertain(value, sensitivities, operation, (operand,))


def _binary(
    operation: Operation, value: float, left: Uncertain, by_left: float, right: Number, by_right: float
) -> Uncertain:
    if by_left == 1.0:
        sensitivities = left.sensitivities.copy()
    else:
        sensitivities = {source: by_left * each for source, each in left.sensitivities.items()}
    if isinstance(right, Uncertain):
        for source, each in right.sensitivities.items():
            sensitivities[source] = sensitivities.get(source, 0.0) + by_right * each
    return Uncertain(value, sensitivities, operation, (left, right))


def _function(
    name: str, on_arrays: Operation, function: Callable[[float], float], derivative: Callable[[float], float]
) -> Callable[[Uncertain], Uncertain]:
    def apply(number: Uncertain) -> Uncertain:
        try:
            value = function(number.value)
        except (ValueError, OverflowError):
            raise UndefinedError(f"the {name} of {number.value:g} has no finite real value") from None
        try:
            return _unary(on_arrays, value, number, derivative(number.value) if number.sensitivities else 0.0)
        except (ZeroDivisionError, OverflowError):
            raise UndefinedError(f"the {name} has no finite slope at {number.value:g}") from None

    return apply


sqrt = _function("square root", np.sqrt, math.sqrt, lambda x: 0.5 / math.sqrt(x))
exp = _function("exponential", np.exp, math.exp, math.exp)
log = _function("logarithm", np.log, math.log, lambda x: 1 / x)
log10 = _function("logarithm", np.log10, math.log10, lambda x: 1 / (x * math.log(10)))
sin = _function("sine", np.sin, math.sin, math.cos)
cos = _function("cosine", np.cos, math.cos, lambda x: -math.sin(x))
tan = _function("tangent", np.tan, math.tan, lambda x: 1 / math.cos(x) ** 2)
asin = _function("arcsine", np.arcsin, math.asin, lambda x: 1 / math.sqrt(1 - x * x))
acos = _function("arccosine", np.arccos, math.acos, lambda x: -1 / math.sqrt(1 - x * x))
atan = _function("arctangent", np.arctan, math.atan, lambda x: 1 / (1 + x * x))
sinh = _function("hyperbolic sine", np.sinh, math.sinh, math.cosh)
cosh = _function("hyperbolic cosine", np.cosh, math.cosh, math.sinh)
tanh = _function("hyperbolic tangent", np.tanh, math.tanh, lambda x: 1 - math.tanh(x) ** 2)


def atan2(y: Uncertain, x: Uncertain) -> Uncertain:
    square = x.value * x.value + y.value * y.value
    if square == 0:
        raise UndefinedError("the angle of the origin has no value")
    return _binary(np.arctan2, math.atan2(y.value, x.value), y, x.value / square, x, -y.value / square)


@dataclass(frozen=True)
class Affine:
    """The operation `constant + Σ weight × operand`."""

    constant: float
    weights: Sequence[float]

    def __call__(self, *operands: Array | float, out: Array) -> None:
        np.multiply(operands[0], self.weights[0], out=out)
        for operand, weight in zip(operands[1:], self.weights[1:], strict=True):
            out += operand if weight == 1 else operand * weight
        if self.constant:
            out += self.constant


def weighted_sum(weights: Iterable[float], numbers: Sequence[Number]) -> Uncertain:
    factors = list(map(float, weights))
    sensitivities: dict[Input, float] = {}
    for number, factor in zip(numbers, factors, strict=True):
        if isinstance(number, Uncertain):
            for source, each in number.sensitivities.items():
                sensitivities[source] = sensitivities.get(source, 0.0) + factor * each
    value = math.fsum(value_of(number) * factor for number, factor in zip(numbers, factors, strict=True))
    return Uncertain(value, sensitivities, Affine(0.0, factors), tuple(numbers))


def linear_map(matrix: Array, numbers: Sequence[Uncertain]) -> list[Uncertain]:
    """A weighted sum for each row of the matrix, with all sensitivities found in one product."""
    columns: dict[Input, int] = {}
    places = [
        columns.setdefault(source, len(columns)) * len(numbers) + row
        for row, number in enumerate(numbers)
        for source in number.sensitivities
    ]
    given = np.zeros((len(columns), len(numbers)))
    given.ravel()[places] = [each for number in numbers for each in number.sensitivities.values()]
    values, operands = matrix @ [number.value for number in numbers], tuple(numbers)
    return [
        Uncertain(value, dict(zip(columns, sensitivities, strict=True)), Affine(0.0, weights), operands)
        for value, sensitivities, weights in zip(
            values.tolist(), (matrix @ given.T).tolist(), matrix.tolist(), strict=True
        )
    ]


def total(numbers: Sequence[Number]) -> Uncertain:
    return weighted_sum([1.0] * len(numbers), numbers)


def mean(numbers: Sequence[Number]) -> Uncertain:
    return total(numbers) / len(numbers)


def correlation(first: Uncertain, second: Uncertain) -> float:
    if first.u == 0 or second.u == 0:
        return 0.0
    return max(-1.0, min(1.0, covariance(first.components, second.components) / first.u / second.u))


def covariance_matrix(numbers: Sequence[Uncertain]) -> Array:
    columns: dict[str, int] = {}
    places, sizes = [], []
    for row, number in enumerate(numbers):
        for source, sensitivity in number.sensitivities.items():
            for influence, size in source.components.items():
                places.append(columns.setdefault(influence.id, len(columns)) * len(numbers) + row)
                sizes.append(sensitivity * size)
    shape = (len(columns), len(numbers))
    components = np.bincount(np.array(places, dtype=int), sizes, shape[0] * shape[1]).reshape(shape)
    return np.asarray(components.T @ components, dtype=float)
