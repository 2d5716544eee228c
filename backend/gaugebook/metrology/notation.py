"""Numbers as people type them, and as the SI Brochure prints them."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal

from gaugebook.metrology.rounding import to_decimal, to_place

DIGIT_GAP = "\u202f"
UNIT_GAP = "\u00a0"
MINUS = "−"

_PLAIN, _RAISED = "0123456789-+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_TIMES_TEN = re.compile(rf"\s*[×x·*]\s*10(?:\^([-+]?\d+)|([{_RAISED}]+))$")
_GROUPED = re.compile(r"[-+]?(\d{1,3}(\s\d{3})+|\d*)([.,](\d{3}\s)*\d*)?([eE][-+]?\d+)?")
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


_DECIMAL_MARK = ContextVar("decimal_mark", default=".")


@contextmanager
def decimal_mark(mark: str) -> Iterator[None]:
    """For the numbers that are written within."""
    before = _DECIMAL_MARK.set(mark)
    try:
        yield
    finally:
        _DECIMAL_MARK.reset(before)


def parse_number(text: str) -> float:
    """Read `1.5e-3`, `1,5e-3`, `−1.5 × 10⁻³` or `1 234.5`. Raises ValueError with the cause."""
    shown = f"“{text.strip()[:40]}”"
    spelled = text.strip().replace(MINUS, "-").replace("–", "-")
    if len(spelled) > 100:
        raise ValueError(f"{shown} is too long for a number")
    spelled = _TIMES_TEN.sub(lambda power: "e" + (power[1] or lowered(power[2])), spelled)
    if _GROUPED.fullmatch(spelled):
        spelled = re.sub(r"\s", "", spelled)
    if not _NUMBER.fullmatch(spelled):
        raise ValueError(f"{shown} is not a number")
    if _THOUSANDS_OR_DECIMALS.fullmatch(spelled):
        decimal, whole = spelled.replace(",", "."), spelled.replace(",", "")
        raise ValueError(f"{shown} is ambiguous: write {decimal} or {whole}")
    number = float(spelled.replace(",", "."))
    if not math.isfinite(number):
        raise ValueError(f"{shown} is too large")
    return number


def is_number(text: str) -> bool:
    try:
        parse_number(text)
    except ValueError:
        return False
    return True


def power_of_ten(*numbers: Decimal) -> int:
    """The exponent to print these numbers with; 0 where plain decimals read well."""
    leading = max((number.adjusted() for number in numbers if number), default=0)
    return 0 if -4 <= leading <= 6 else leading


def digits(number: Decimal, exponent: int = 0) -> str:
    """`number` over 10 to the `exponent`, in groups of three, with a real minus."""
    sign, figures, place = number.as_tuple()
    assert isinstance(place, int)
    whole, _, fraction = f"{Decimal((0, figures, place - exponent)):f}".partition(".")
    text = f"{int(whole):,}".replace(",", DIGIT_GAP)
    if fraction:
        text += _DECIMAL_MARK.get() + DIGIT_GAP.join(re.findall(r"\d{1,3}", fraction))
    return MINUS + text if sign and number else text


def raised(exponent: int) -> str:
    return str(exponent).translate(str.maketrans(_PLAIN, _RAISED))


def lowered(text: str) -> str:
    return text.translate(str.maketrans(_RAISED, _PLAIN))


def times_ten(exponent: int) -> str:
    return f"{UNIT_GAP}×{UNIT_GAP}10{raised(exponent)}" if exponent else ""


def write(number: Decimal, unit: str = "") -> str:
    exponent = power_of_ten(number)
    return with_unit(digits(number, exponent) + times_ten(exponent), unit)


def write_plain(number: float, unit: str = "", significant_digits: int = 12) -> str:
    """A number that has no uncertainty to be rounded by, such as a setting or a limit."""
    return write(to_decimal(number, significant_digits).normalize(), unit)


def write_fixed(number: float, decimals: int, unit: str = "") -> str:
    return write(to_place(number, Decimal(1).scaleb(-decimals)), unit)


def write_result(value: Decimal, uncertainty: Decimal, unit: str = "", exponent: int | None = None) -> str:
    """(100.021 ± 0.035) g, from numbers that are already rounded."""
    if not uncertainty:
        return write(value, unit)
    exponent = power_of_ten(value, uncertainty) if exponent is None else exponent
    pair = f"{digits(value, exponent)}{UNIT_GAP}±{UNIT_GAP}{digits(uncertainty, exponent)}"
    return with_unit(f"({pair}){times_ten(exponent)}", unit) if unit or exponent else pair


def with_unit(text: str, unit: str) -> str:
    return f"{text}{UNIT_GAP}{unit_symbol(unit)}" if unit else text


def unit_symbol(unit: str) -> str:
    """`1/s` as it is printed after a number: s⁻¹."""
    return unit[2:] + raised(-1) if unit.startswith("1/") else unit
