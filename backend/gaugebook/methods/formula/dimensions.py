"""Works out the dimension of an expression before any value is known."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from gaugebook.methods.formula.syntax import (
    CONSTANTS,
    Call,
    FormulaError,
    Literal,
    Name,
    Node,
    Power,
    Product,
    Sum,
)
from gaugebook.metrology.units import DIMENSIONLESS, Dimension, Unit, coherent_unit, parse_unit, product


@dataclass(frozen=True)
class Kind:
    dimension: Dimension = DIMENSIONLESS
    celsius: Fraction = Fraction(0)
    """How many Celsius temperatures it adds up: 1 for t or (t1 + t2)/2, and 0 for t1 − t2."""
    number: float | None = None
    """Its value, if it is made of plain numbers only."""
    per_celsius: bool = False
    """Its unit has °C among others, as a coefficient in 1/°C does."""
    uses_absolute: bool = False
    """A Celsius temperature was multiplied in it, and so counted from absolute zero."""

    @classmethod
    def of(cls, unit: Unit, text: str) -> "Kind":
        return cls(
            unit.dimension,
            Fraction(bool(unit.offset)),
            per_celsius=is_celsius(text) and unit.dimension != parse_unit("K").dimension,
        )


def is_celsius(unit: str) -> bool:
    return any(spelling in unit for spelling in ("°C", "degC", "℃"))


def named(dimension: Dimension) -> str:
    return coherent_unit(dimension) or "a pure number"


def unit_of(literal: Literal) -> Unit:
    try:
        return parse_unit(literal.unit or "")
    except ValueError as error:
        raise FormulaError(str(error), literal.place) from None


def kind_of(node: Node, known: Mapping[str, Kind]) -> Kind:
    match node:
        case Literal(unit=None):
            return Kind(number=node.value)
        case Literal():
            return Kind.of(unit_of(node), node.unit or "")
        case Name():
            if node.name not in known and node.name not in CONSTANTS:
                raise FormulaError(f"“{node.name}” is neither an input nor an earlier result", node.place)
            return known.get(node.name) or Kind(number=CONSTANTS[node.name])
        case Sum():
            parts = [kind_of(term, known) for _, term in node.terms]
            kind = _sum(node, parts)
        case Product():
            parts = [kind_of(factor, known) for _, factor in node.factors]
            kind = _product(node, parts)
        case Power():
            parts = [kind_of(each, known) for each in (node.base, node.exponent)]
            kind = _power(node, *parts)
        case Call():
            parts = [kind_of(each, known) for each in node.arguments]
            kind = _call(node, parts)
    multiplies = not isinstance(node, Sum) and not kind.celsius and any(part.celsius for part in parts)
    uses_absolute = multiplies or any(part.uses_absolute for part in parts)
    per_celsius = any(part.per_celsius for part in parts) and kind.dimension != DIMENSIONLESS
    meets = (
        isinstance(node, Product)
        and any(part.per_celsius for part in parts)
        and (multiplies or any(part.uses_absolute for part in parts))
    )
    if meets or (multiplies and isinstance(node, Call) and node.function == "abs"):
        raise FormulaError(
            "here a temperature in °C would count from absolute zero: write (t - 0[°C]) for its value in °C",
            node.place,
        )
    return replace(kind, per_celsius=per_celsius, uses_absolute=uses_absolute)


def require_meaningful(kind: Kind, place: int) -> Kind:
    if kind.celsius not in (-1, 0, 1):
        advice = "give a correction or a difference in K, or divide a sum by the number of its terms"
        raise FormulaError(f"temperatures in °C do not add up or scale: {advice}", place)
    return kind


def _sum(node: Sum, parts: list[Kind]) -> Kind:
    terms = [(sign, kind, term) for (sign, term), kind in zip(node.terms, parts, strict=True)]
    dimension = terms[0][1].dimension
    for _, kind, term in terms:
        if kind.dimension != dimension:
            hint = (
                "; give a number its unit, as in 20[°C]"
                if (kind.number, terms[0][1].number) != (None, None)
                else ""
            )
            units = f"{named(dimension)} and {named(kind.dimension)}"
            raise FormulaError(
                f"the units do not match: {units} cannot be added or subtracted{hint}", term.place
            )
    numbers = [sign * kind.number for sign, kind, _ in terms if kind.number is not None]
    celsius = sum((sign * kind.celsius for sign, kind, _ in terms), Fraction(0))
    return Kind(dimension, celsius, sum(numbers) if len(numbers) == len(terms) else None)


def _product(node: Product, parts: list[Kind]) -> Kind:
    dimension, number, others = DIMENSIONLESS, 1.0, []
    for (power, factor), kind in zip(node.factors, parts, strict=True):
        dimension = product(dimension, kind.dimension, power)
        if kind.number is None:
            others.append((power, kind, factor))
        elif power < 0 and kind.number == 0:
            raise FormulaError("the calculation divides by zero", factor.place)
        else:
            number = number * kind.number if power > 0 else number / kind.number
    if len(others) == 1 and others[0][0] == 1 and others[0][1].celsius and abs(number) < 1e6:
        return Kind(dimension, others[0][1].celsius * Fraction(number).limit_denominator(10_000))
    for _, kind, factor in others:
        require_meaningful(kind, factor.place)
    return Kind(dimension, number=None if others else number)


def _power(node: Power, base: Kind, exponent: Kind) -> Kind:
    require_meaningful(base, node.place)
    if exponent.dimension != DIMENSIONLESS:
        raise FormulaError(f"an exponent must be a pure number, not {named(exponent.dimension)}", node.place)
    if base.dimension == DIMENSIONLESS:
        return Kind()
    if exponent.number is None or not abs(exponent.number) <= 20:
        raise FormulaError("a quantity with a unit needs a plain number up to 20 as its exponent", node.place)
    return Kind(product(DIMENSIONLESS, base.dimension, Fraction(exponent.number).limit_denominator(1000)))


def _call(node: Call, parts: list[Kind]) -> Kind:
    first, *others = (
        require_meaningful(kind, each.place) for kind, each in zip(parts, node.arguments, strict=True)
    )
    if node.function == "abs":
        return Kind(first.dimension)
    if node.function == "sqrt":
        return Kind(product(DIMENSIONLESS, first.dimension, Fraction(1, 2)))
    wanted = others[0].dimension if others else DIMENSIONLESS
    if first.dimension != wanted:
        raise FormulaError(
            f"the units do not match: {node.function} needs {named(wanted)}, not {named(first.dimension)}",
            node.place,
        )
    return Kind()
