"""Certified results in one line, and over time."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from gaugebook.methods.quantity import Quantity
from gaugebook.methods.statements import Headline
from gaugebook.metrology.notation import UNIT_GAP, write, write_plain, write_result
from gaugebook.metrology.rounding import round_result, to_decimal

_IS = f"{UNIT_GAP}={UNIT_GAP}"


@dataclass(frozen=True)
class DatedHeadline:
    date: datetime.date
    as_found: bool
    headline: Headline


def expanded(quantity: Quantity) -> float:
    return (quantity.k or 1.0) * quantity.standard_uncertainty


def summary(headline: Headline, *, as_stated: bool) -> str:
    """An external certificate's figures are repeated `as_stated`. Ours are rounded as they were printed."""
    if not headline.values:
        return ""
    measurand = headline.measurand
    unit, shift = ("%", 2) if measurand.percent else (measurand.unit, 0)
    pairs = [_figures(quantity, shift, as_stated) for quantity in headline.values]
    factors = _span([to_decimal(round(quantity.k or 1.0, 2)) for quantity in headline.values], "")
    if nominal := headline.nominal:
        deviation, uncertainty = pairs[0]
        whole = write_result(nominal.plus(deviation), uncertainty.scaleb(nominal.shift), nominal.unit)
        return f"{nominal.label} {whole}, k{_IS}{factors}"
    if headline.abscissa is None:
        return f"{measurand.label} {write_result(*pairs[0], unit)}, k{_IS}{factors}"
    ends = dict.fromkeys((min(headline.places), max(headline.places)))
    places = "from " if len(ends) > 1 else "at "
    places += " to ".join(write_plain(end, headline.abscissa.unit, 4) for end in ends)
    values, uncertainties = (_span(list(column), unit) for column in zip(*pairs, strict=True))
    return f"{measurand.label} {values} {places}; U{_IS}{uncertainties}, k{_IS}{factors}"


def _figures(quantity: Quantity, shift: int, as_stated: bool) -> tuple[Decimal, Decimal]:
    if as_stated:
        value, uncertainty = to_decimal(quantity.estimate), to_decimal(expanded(quantity), 12)
        if value.adjusted() - uncertainty.adjusted() < 15 and value == value.quantize(uncertainty):
            value = value.quantize(uncertainty)
    else:
        # A stored result already includes any rounding up, so the nearest figure is the printed one.
        value, uncertainty = round_result(quantity.estimate, expanded(quantity), "nearest")
    return value.scaleb(shift), uncertainty.scaleb(shift)


def _span(numbers: list[Decimal], unit: str) -> str:
    return " to ".join(write(end, unit) for end in dict.fromkeys((min(numbers), max(numbers))))
