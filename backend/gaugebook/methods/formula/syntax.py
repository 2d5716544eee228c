"""Reads equations into a tree. Nothing that was typed is ever run."""

import math
import re
from dataclasses import dataclass

from gaugebook.metrology import uncertain
from gaugebook.metrology.notation import lowered

LONGEST, DEEPEST, MOST_EQUATIONS = 4000, 30, 50

FUNCTIONS = {
    "sqrt": uncertain.sqrt,
    "exp": uncertain.exp,
    "log": uncertain.log,
    "ln": uncertain.log,
    "log10": uncertain.log10,
    "sin": uncertain.sin,
    "cos": uncertain.cos,
    "tan": uncertain.tan,
    "asin": uncertain.asin,
    "acos": uncertain.acos,
    "atan": uncertain.atan,
    "atan2": uncertain.atan2,
    "sinh": uncertain.sinh,
    "cosh": uncertain.cosh,
    "tanh": uncertain.tanh,
    "abs": abs,
}
CONSTANTS = {"pi": math.pi, "π": math.pi}
NAME = re.compile(r"[^\W\d_⁰¹²³⁴-⁹][^\W⁰¹²³⁴-⁹]{0,39}")

_TOKEN = re.compile(
    r"(?P<blank>[^\S\n]+|#[^\n]*)|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<raised>⁻?[⁰¹²³⁴-⁹]+)|(?P<name>{NAME.pattern})|(?P<unit>\[[^\[\]\n]*\])|(?P<sign>\*\*|[-+*/^(),=;\n−×·])"
)
_SIGNS = {"**": "^", "−": "-", "×": "*", "·": "*", "\n": ";"}


class FormulaError(ValueError):
    def __init__(self, message: str, place: int) -> None:
        super().__init__(message)
        self.place = place

    def explained(self, text: str) -> str:
        """The cause, with its line and column and the text just before it."""
        before = text[: self.place].split("\n")
        following = text[self.place :].split("\n")[0]
        line = f"line {len(before)}, " if "\n" in text else ""
        return f"{self} ({line}column {len(before[-1]) + 1}: “{before[-1][-20:]}▸{following[:12]}”)"


@dataclass(frozen=True)
class Literal:
    place: int
    text: str
    unit: str | None = None

    @property
    def value(self) -> float:
        return float(self.text)


@dataclass(frozen=True)
class Name:
    place: int
    name: str


@dataclass(frozen=True)
class Sum:
    place: int
    terms: tuple[tuple[int, "Node"], ...]
    """Each with its sign."""


@dataclass(frozen=True)
class Product:
    place: int
    factors: tuple[tuple[int, "Node"], ...]
    """Each with 1, or with −1 if it divides."""


@dataclass(frozen=True)
class Power:
    place: int
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True)
class Call:
    place: int
    function: str
    arguments: tuple["Node", ...]


Node = Literal | Name | Sum | Product | Power | Call


@dataclass(frozen=True)
class Equation:
    place: int
    name: str
    expression: Node


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    place: int


def parse_equations(text: str) -> list[Equation]:
    """Equations stand on lines of their own, or have semicolons between them."""
    parser = _Parser(text)
    equations: list[Equation] = []
    while not parser.at("end"):
        if not parser.take(";"):
            name = parser.expect("name", "the name of a result")
            parser.expect("=", "“=”")
            if len(equations) == MOST_EQUATIONS:
                raise FormulaError(f"there are more than {MOST_EQUATIONS} equations", name.place)
            equations.append(Equation(name.place, name.text, parser.sum()))
            if not parser.at("end"):
                parser.expect(";", "an operator or the end of the equation")
    if not equations:
        raise FormulaError("there is no equation, such as y = a + b", 0)
    return equations


def parse_expression(text: str) -> Node:
    parser = _Parser(text)
    expression = parser.sum()
    parser.expect("end", "an operator")
    return expression


def _tokens(text: str) -> list[_Token]:
    if len(text) > LONGEST:
        raise FormulaError(f"the text is longer than {LONGEST} characters", LONGEST)
    tokens: list[_Token] = []
    place = open_brackets = 0
    while place < len(text):
        if not (found := _TOKEN.match(text, place)):
            raise FormulaError(f"“{text[place]}” has no meaning in an equation", place)
        kind = _SIGNS.get(found[0], found[0]) if found.lastgroup == "sign" else str(found.lastgroup)
        open_brackets += (kind == "(") - (kind == ")")
        # A line goes on inside brackets and after an operator.
        goes_on = found[0] == "\n" and (open_brackets > 0 or (tokens and tokens[-1].kind in "+-*/^="))
        if kind != "blank" and not goes_on:
            tokens.append(_Token(kind, found[0], place))
        place = found.end()
    return [*tokens, _Token("end", "", len(text))]


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens, self._next, self._depth = _tokens(text), 0, 0

    def at(self, *kinds: str) -> bool:
        return self._tokens[self._next].kind in kinds

    def take(self, *kinds: str) -> _Token | None:
        if not self.at(*kinds):
            return None
        self._next += 1
        return self._tokens[self._next - 1]

    def expect(self, kind: str, wanted: str) -> _Token:
        if token := self.take(kind):
            return token
        found = self._tokens[self._next]
        instead = f", not “{found.text}”" if found.text.strip() else ""
        raise FormulaError(f"{wanted} is expected here{instead}", found.place)

    def sum(self) -> Node:
        terms = [(1, self._product())]
        while sign := self.take("+", "-"):
            terms.append((1 if sign.kind == "+" else -1, self._product()))
        return Sum(terms[0][1].place, tuple(terms)) if len(terms) > 1 else terms[0][1]

    def _product(self) -> Node:
        factors = [(1, self._signed())]
        while sign := self.take("*", "/"):
            factors.append((1 if sign.kind == "*" else -1, self._signed()))
        return Product(factors[0][1].place, tuple(factors)) if len(factors) > 1 else factors[0][1]

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > DEEPEST:
            raise FormulaError(
                f"the equation is nested more than {DEEPEST} deep", self._tokens[self._next].place
            )
        if sign := self.take("+", "-"):
            node = self._signed()
            if sign.kind == "-" and isinstance(node, Literal) and not node.text.startswith("-"):
                # −20[°C] is a temperature below zero, and not the negative of 293.15 K.
                node = Literal(sign.place, f"-{node.text}", node.unit)
            elif sign.kind == "-":
                node = Sum(sign.place, ((-1, node),))
        else:
            node = self._atom()
            if power := self.take("raised"):
                node = Power(power.place, node, Literal(power.place, lowered(power.text)))
            elif power := self.take("^"):
                node = Power(power.place, node, self._signed())
        self._depth -= 1
        return node

    def _atom(self) -> Node:
        if number := self.take("number"):
            if not math.isfinite(float(number.text)):
                raise FormulaError("this number is too large", number.place)
            unit = self.take("unit")
            return Literal(number.place, number.text, unit.text[1:-1] if unit else None)
        if self.take("("):
            inner = self.sum()
            self.expect(")", "“)”")
            return inner
        name = self.expect("name", "a number, a name or “(”")
        if not self.take("("):
            return Name(name.place, name.text)
        if name.text not in FUNCTIONS:
            raise FormulaError(
                f"“{name.text}” is not a function; they are {', '.join(FUNCTIONS)}", name.place
            )
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.expect(")", "“)”")
        if len(arguments) != (wanted := 2 if name.text == "atan2" else 1):
            raise FormulaError(
                f"{name.text} takes {'two arguments' if wanted == 2 else 'one argument'}", name.place
            )
        return Call(name.place, name.text, tuple(arguments))
