"""Units as they are written in headings and cells."""

from collections.abc import Sequence
from functools import lru_cache

from gaugebook.metrology.units import convert, convertible_units, parse_unit, standard_spelling

_FAMILIES = ("%", "Pa", "°C", "m", "kg", "s", "Hz", "L", "kg/m³", "V", "W", "S", "F", "A")
COMMON_UNITS = [
    *(unit for family in _FAMILIES for unit in convertible_units(family) if unit),
    *("1/s", "1/K", "1/Pa", "cm²", "m/s²", "months", "years"),
]
_WORDS = {"ºc": "°C", "° c": "°C", "degc": "°C", "deg c": "°C", "cm2": "cm²", "s-1": "1/s", "s^-1": "1/s"}
_WORDS |= {
    "month": "months",
    "mo": "months",
    "year": "years",
    "yr": "years",
    "sec": "s",
    "ug": "µg",
    "um": "µm",
}
# With these, the case of the first letter is a factor of 10⁹, and both sizes are in use.
_MILLI_OR_MEGA = ("mpa", "mw", "mv", "ms")


def spelled_unit(written: str, expected: Sequence[str] = COMMON_UNITS) -> str:
    """MBAR is mbar. MPA could be two units, and stays as it is."""
    unit = standard_spelling(written.replace("M3", "m3"))
    if unit in expected or unit.casefold() in _MILLI_OR_MEGA:
        return unit
    alike = {each for each in expected if each.casefold() == unit.casefold()}
    return alike.pop() if len(alike) == 1 else _WORDS.get(unit.casefold(), unit)


@lru_cache(maxsize=1024)
def is_unit(written: str) -> bool:
    unit = spelled_unit(written)
    if unit in COMMON_UNITS or unit.casefold() in _MILLI_OR_MEGA:
        return True
    try:
        parse_unit(unit)
    except ValueError:
        return False
    return any(each.isalpha() or each == "°" for each in unit)


def converted(value: float, source: str, target: str, *, difference: bool = False) -> float:
    """Without the noise that would make 0.07 mbar differ from 7 Pa."""
    if source == target:
        return value
    return float(f"{convert(value, source, target, difference=difference):.14g}")
