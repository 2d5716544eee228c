"""Between Gaugebook's unit symbols and the backslash spelling of D-SI."""

import re
from decimal import Decimal

from gaugebook.metrology.notation import lowered, raised
from gaugebook.metrology.rounding import to_decimal
from gaugebook.metrology.units import Unit, coherent_unit, parse_unit, standard_spelling


def _pairs(text: str) -> dict[str, str]:
    return {name: symbol for name, _, symbol in (pair.partition("=") for pair in text.split())}


_PREFIXES = _pairs(
    "atto=a femto=f pico=p nano=n micro=µ milli=m centi=c deci=d deca=da hecto=h kilo=k mega=M giga=G tera=T"
)
_PREFIXED = _pairs(
    "metre=m gram=g second=s ampere=A kelvin=K mole=mol candela=cd hertz=Hz newton=N pascal=Pa joule=J watt=W"
    " coulomb=C volt=V farad=F siemens=S weber=Wb tesla=T henry=H lumen=lm lux=lx becquerel=Bq gray=Gy"
    " sievert=Sv radian=rad steradian=sr litre=L electronvolt=eV ohm=Ω"
)
_UNPREFIXED = _pairs(
    "kilogram=kg one=1 percent=% degreecelsius=°C minute=min hour=h day=d tonne=t degree=° arcminute=arcmin"
    " arcsecond=arcsec decibel=dB"
)
# Other writers use these, but the SI Brochure no longer lists them.
_READ = _PREFIXED | _UNPREFIXED | _pairs("bar=bar mmhg=mmHg ppm=ppm")
_WRITTEN = {
    prefix + symbol: f"\\{prefix_name}\\{name}"
    for prefix_name, prefix in _PREFIXES.items()
    for name, symbol in _PREFIXED.items()
} | {symbol: f"\\{name}" for name, symbol in (_PREFIXED | _UNPREFIXED).items()}
_SYNONYMS = {"deg": "°", "Δ°C": "K", "delta_degC": "K"}
_BASE_SYMBOLS = {"kg", "m", "s", "A", "K", "mol", "cd"}
_FACTOR = re.compile(r"(1|.+?)(?:\^?([-+]?\d)|([⁻⁰¹²³⁴-⁹]+))?")


def known_unit(unit: str) -> Unit | None:
    try:
        return parse_unit(unit)
    except ValueError:
        return None


def to_dsi(unit: str) -> str:
    """A unit outside the SI, or one that is not known at all, keeps its own symbol after a bar."""
    # A list of units is separated by spaces, so none may stay inside one.
    foreign = "|" + re.sub(r"[\s\\]+", "·", unit.strip())
    if known_unit(unit) is None:
        return foreign
    above, _, below = unit.replace("**", "^").partition("/")
    spelled = ""
    for sign, part in ((1, above), (-1, below)):
        for word in re.findall(r"[^\s*·()]+", part):
            factor = _FACTOR.fullmatch(word)
            assert factor is not None
            symbol = standard_spelling(re.sub("[oO]hm|\u2126", "Ω", _SYNONYMS.get(factor[1], factor[1])))
            power = sign * int(lowered(factor[2] or factor[3] or "1"))
            if not symbol:
                continue
            if not (name := _WRITTEN.get(re.sub("^u", "µ", re.sub("(?<=^.)l$", "L", symbol)))):
                return foreign
            spelled += name + ("" if power == 1 else f"\\tothe{{{power}}}")
    return spelled or "\\one"


def in_si(unit: str) -> tuple[Decimal, str] | None:
    """The size of a known unit in the coherent SI unit, and that unit in D-SI."""
    known = known_unit(unit)
    return (to_decimal(known.scale, 12), to_dsi(coherent_unit(known.dimension))) if known else None


def from_dsi(spelled: str) -> str:
    """What is not understood comes back as it is written, and then converts to nothing."""
    if spelled.startswith("|"):
        return spelled[1:]
    factors = _factors(spelled)
    if factors is None:
        return spelled

    def product(sign: int) -> list[str]:
        powers = [(symbol, sign * power) for symbol, power in factors.items() if sign * power > 0]
        return [symbol + ("" if power == 1 else raised(power)) for symbol, power in powers]

    above, below = " ".join(product(1)), product(-1)
    divisor = below[0] if len(below) == 1 else f"({' '.join(below)})"
    unit = f"{above or 1}/{divisor}" if below else above
    if len(factors) > 1 and factors.keys() <= _BASE_SYMBOLS and (known := known_unit(unit)):
        named = coherent_unit(known.dimension)
        return named if named.isalpha() else unit
    return unit


def _factors(spelled: str) -> dict[str, int] | None:
    """The power of each symbol. Older files write `\\degreeCelsius`, so case does not count."""
    first, *words = spelled.lower().split("\\")
    factors: list[tuple[str, int]] = []
    prefix, sign = "", 1
    for word in words:
        power = re.fullmatch(r"tothe\{([-+]?[0-9])\}", word)
        if power and factors and not prefix:
            factors[-1] = (factors[-1][0], factors[-1][1] * int(power[1]))
        elif word == "per" and sign > 0:
            sign = -1
        elif word in _PREFIXES and not prefix:
            prefix = _PREFIXES[word]
        elif word in _PREFIXED or word == "bar" or (word in _READ and not prefix):
            factors.append((prefix + _READ[word], sign))
            prefix = ""
        else:
            return None
    if first or prefix or not factors:
        return None
    symbols = dict.fromkeys(symbol for symbol, _ in factors if symbol != "1")
    return {symbol: sum(power for each, power in factors if each == symbol) for symbol in symbols}
