"""Test gases."""

import math
from dataclasses import dataclass

from gaugebook.metrology.uncertain import Uncertain, sqrt

GAS_CONSTANT = 8.314462618
ROOM_TEMPERATURE = 296.15


@dataclass(frozen=True)
class Gas:
    name: str
    molar_mass: float
    """In kg/mol."""
    viscosity: float
    """At 23 °C, in Pa s."""
    virial_coefficient: float | None
    """The second one, at 23 °C, in m³/mol."""
    takaishi_sensui: tuple[float, float, float] | None

    def mean_thermal_speed(self, temperature: Uncertain) -> Uncertain:
        return sqrt(8 * GAS_CONSTANT * temperature / (math.pi * self.molar_mass))

    def viscosity_at(self, temperature: Uncertain) -> Uncertain:
        """Near room temperature."""
        return self.viscosity * (temperature / ROOM_TEMPERATURE) ** 0.75


GASES = {
    "N2": Gas("Nitrogen", 28.0134e-3, 17.66e-6, -5.1e-6, (1.2e6, 1000, 14)),
    "Ar": Gas("Argon", 39.948e-3, 22.48e-6, -16.5e-6, (1.08e6, 808, 15.6)),
    "He": Gas("Helium", 4.002602e-3, 19.75e-6, 11.7e-6, (1.5e5, 115, 19)),
    "H2": Gas("Hydrogen", 2.01588e-3, 8.86e-6, 14.7e-6, (1.24e5, 800, 10.6)),
    "Ne": Gas("Neon", 20.179e-3, 31.5e-6, 11.2e-6, (2.65e5, 188, 30)),
    "Kr": Gas("Krypton", 83.798e-3, 25.15e-6, -52.7e-6, (1.45e6, 1500, 13.7)),
    "Xe": Gas("Xenon", 131.293e-3, 22.87e-6, -136.5e-6, (3.5e6, 4140, 10)),
    "O2": Gas("Oxygen", 31.9988e-3, 20.42e-6, -16.9e-6, None),
    "CO2": Gas("Carbon dioxide", 44.0098e-3, 14.81e-6, -126.5e-6, None),
    "air": Gas("Dry air", 28.9655e-3, 18.34e-6, None, (1.2e6, 1000, 14)),
}
GAS_NAMES = {formula: gas.name for formula, gas in GASES.items()}
