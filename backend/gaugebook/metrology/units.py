"""Units: a fixed list of symbols, with prefixes, products, quotients and whole powers."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from gaugebook.metrology.notation import lowered, raised

# What a field of one unit offers as alternatives.
_FAMILIES = (
    ("", "%"),
    ("Pa", "mPa", "hPa", "kPa", "mbar", "bar", "Torr", "mTorr", "mmHg"),
    ("°C", "K"),
    ("m", "cm", "mm", "µm"),
    ("kg", "g", "mg", "µg"),
    ("s", "min", "h"),
    ("Hz", "kHz", "MHz"),
    ("L", "mL", "cm³", "m³"),
    ("kg/m³", "g/cm³"),
    ("V", "mV"),
    ("W", "mW"),
    ("S", "mS"),
    ("F", "nF", "pF"),
    ("A", "mA", "µA", "nA"),
)
_SPELLINGS = {
    "1": "",
    "degC": "°C",
    "℃": "°C",
    "torr": "Torr",
    "l": "L",
    "ml": "mL",
    "s⁻¹": "1/s",
    "Pa⁻¹": "1/Pa",
}

# pint evaluates expressions in unit strings, so it only ever sees the right-hand names below.
_PREFIXED = {
    **{
        name: name
        for name in ("m", "g", "s", "A", "K", "mol", "cd", "Hz", "N", "Pa", "J", "W", "C", "V", "F")
    },
    **{
        name: name
        for name in ("S", "Wb", "T", "H", "lm", "lx", "Bq", "Gy", "Sv", "rad", "sr", "L", "bar", "eV")
    },
    **{"Ω": "ohm", "\u2126": "ohm", "ohm": "ohm", "Ohm": "ohm", "l": "L", "Torr": "torr", "torr": "torr"},
}
_UNPREFIXED = {
    **{"min": "minute", "h": "hour", "d": "day", "t": "tonne", "mmHg": "mmHg", "psi": "psi", "atm": "atm"},
    **{
        "in": "inch",
        "ft": "foot",
        "lb": "pound",
        "lbf": "lbf",
        "%": "percent",
        "°": "degree",
        "deg": "degree",
    },
    **{
        "°C": "K",
        "degC": "K",
        "℃": "K",
        "Δ°C": "K",
        "delta_degC": "K",
        "arcmin": "arcmin",
        "arcsec": "arcsec",
    },
}
_PREFIXES = {"f": -15, "p": -12, "n": -9, "µ": -6, "μ": -6, "u": -6, "m": -3, "c": -2, "d": -1}
_PREFIXES |= {"h": 2, "k": 3, "M": 6, "G": 9, "T": 12}
_BASES = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[current]": "A", "[temperature]": "K"}
_BASES |= {"[substance]": "mol", "[luminosity]": "cd", "level": "dB"}
_NAMED = ("Pa", "N", "J", "W", "V", "Ω", "F", "S", "C", "H", "T", "Wb")
_FACTOR = re.compile(r"([^\s*·/()^\d⁻⁰¹²³⁴-⁹+-]+|1)(?:\^?([-+]?\d{1,2})|([⁻⁰¹²³⁴-⁹]{1,3}))?")

ZERO_CELSIUS = 273.15

Dimension = tuple[Fraction, ...]
"""The power of each base unit."""
DIMENSIONLESS: Dimension = (Fraction(0),) * len(_BASES)


@dataclass(frozen=True)
class Unit:
    scale: float
    """Its size in coherent SI units."""
    dimension: Dimension
    offset: float = 0.0


def product(first: Dimension, second: Dimension, power: Fraction | int = 1) -> Dimension:
    return tuple(a + power * b for a, b in zip(first, second, strict=True))


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Reads `mg`, `kg/m³`, `m s^-2` or `J/(kg K)`. Raises ValueError with the cause."""
    above, solidus, below = text.strip().replace("**", "^").partition("/")
    below = below.strip()
    if len(text) > 40 or "/" in below or (solidus and not below):
        raise ValueError(f"“{text[:40]}” is not a unit: write it with one solidus at most, as in J/(kg K)")
    scale, dimension = 1.0, DIMENSIONLESS
    for sign, part in ((1, above), (-1, below[1:-1] if below[:1] + below[-1:] == "()" else below)):
        for word in re.findall(r"[^\s*·]+", part):
            factor = _FACTOR.fullmatch(word)
            unit = _symbol(factor[1]) if factor else None
            power = lowered(factor[2] or factor[3] or "1") if factor else ""
            if not unit or not re.fullmatch(r"[-+]?\d", power):
                raise ValueError(f"“{word}” is not a unit that Gaugebook knows")
            scale *= unit.scale ** (sign * int(power))
            dimension = product(dimension, unit.dimension, sign * int(power))
    if not 1e-60 < scale < 1e60:
        raise ValueError(f"“{text}” is too large or too small a unit")
    return Unit(float(f"{scale:.15g}"), dimension, ZERO_CELSIUS if standard_spelling(text) == "°C" else 0.0)


def _symbol(symbol: str) -> Unit | None:
    if symbol == "1":
        return Unit(1.0, DIMENSIONLESS)
    if symbol == "dB":
        return Unit(1.0, (*DIMENSIONLESS[:-1], Fraction(1)))
    if name := _UNPREFIXED.get(symbol) or _PREFIXED.get(symbol):
        return _from_pint(name)
    if symbol[0] in _PREFIXES and symbol[1:] in _PREFIXED:
        unit = _from_pint(_PREFIXED[symbol[1:]])
        return Unit(unit.scale * 10.0 ** _PREFIXES[symbol[0]], unit.dimension)
    return None


@cache
def _from_pint(name: str) -> Unit:
    one = _registry().Quantity(1.0, name).to_base_units()
    return Unit(float(one.magnitude), tuple(Fraction(one.dimensionality.get(base, 0)) for base in _BASES))


@cache
def _registry() -> Any:
    import pint  # Takes 0.3 s, and most work never converts.

    return pint.UnitRegistry()


def coherent_unit(dimension: Dimension) -> str:
    """The SI unit of a dimension, by its own name if it has one."""
    if dimension == DIMENSIONLESS:
        return ""
    if named := next((name for name in _NAMED if parse_unit(name).dimension == dimension), None):
        return named
    powers = [(base, power) for base, power in zip(_BASES.values(), dimension, strict=True) if power]
    return " ".join(
        base + ("" if power == 1 else raised(int(power)) if power.denominator == 1 else f"^({power})")
        for base, power in powers
    )


def standard_spelling(unit: str) -> str:
    unit = unit.strip().replace("μ", "µ").replace("^3", "³").replace("m3", "m³")
    if unit.startswith("u") and unit[1:] in _PREFIXED:
        return "µ" + unit[1:]
    return _SPELLINGS.get(unit, unit)


def convertible_units(unit: str) -> list[str]:
    """`unit` first, then the units that a field of that unit also takes."""
    family = next((family for family in _FAMILIES if unit in family), ())
    return [unit, *(other for other in family if other != unit)]


def convert(value: float, source: str, target: str, *, difference: bool = False) -> float:
    """A difference or an uncertainty converts without the offset between °C and K."""
    if source == target:
        return value
    given, wanted = parse_unit(source), parse_unit(target)
    if given.dimension != wanted.dimension:
        raise ValueError(f"{source or 'a pure number'} does not convert to {target or 'a pure number'}")
    scaled = value * float(f"{given.scale / wanted.scale:.15g}")
    return scaled if difference else scaled + (given.offset - wanted.offset) / wanted.scale
