"""Conversion between the units that may be typed. Models compute in each field's own unit."""

from functools import cache
from typing import Any

# pint evaluates expressions in unit strings, so it only ever sees the right-hand names below.
_FAMILIES: tuple[dict[str, str], ...] = (
    {"": "dimensionless", "%": "percent"},
    {
        "Pa": "Pa",
        "mPa": "mPa",
        "hPa": "hPa",
        "kPa": "kPa",
        "mbar": "mbar",
        "bar": "bar",
        "Torr": "torr",
        "mTorr": "millitorr",
        "mmHg": "mmHg",
    },
    {"°C": "degC", "K": "K"},
    {"m": "m", "cm": "cm", "mm": "mm", "µm": "um"},
    {"kg": "kg", "g": "g", "mg": "mg", "µg": "ug"},
    {"s": "s", "min": "min", "h": "h"},
    {"Hz": "Hz", "kHz": "kHz", "MHz": "MHz"},
    {"L": "L", "cm³": "cm**3", "m³": "m**3"},
    {"kg/m³": "kg/m**3", "g/cm³": "g/cm**3"},
    {"V": "V", "mV": "mV"},
    {"A": "A", "mA": "mA", "µA": "uA", "nA": "nA"},
)
_PINT_NAMES = {unit: name for family in _FAMILIES for unit, name in family.items()}
_SPELLINGS = {"1": "", "degC": "°C", "℃": "°C", "torr": "Torr", "l": "L", "s⁻¹": "1/s", "Pa⁻¹": "1/Pa"}


def standard_spelling(unit: str) -> str:
    unit = unit.strip().replace("μ", "µ").replace("^3", "³").replace("m3", "m³")
    if unit.startswith("u") and "µ" + unit[1:] in _PINT_NAMES:
        return "µ" + unit[1:]
    return _SPELLINGS.get(unit, unit)


def convertible_units(unit: str) -> list[str]:
    """`unit` first, then every unit that converts to it."""
    family = next((family for family in _FAMILIES if unit in family), {})
    return [unit, *(other for other in family if other != unit)]


def convert(value: float, source: str, target: str, *, difference: bool = False) -> float:
    """A difference or an uncertainty converts without the offset between °C and K."""
    if source == target:
        return value
    scale, offset = _scale_and_offset(source, target)
    return value * scale + (0.0 if difference else offset)


@cache
def _scale_and_offset(source: str, target: str) -> tuple[float, float]:
    if source not in convertible_units(target):
        raise ValueError(f"{source} does not convert to {target}")
    zero, one = (_registry().Quantity(x, _PINT_NAMES[source]).to(_PINT_NAMES[target]) for x in (0.0, 1.0))
    return float(f"{one.magnitude - zero.magnitude:.15g}"), float(zero.magnitude)


@cache
def _registry() -> Any:
    import pint  # Takes 0.3 s, and most work never converts.

    return pint.UnitRegistry()
