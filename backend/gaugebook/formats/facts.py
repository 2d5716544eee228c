"""Conditions, settings and properties as text."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from markupsafe import Markup

from gaugebook.formats.typography import aligned_texts
from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.fields import fields_of
from gaugebook.methods.method import fact_of
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.metrology.notation import (
    power_of_ten,
    write,
    write_fixed,
    write_plain,
    write_result,
)
from gaugebook.metrology.rounding import (
    RoundingMode,
    round_result,
    significant,
    to_decimal,
)

DISTRIBUTIONS = {"t": "Student’s t", "curvilinear_trapezoid": "trapezoid", "arcsine": "U-shaped"}


def fact_text(fact: Fact, rounding: RoundingMode = "up") -> str:
    if fact.value is None:
        return fact.text
    if fact.U:
        return write_result(*round_result(fact.value, fact.U, rounding), fact.unit)
    if fact.decimals is not None:
        return write_fixed(fact.value, fact.decimals, fact.unit)
    return " to ".join(write(end, fact.unit) for end in rounded_ends(fact))


def rounded_ends(fact: Fact) -> list[Decimal]:
    """A value that loses digits keeps its trailing zeros, and an exact one gets none."""
    ends = dict.fromkeys(end for end in (fact.value, fact.upper) if end is not None)
    pairs = [(to_decimal(end, fact.digits), to_decimal(end, max(12, fact.digits))) for end in ends]
    return [shown if shown == whole else significant(shown, fact.digits) for shown, whole in pairs]


def fact_column(facts: Sequence[Fact], rounding: RoundingMode) -> Sequence[Markup | str]:
    """If all are numbers, they meet at the decimal mark."""
    texts = [fact_text(fact, rounding) for fact in facts]
    if any(fact.text for fact in facts) or all(fact.value is None for fact in facts):
        return texts
    pairs = [
        round_result(fact.value, fact.U, rounding) for fact in facts if fact.value is not None and fact.U
    ]
    if len(pairs) == len(facts) and {power_of_ten(*pair) for pair in pairs} in ({0, -5}, {0, -5, -6}):
        # One notation down the column, at the cost of a zero or two.
        texts = [write_result(*pair, fact.unit, exponent=0) for pair, fact in zip(pairs, facts, strict=True)]
    return aligned_texts(texts)


def property_text(about: About, value: Any) -> str:
    """A property in the register, with its uncertainty in the form in which it was entered."""
    if isinstance(value, list):
        rows = (((spec.about, getattr(row, spec.name)) for spec in fields_of(type(row))) for row in value)
        return "\n".join(
            "; ".join(f"{of.label} {property_text(of, cell)}" for of, cell in row if cell is not None)
            for row in rows
        )
    if not isinstance(value, Quantity):
        return fact_text(fact_of(about, value, ""))
    parts = (
        [] if isinstance(value, Term) and not value.estimate else [write_plain(value.estimate, about.unit)]
    )
    if value.half_width is not None:
        parts.append(
            f"± {write_plain(value.half_width, about.unit)} ({DISTRIBUTIONS.get(value.shape, value.shape)})"
        )
    elif value.U is not None:
        parts.append(f"U = {write_plain(value.U, about.unit)} (k = {write_plain(value.k or 1)})")
    elif value.standard_uncertainty:
        parts.append(f"u = {write_plain(value.standard_uncertainty, about.unit, 6)}")
    return ", ".join(parts) or "0"
