"""The factors between the force on a target and the power of a transducer."""

import math
from dataclasses import dataclass

from scipy.special import j0, j1

from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check
from gaugebook.methods.ultrasound.equipment import TransducerProperties
from gaugebook.metrology.uncertain import UndefinedError

FIELDS = {"piston": "Piston", "focused": "Focused", "plane": "Plane wave"}
DETUNED = Check(
    "detuning", "warn", "Detuning costs more than 10 % of the power", "Drive nearer to the resonance."
)

_DETUNING = {"ceramic": (0.5, 0.5, 7.3), "crystal": (0.05, 0.05, 80.0)}


def wavenumber_times_radius(megahertz: float, radius: float, speed: float) -> float:
    return 2 * math.pi * megahertz * radius * 1e3 / speed


def piston_factor(ka: float) -> float:
    """Beissner's, for the diverging field of a plane disc."""
    return float((1 - j1(2 * ka) / ka) / (1 - j0(ka) ** 2 - j1(ka) ** 2))


def focus_factor(radius: float, focal_length: float) -> float:
    if radius >= focal_length:
        raise UndefinedError("the focal length must be above the transducer's radius")
    return 2 / (1 + math.sqrt(1 - (radius / focal_length) ** 2))


def same_frequency(transducer: TransducerProperties, first: float, second: float) -> bool:
    """So near that the transducer loses no power between them."""
    usual = _DETUNING[transducer.element or "ceramic"][0]
    return math.isclose(
        first, second, rel_tol=(usual if transducer.dead_band is None else transducer.dead_band) / 100 + 1e-12
    )


@dataclass(frozen=True)
class Detuning:
    detuning: float
    loss: float
    """Both in %."""

    @classmethod
    def of(
        cls, transducer: TransducerProperties, frequency: float, resonance: float, field: str
    ) -> "Detuning":
        own = (transducer.dead_band, transducer.first_loss, transducer.loss_slope)
        if transducer.element is None and None in own:
            raise InvalidInputError.at(
                field, "needs the transducer's element in the register, for the loss by detuning"
            )
        usual = _DETUNING[transducer.element or "ceramic"]
        dead_band, first, slope = (
            default if value is None else value for value, default in zip(own, usual, strict=True)
        )
        detuning = 100 * abs(frequency - resonance) / resonance
        loss = 0.0 if detuning <= dead_band + 1e-12 else first + slope * (detuning - dead_band)
        if loss >= 50:
            raise InvalidInputError.at(field, "is so far from the resonance that half of the power is lost")
        return cls(detuning, loss)

    @property
    def factor(self) -> float:
        return 1 / (1 - self.loss / 100)


def radius_for_98_percent(radius: float, distance: float, megahertz: float, speed: float) -> float:
    """Of a flat absorber that receives 98 % of the force."""
    ka = wavenumber_times_radius(megahertz, radius, speed)
    b = 0.98 + 0.01 * math.pi * ka
    if b <= 1:
        raise UndefinedError("the transducer is too small for its wavelength to size a target")
    tau = ka / (2 * math.pi * math.sqrt(b**2 - 1)) + (0.7 if ka <= 9.3 else 6.51 / ka if ka <= 65.1 else 0.1)
    spread = tau * distance * speed * 1e-3 / megahertz / radius**2
    return radius * (1 / (1 + 0.53 * spread) + spread)


def smallest_target(radius: float, distance: float, megahertz: float, speed: float) -> float:
    return max(1.5 * radius, radius_for_98_percent(radius, distance, megahertz, speed))
