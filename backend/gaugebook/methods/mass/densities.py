"""The densities of moist air and of water, in kg/m³. Temperatures are in °C and pressures in Pa."""

import math

from gaugebook.methods.mass.vocabulary import CONVENTIONAL_AIR_DENSITY, CONVENTIONAL_DENSITY
from gaugebook.methods.report import Check
from gaugebook.metrology.uncertain import Uncertain, UndefinedError, exp
from gaugebook.metrology.units import ZERO_CELSIUS

OUTSIDE_CIPM = Check(
    "cipm-range",
    "warn",
    "The air was outside 600 hPa to 1100 hPa or 15 °C to 27 °C, for which the CIPM formula holds",
    "Check the units.",
    departure=True,
)

EDITIONS = {"2007": (28.96546e-3, 18.01528e-3, 8.314472), "1981/91": (28.9635e-3, 18.015e-3, 8.31451)}
"""The molar masses of dry air and of water, and the gas constant. Each formula keeps its own."""
USUAL_CARBON_DIOXIDE = 0.0004
CIPM_UNCERTAINTY, APPROXIMATE_UNCERTAINTY = 22e-6, 2e-4


def saturated_vapour_fraction(temperature: Uncertain, pressure: Uncertain) -> Uncertain:
    kelvin = temperature + ZERO_CELSIUS
    enhancement = 1.00062 + 3.14e-8 * pressure + 5.6e-7 * temperature**2
    return (
        enhancement
        * exp(1.2378847e-5 * kelvin**2 - 1.9121316e-2 * kelvin + 33.93711047 - 6343.1645 / kelvin)
        / pressure
    )


def cipm_air_density(
    temperature: Uncertain,
    pressure: Uncertain,
    vapour: Uncertain,
    carbon_dioxide: Uncertain,
    edition: str = "2007",
) -> Uncertain:
    """Picard, Davis, Gläser and Fujii, Metrologia 45 (2008) 149. `vapour` is the mole fraction of water."""
    if vapour.value >= 1:
        raise UndefinedError("at this pressure and temperature the air would be all water vapour")
    dry_air, water, gas_constant = EDITIONS[edition]
    t, kelvin = temperature, temperature + ZERO_CELSIUS
    molar_mass = dry_air + 12.011e-3 * (carbon_dioxide - USUAL_CARBON_DIOXIDE)
    first = 1.58123e-6 - 2.9331e-8 * t + 1.1043e-10 * t**2
    first += (5.707e-6 - 2.051e-8 * t) * vapour + (1.9898e-4 - 2.376e-6 * t) * vapour**2
    compressibility = (
        1 - pressure / kelvin * first + (pressure / kelvin) ** 2 * (1.83e-11 - 0.765e-8 * vapour**2)
    )
    return (
        pressure
        * molar_mass
        / (compressibility * gas_constant * kelvin)
        * (1 - vapour * (1 - water / molar_mass))
    )


def is_within_cipm_range(temperature: float, pressure: float) -> bool:
    return 15 <= temperature <= 27 and 60_000 <= pressure <= 110_000


def approximate_air_density(
    temperature: Uncertain, pressure: Uncertain, humidity_percent: Uncertain
) -> Uncertain:
    if not (
        15 <= temperature.value <= 25 and 90_000 <= pressure.value <= 110_000 and humidity_percent.value <= 80
    ):
        raise UndefinedError(
            "the approximate formula holds only for 900 hPa to 1100 hPa, 15 °C to 25 °C and up to 80 %"
        )
    return (0.34848 * pressure / 100 - 0.009024 * humidity_percent * exp(0.0612 * temperature)) / (
        temperature + ZERO_CELSIUS
    )


def air_density_at_altitude(metres: float) -> float:
    return 1.2 * math.exp(-1.2 * 9.81 * metres / 101_325)


def water_density(temperature: Uncertain, *, air_saturated: bool) -> Uncertain:
    """Tanaka, Girard, Davis, Peuto and Bignell, Metrologia 38 (2001) 301."""
    t = temperature
    air_free = 999.97495 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))
    return air_free + (-4.612 + 0.106 * t) * 1e-3 if air_saturated else air_free


def expanded(volume: Uncertain, expansion: float | None, temperature: Uncertain) -> Uncertain:
    return volume * (1 + expansion * (temperature - 20)) if expansion else volume


def conventional_mass(mass: Uncertain, volume: Uncertain) -> Uncertain:
    """What balances this true mass in air of 1.2 kg/m³, at a density of 8000 kg/m³. In mg and cm³."""
    return (mass - CONVENTIONAL_AIR_DENSITY * volume) / (1 - CONVENTIONAL_AIR_DENSITY / CONVENTIONAL_DENSITY)


def true_mass(conventional: Uncertain, volume: Uncertain) -> Uncertain:
    return (
        conventional * (1 - CONVENTIONAL_AIR_DENSITY / CONVENTIONAL_DENSITY)
        + CONVENTIONAL_AIR_DENSITY * volume
    )
