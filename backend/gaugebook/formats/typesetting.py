"""Equations as HTML that both a browser and WeasyPrint can set: the latter has no MathML."""

from decimal import Decimal

from markupsafe import Markup

from gaugebook.formats.typography import symbol
from gaugebook.methods.formula.syntax import Call, Literal, Name, Node, Power, Product, Sum, parse_equations
from gaugebook.metrology.notation import MINUS, power_of_ten, write


def typeset(equations: str) -> list[Markup]:
    """Raises FormulaError."""
    return [
        Markup("{} = {}").format(symbol(each.name), _set(each.expression))
        for each in parse_equations(equations)
    ]


def _set(node: Node) -> Markup:
    match node:
        case Literal():
            return Markup("{}").format(write(_decimal(node), node.unit or ""))
        case Name():
            return symbol(node.name)
        case Sum(terms=((first_sign, first), *others)):
            terms = [
                Markup(" {} {}").format("+" if sign > 0 else MINUS, _term(term)) for sign, term in others
            ]
            return (
                Markup(MINUS if first_sign < 0 else "")
                + (_term(first) if first_sign < 0 else _set(first))
                + Markup().join(terms)
            )
        case Product():
            return _product(node)
        case Power():
            base = _set(node.base) if _is_simple(node.base) else _bracketed(node.base)
            return Markup("{}<sup>{}</sup>").format(base, _set(node.exponent))
    assert isinstance(node, Call)
    arguments = Markup(", ").join(map(_set, node.arguments))
    forms = {
        "abs": "|{1}|",
        "sqrt": '√<span class="radicand">{1}</span>',
        "log": "ln({1})",
        "log10": "lg({1})",
    }
    return Markup(forms.get(node.function, "{0}({1})")).format(node.function, arguments)


def _decimal(literal: Literal) -> Decimal:
    return Decimal(literal.text) if literal.value else Decimal(0)


def _is_negative(node: Node) -> bool:
    if isinstance(node, Product):
        return _is_negative(node.factors[0][1])
    return isinstance(node, Literal) and node.value < 0


def _is_simple(node: Node) -> bool:
    if isinstance(node, Literal):
        return not (node.unit or node.value < 0 or power_of_ten(_decimal(node)))
    return isinstance(node, Name) or (isinstance(node, Call) and node.function != "sqrt")


def _bracketed(node: Node) -> Markup:
    return Markup("({})").format(_set(node))


def _term(node: Node) -> Markup:
    return _bracketed(node) if isinstance(node, Sum) or _is_negative(node) else _set(node)


def _first_factor(node: Node) -> Markup:
    return _bracketed(node) if isinstance(node, Sum) else _set(node)


def _product(node: Product) -> Markup:
    def side(power: int) -> Markup:
        factors = [factor for each, factor in node.factors if each == power]
        return (
            _set(factors[0])
            if len(factors) == 1
            else Markup(" · ").join([_first_factor(factors[0]), *map(_term, factors[1:])])
        )

    if all(power > 0 for power, _ in node.factors):
        return side(1)
    return Markup('<span class="fraction"><span>{}</span><span class="under">{}</span></span>').format(
        side(1), side(-1)
    )
