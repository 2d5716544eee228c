"""The one place where a result is rounded (JCGM 100 7.2.6), always in decimal."""

from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import Literal

RoundingMode = Literal["up", "nearest"]

# Wide enough to place any double at the last digit of any other.
_WIDE = Context(prec=700)


def to_decimal(number: float, digits: int = 15) -> Decimal:
    """The number without the binary noise beyond `digits` significant digits."""
    return Decimal(f"{number + 0.0:.{digits}g}")


def significant(number: Decimal, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """Exactly `digits` significant digits, with trailing zeros kept."""
    if not number:
        return Decimal(0)
    rounded = Context(prec=digits, rounding=rounding).plus(number)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1))


def to_place(number: float, place: Decimal) -> Decimal:
    """Half to even, at the last digit of `place`, and never −0."""
    rounded = to_decimal(number).quantize(place, ROUND_HALF_EVEN, _WIDE)
    return rounded if rounded else rounded.copy_abs()


def round_uncertainty(uncertainty: float, mode: RoundingMode) -> Decimal:
    # At twelve digits, 0.140 000 000 000 000 04 is 0.14 and is not rounded up to 0.15.
    return significant(to_decimal(uncertainty, 12), 2, ROUND_UP if mode == "up" else ROUND_HALF_UP)


def round_result(value: float, uncertainty: float, mode: RoundingMode) -> tuple[Decimal, Decimal]:
    """The uncertainty to two significant digits, and the value, half to even, to the same place."""
    rounded_uncertainty = round_uncertainty(uncertainty, mode)
    if not rounded_uncertainty:
        return to_decimal(value, 12), rounded_uncertainty
    return to_place(value, rounded_uncertainty), rounded_uncertainty
