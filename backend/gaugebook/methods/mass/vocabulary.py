"""The words that the mass methods share."""

from decimal import Decimal

from gaugebook.methods.evaluation import Nominal
from gaugebook.metrology.notation import write
from gaugebook.metrology.rounding import to_decimal

CLASSES = ("E1", "E2", "F1", "F2", "M1", "M1-2", "M2", "M2-3", "M3")
CLASS_NAMES = {name: name for name in CLASSES}
BASES = {"conventional": "Conventional mass", "true": "True mass"}
MEDIA = {"air": "Air", "vacuum": "Vacuum"}

CONVENTIONAL_AIR_DENSITY, CONVENTIONAL_DENSITY = 1.2, 8000.0

MATERIALS = {
    "stainless-steel": ("Stainless steel", 7950, 140),
    "brass": ("Brass", 8400, 170),
    "nickel-silver": ("Nickel silver", 8600, 170),
    "carbon-steel": ("Carbon steel", 7700, 200),
    "iron": ("Iron", 7800, 200),
    "white-cast-iron": ("White cast iron", 7700, 400),
    "grey-cast-iron": ("Grey cast iron", 7100, 600),
    "aluminium": ("Aluminium", 2700, 130),
    "platinum": ("Platinum", 21400, 150),
}
"""Each with the density that may be assumed for it, and its U for k = 2."""
MATERIAL_NAMES = {key: name for key, (name, _, _) in MATERIALS.items()} | {"other": "Another material"}


def nominal_of(label: str, grams: float) -> Nominal:
    """In the unit that a weight of this size is marked in, for deviations in mg."""
    unit, shift = ("kg", -3) if grams >= 1000 else ("g", 0) if grams >= 1 else ("mg", 3)
    value = to_decimal(grams, 12).scaleb(shift).normalize() + Decimal(0)
    return Nominal(label=label, value=value, unit=unit, shift=shift - 3)


def nominal_text(grams: float, mark: str = "") -> str:
    nominal = nominal_of("", grams)
    return write(nominal.value, nominal.unit) + (f" {mark}" if mark.isalnum() else mark)
