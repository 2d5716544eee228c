"""A checked set of equations. It takes inputs in their units, works in SI, and gives results in theirs."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from gaugebook.methods.formula import syntax
from gaugebook.methods.formula.dimensions import Kind, is_celsius, kind_of, named, require_meaningful, unit_of
from gaugebook.methods.formula.syntax import Call, FormulaError, Literal, Name, Node, Power, Product, Sum
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.uncertain import Uncertain, UndefinedError
from gaugebook.metrology.units import DIMENSIONLESS, Unit, coherent_unit, parse_unit

_PURE = Unit(1.0, DIMENSIONLESS)


@contextmanager
def located(field: str, text: str) -> Iterator[None]:
    try:
        yield
    except FormulaError as error:
        raise InvalidInputError.at(field, error.explained(text)) from None


def unit_at(field: str, text: str, *, difference: bool = False) -> Unit:
    try:
        unit = parse_unit(text) if text else _PURE
    except ValueError as error:
        raise InvalidInputError.at(field, str(error)) from None
    return Unit(unit.scale, unit.dimension) if difference else unit


@dataclass(frozen=True)
class Given:
    """How a name is measured."""

    text: str
    unit: Unit


class Equations:
    def __init__(self, field: str, text: str, inputs: Mapping[str, Given]) -> None:
        """`field` is where a fault in the text is reported."""
        self._field, self._text, self._inputs = field, text, inputs
        self._kinds = {name: Kind.of(given.unit, given.text) for name, given in inputs.items()}
        with located(field, text):
            self._equations = syntax.parse_equations(text)
            for equation in self._equations:
                if equation.name in self._kinds:
                    raise FormulaError(f"“{equation.name}” is already an input or a result", equation.place)
                kind = kind_of(equation.expression, self._kinds)
                self._kinds[equation.name] = require_meaningful(kind, equation.place)

    @property
    def results(self) -> list[str]:
        return [equation.name for equation in self._equations]

    @property
    def using_absolute_temperature(self) -> list[str]:
        return [name for name in self.results if self._kinds[name].uses_absolute]

    @property
    def unused(self) -> list[str]:
        used = {name for equation in self._equations for name in names_in(equation.expression)}
        return [name for name in self._inputs if name not in used]

    def output(self, name: str, wanted: str | None = None, field: str = "") -> Given:
        """Unless a unit is `wanted`, that of an input with the same dimension, or else the SI unit."""
        kind = self._kinds[name]
        if wanted is None:
            alike = (each for each in self._inputs.values() if each.unit.dimension == kind.dimension)
            fitting = (
                each
                for each in alike
                if kind.dimension != DIMENSIONLESS and "°C" not in each.text and "deg" not in each.text
            )
            return next(fitting, Given(coherent_unit(kind.dimension), Unit(1.0, kind.dimension)))
        unit = unit_at(field, wanted)
        if unit.dimension != kind.dimension:
            raise InvalidInputError.at(
                field, f"does not fit “{name}”, which comes out in {named(kind.dimension)}"
            )
        if unit.offset and kind.celsius != 1 and not self._is_absolute(name, field):
            return Given(wanted, Unit(unit.scale, unit.dimension))
        return Given(wanted, unit)

    def _is_absolute(self, name: str, field: str) -> bool:
        """For a result in °C that is no Celsius temperature. Only what is made of kelvins alone is."""
        expressions = {equation.name: equation.expression for equation in self._equations}
        behind = [name]
        for each in behind:
            behind += [
                used
                for used in (names_in(expressions[each]) if each in expressions else ())
                if used not in behind
            ]
        temperatures = [
            self._inputs[each]
            for each in behind
            if each in self._inputs and self._kinds[each].dimension == self._kinds[name].dimension
        ]
        if not temperatures or any(is_celsius(each.text) for each in temperatures) or "°C]" in self._text:
            return False
        if any(each.unit.offset for each in self._inputs.values()):
            raise InvalidInputError.at(
                field,
                f"“{name}” is made of kelvins, and could be a temperature or a difference: ask for it in K",
            )
        return True

    def expression(self, field: str, text: str, like: Given) -> Node:
        """A further expression in the inputs and results, of the dimension of `like`.

        A plain number has its unit.
        """
        with located(field, text):
            node = syntax.parse_expression(text)
            kind = kind_of(node, self._kinds)
            if kind.number is not None:
                return Literal(0, repr(kind.number * like.unit.scale + like.unit.offset))
            if kind.dimension != like.unit.dimension:
                raise FormulaError(
                    f"this is in {named(kind.dimension)}, but the result is in {named(like.unit.dimension)}",
                    0,
                )
            if kind.celsius != bool(like.unit.offset) and (kind.celsius or "°C" in like.text):
                raise FormulaError("write a difference of temperatures in K, and a temperature in °C", 0)
        return node

    def solve(self, inputs: Mapping[str, Uncertain]) -> dict[str, Uncertain]:
        """Every input and result, in SI."""
        numbers = {name: to_si(number, self._inputs[name].unit) for name, number in inputs.items()}
        with located(self._field, self._text):
            for equation in self._equations:
                numbers[equation.name] = calculate(equation.expression, numbers)
        return numbers


def to_si(number: Uncertain, unit: Unit) -> Uncertain:
    scaled = number if unit.scale == 1 else number * unit.scale
    return scaled + unit.offset if unit.offset else scaled


def from_si(number: Uncertain, unit: Unit) -> Uncertain:
    shifted = number - unit.offset if unit.offset else number
    return shifted if unit.scale == 1 else shifted / unit.scale


def names_in(node: Node) -> Iterator[str]:
    match node:
        case Name():
            yield node.name
        case Sum(terms=parts) | Product(factors=parts):
            for _, part in parts:
                yield from names_in(part)
        case Power():
            yield from (*names_in(node.base), *names_in(node.exponent))
        case Call():
            for argument in node.arguments:
                yield from names_in(argument)


def calculate(node: Node, numbers: Mapping[str, Uncertain]) -> Uncertain:
    try:
        return _calculate(node, numbers)
    except UndefinedError as error:
        raise FormulaError(str(error), node.place) from None


def _calculate(node: Node, numbers: Mapping[str, Uncertain]) -> Uncertain:
    match node:
        case Literal():
            return to_si(Uncertain(node.value), unit_of(node) if node.unit else _PURE)
        case Name():
            return numbers.get(node.name) or Uncertain(syntax.CONSTANTS[node.name])
        case Sum(terms=((sign, first), *others)):
            result = calculate(first, numbers) if sign > 0 else -calculate(first, numbers)
            for sign, term in others:
                result = result + calculate(term, numbers) if sign > 0 else result - calculate(term, numbers)
            return result
        case Product():
            return _multiply(node, numbers)
        case Power():
            return calculate(node.base, numbers) ** calculate(node.exponent, numbers)
    assert isinstance(node, Call)
    function: Any = syntax.FUNCTIONS[node.function]
    value: Uncertain = function(*(calculate(argument, numbers) for argument in node.arguments))
    return value


def _multiply(node: Product, numbers: Mapping[str, Uncertain]) -> Uncertain:
    result = calculate(node.factors[0][1], numbers)
    for power, factor in node.factors[1:]:
        number = calculate(factor, numbers)
        if power < 0 and number.value == 0:
            raise FormulaError("the calculation divides by zero", factor.place)
        result = result * number if power > 0 else result / number
    return result
