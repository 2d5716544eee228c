"""Test gases."""

import math
from dataclasses import dataclass

from gaugebook.metrology.uncertain import Uncertain, sqrt

GAS_CONSTANT = 8.314462618


@dataclass(frozen=True)
class Gas:
    name: str
    molar_mass: float
    """In kg/mol."""

    def mean_thermal_speed(self, temperature: Uncertain) -> Uncertain:
        return sqrt(8 * GAS_CONSTANT * temperature / (math.pi * self.molar_mass))


GASES = {
    "N2": Gas("Nitrogen", 28.0134e-3),
    "Ar": Gas("Argon", 39.948e-3),
    "He": Gas("Helium", 4.002602e-3),
    "H2": Gas("Hydrogen", 2.01588e-3),
    "Ne": Gas("Neon", 20.179e-3),
    "Kr": Gas("Krypton", 83.798e-3),
    "Xe": Gas("Xenon", 131.293e-3),
    "O2": Gas("Oxygen", 31.9988e-3),
    "CO2": Gas("Carbon dioxide", 44.0098e-3),
    "air": Gas("Dry air", 28.9655e-3),
}
GAS_NAMES = {formula: gas.name for formula, gas in GASES.items()}
