"""Thermal transpiration: a heated gauge head reads high below about 100 Pa. Temperatures are in K."""

import math

from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.vacuum.gases import Gas
from gaugebook.metrology.uncertain import Uncertain, sqrt
from gaugebook.metrology.units import convert

MODELS = {"setina": "Šetina (1999)", "takaishi-sensui": "Takaishi and Sensui (1963)"}
VISCOUS_FROM = 100.0
_SETINA = (0.0293, 0.292, 0.238)


def excess(
    model: str, gas: Gas, pressure: Uncertain, bore: Uncertain, head: Uncertain, chamber: Uncertain
) -> Uncertain:
    """The head's pressure over the chamber's, less 1. The bore is in mm."""
    middle = (head + chamber) / 2
    if model == "setina":
        (a, b, c) = _SETINA
        x = pressure * bore / 1000 / (gas.viscosity_at(middle) * gas.mean_thermal_speed(middle))
    elif gas.takaishi_sensui:
        (a, b, c), x = gas.takaishi_sensui, pressure * convert(1, "Pa", "Torr") * bore / middle
    else:
        raise InvalidInputError.at("model", f"has no constants for {gas.name.lower()}")
    return (sqrt(head / chamber) - 1) / (a * x**2 + b * x + c * sqrt(x) + 1)


def moved_error(error: Uncertain, viscous_error: Uncertain, head: float, old: float, new: float) -> Uncertain:
    """A certified relative error, which holds the effect at the gas temperature `old`, at another."""
    return viscous_error + (error - viscous_error) * (math.sqrt(head / new) - 1) / (math.sqrt(head / old) - 1)
