"""Numbers as D-SI elements, with the digits that the certificate prints."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from gaugebook.formats.dcc.elements import Element, add, add_named, add_words
from gaugebook.formats.dcc.units import in_si, to_dsi
from gaugebook.formats.facts import rounded_ends
from gaugebook.methods.evaluation import Evaluation, Fact
from gaugebook.metrology.coverage import TWO_SIGMA
from gaugebook.metrology.notation import power_of_ten
from gaugebook.metrology.rounding import RoundingMode, round_result, to_place

_NORMAL_COVERAGE = {1.0: 0.68, 2.0: 0.95}
"""A fact's k is fixed at one of these, or is that of the result which it repeats in another unit."""


@dataclass(frozen=True)
class Figure:
    value: Decimal
    U: Decimal | None = None
    k: float = 2.0
    probability: float = 0.95

    def times(self, factor: Decimal) -> "Figure":
        return Figure(self.value * factor, self.U and self.U * factor, self.k, self.probability)

    def shifted(self, places: int) -> "Figure":
        return Figure(self.value.scaleb(places), self.U and self.U.scaleb(places), self.k, self.probability)


def stated(value: float, expanded: float, k: float, evaluation: Evaluation, rounding: RoundingMode) -> Figure:
    probability = evaluation.coverage_probability or math.erf(k / math.sqrt(2))
    if evaluation.basis == "monte-carlo" and evaluation.monte_carlo:
        probability = evaluation.monte_carlo.probability
    # The certificate calls the 95.45 % of two sigma "about 95 %", and so does every other DCC.
    probability = 0.95 if math.isclose(probability, TWO_SIGMA, abs_tol=1e-4) else probability
    return Figure(*round_result(value, expanded, rounding), k, probability)


def numeral(number: Decimal) -> str:
    """Trailing zeros are kept, since they are digits of the certificate."""
    return f"{number:E}" if power_of_ten(number) else f"{number:f}"


def add_figures(quantity: Element, figures: Sequence[Figure], unit: str) -> None:
    """D-SI allows a unit outside the SI only after the same quantity in SI units."""
    spelled = to_dsi(unit)
    if spelled.startswith("|") and (coherent := in_si(unit)):
        quantity = add(quantity, "si:hybrid")
        _add_real(quantity, [each.times(coherent[0]) for each in figures], coherent[1])
    _add_real(quantity, figures, spelled)


def _add_real(parent: Element, figures: Sequence[Figure], unit: str) -> None:
    suffix = "XMLList" if len(figures) > 1 else ""

    def put(holder: Element, tag: str, texts: list[str]) -> None:
        add(holder, f"si:{tag}{suffix}", " ".join(texts))

    real = add(parent, "si:realListXMLList" if suffix else "si:real")
    put(real, "value", [numeral(each.value) for each in figures])
    put(real, "unit", [unit])
    if any(each.U for each in figures):
        uncertainty = add(real, f"si:expandedUnc{suffix}")
        put(uncertainty, "uncertainty", [numeral(each.U or Decimal(0)) for each in figures])
        # D-SI has no factor below 1, which a Monte Carlo interval can give.
        put(
            uncertainty, "coverageFactor", [f"{each.k:.2f}" if each.k >= 0.995 else "NaN" for each in figures]
        )
        put(uncertainty, "coverageProbability", [f"{each.probability:.4g}" for each in figures])


def figures_of(fact: Fact, evaluation: Evaluation, rounding: RoundingMode) -> list[Figure]:
    """By the rules of `facts.fact_text`: none for a text, and two for a range."""
    if fact.value is None:
        return []
    if fact.U:
        figure = stated(fact.value, fact.U, fact.k, evaluation, rounding)
        return [replace(figure, probability=_NORMAL_COVERAGE.get(fact.k, figure.probability))]
    if fact.decimals is not None:
        return [Figure(to_place(fact.value, Decimal(1).scaleb(-fact.decimals)))]
    return [Figure(end) for end in rounded_ends(fact)]


def add_fact(
    parent: Element, name: str, fact: Fact, evaluation: Evaluation, rounding: RoundingMode, meaning: str = ""
) -> None:
    figures = figures_of(fact, evaluation, rounding)
    if not figures:
        if fact.text.strip():
            add_words(add_named(parent, "quantity", name), "noQuantity", fact.text)
        return
    suffixes = [(", lowest", "Min"), (", highest", "Max")] if len(figures) > 1 else [("", "")]
    for figure, (words, term) in zip(figures, suffixes, strict=True):
        quantity = add_named(parent, "quantity", name + words, refType=meaning and meaning + term)
        add_figures(quantity, [figure], fact.unit)
