"""P = c · g · m · K, with the terms of its budget."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import acoustics, water
from gaugebook.methods.ultrasound.equipment import TargetProperties, TransducerProperties, percent
from gaugebook.methods.ultrasound.statements import megahertz
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain, cos, total

NO_PATH = Check(
    "no-path-correction",
    "warn",
    "Attenuation is not corrected, and takes more than 0.5 %",
    "Correct it, or extrapolate the distance.",
    departure=True,
)
FREQUENCY_RANGE = Check(
    "frequency-range",
    "warn",
    "A frequency is outside 0.5 MHz to 25 MHz",
    "The model was not made for it.",
    departure=True,
)
CHECKS = (NO_PATH, FREQUENCY_RANGE, acoustics.DETUNED)

FACTORS = {
    "target_factor": "Reflecting target",
    "field_factor": "Shape of the field",
    "attenuation_factor": "Attenuation",
    "voltage_factor": "Voltage",
    "detuning_factor": "Detuning",
}
LIMITS = Section(70, "Half-widths in the budget", folded=True)
_limit = partial(percent, section=LIMITS, at_most=50)
WaterTemperature = Annotated[float, About("Water temperature", unit="°C", at_least=0, at_most=60)]


class Terms(Form):
    """Each is rectangular."""

    sound_speed_limit: Annotated[
        float, About("Speed of sound", unit="m/s", at_least=0, at_most=100, section=LIMITS, initial=1)
    ] = 1.0
    gravity_limit: Annotated[
        float, About("Gravity", unit="m/s²", at_least=0, at_most=0.1, section=LIMITS, initial=0.001)
    ] = 0.001
    temperature_limit: Annotated[
        float | None,
        About(
            "Water temperature",
            unit="K",
            difference=True,
            at_least=0,
            at_most=10,
            section=LIMITS,
            help="If empty, 0.2 K with a thermometer, and 2 K without.",
        ),
    ] = None
    detuning_limit: Annotated[float, _limit("Detuning", initial=0.5)] = 0.5
    target_limit: Annotated[float, _limit("Target and tank", initial=1)] = 1.0
    method_limit: Annotated[float, _limit("Field model, streaming and extrapolation", initial=2)] = 2.0
    alignment_limit: Annotated[float, _limit("Centring and tilt of the beam", help="0 if empty.")] = 0.0
    angle_limit: Annotated[float, _limit("Angle of a reflector", initial=3.5)] = 3.5


@dataclass(frozen=True, kw_only=True)
class SetUp:
    """What stays the same for every power of a run."""

    transducer: TransducerProperties
    target: TargetProperties
    field: str
    terms: Terms
    gravity: float
    balance_error_limit: float
    temperature: Uncertain | None
    temperature_is_measured: bool
    stated_speed: float | None = None


@dataclass(frozen=True)
class Power:
    watts: Uncertain
    factors: dict[str, Uncertain] = field(default_factory=dict)
    """Those that were applied, by the keys of FACTORS."""


class PowerModel:
    def __init__(self, set_up: SetUp, sources: Sources, report: Report) -> None:
        self._set_up, self._sources, self._report = set_up, sources, report
        if set_up.stated_speed is None and set_up.temperature is None:
            raise InvalidInputError.at("water_temperature", "is required")
        self.speed = (
            Uncertain(set_up.stated_speed)
            if set_up.stated_speed
            else water.sound_speed(set_up.temperature or Uncertain(0.0))
        )

    def power(
        self,
        mass: Uncertain,
        frequency: float | None,
        path: str,
        *,
        distance: float | None = None,
        attenuate: bool = False,
        resonance: float | None = None,
    ) -> Power:
        """`path` is the field to name if the frequency is at fault."""
        set_up, terms, limited = self._set_up, self._set_up.terms, self._sources.rectangular
        factors = self._geometry(frequency, path)
        if frequency and not 0.5 <= frequency <= 25:
            self._report.flag(FREQUENCY_RANGE, megahertz(frequency))
        if frequency and distance and set_up.temperature:
            exponent = 2 * water.attenuation(set_up.temperature.value, frequency) * distance / 1000
            if attenuate:
                factors["attenuation_factor"] = math.exp(exponent) * (
                    1 + limited("attenuation", "Attenuation", 0.1 * exponent)
                )
            elif exponent > math.log(1.005):
                self._report.flag(NO_PATH, f"at {megahertz(frequency)}")
        if frequency and resonance:
            detuning = acoustics.Detuning.of(set_up.transducer, frequency, resonance, path)
            factors["detuning_factor"] = Uncertain(detuning.factor)
            if detuning.loss > 10:
                self._report.flag(
                    acoustics.DETUNED, f"{write_plain(detuning.loss, '%', 2)} at {megahertz(frequency)}"
                )
        kelvins = terms.temperature_limit
        if kelvins is None:
            kelvins = 0.2 if set_up.temperature_is_measured else 2.0
        relative = [
            0.002 * limited("water-temperature", "Water temperature", kelvins, "K"),
            limited("detuning", "Detuning", terms.detuning_limit / 100),
            limited("target", "Target and tank", terms.target_limit / 100),
            limited("method", "Method", terms.method_limit / 100),
            limited("alignment", "Centring and tilt", terms.alignment_limit / 100),
        ]
        speed = (self.speed + limited("sound-speed", "Speed of sound", terms.sound_speed_limit)).as_input(
            "Speed of sound", "m/s"
        )
        gravity = (set_up.gravity + limited("gravity", "Gravity", terms.gravity_limit)).as_input(
            "Gravity", "m/s²"
        )
        watts = (
            speed
            * gravity
            * (mass + limited("balance", "Balance", set_up.balance_error_limit, "mg"))
            * 1e-6
            * (1 + total(relative))
        )
        for factor in factors.values():
            watts *= factor
        return Power(watts, factors)

    def _geometry(self, frequency: float | None, path: str) -> dict[str, Uncertain]:
        set_up, factors = self._set_up, {}
        radius, target = set_up.transducer.radius, set_up.target
        if target.principle == "reflecting":
            angle = math.radians(90 - (target.half_angle or 0)) * (
                1
                + self._sources.rectangular("angle", "Angle of the reflector", set_up.terms.angle_limit / 100)
            )
            factors["target_factor"] = 1 / (2 * cos(angle) ** 2)
        if set_up.field == "plane":
            return factors
        if radius is None:
            raise InvalidInputError.at(
                "field", "needs the transducer's diameter or effective radius in the register"
            )
        if set_up.field == "focused":
            if target.principle != "absorbing" or set_up.transducer.focal_length is None:
                raise InvalidInputError.at(
                    "field", "can be focused only with an absorbing target and a focal length"
                )
            with as_invalid_input("field"):
                return {
                    "field_factor": Uncertain(acoustics.focus_factor(radius, set_up.transducer.focal_length))
                }
        if frequency is None:
            raise InvalidInputError.at(path, "is required for the field of a piston")
        # Held at its value: it ripples with ka, so its slope says nothing about the inputs.
        with as_invalid_input("field"):
            return factors | {
                "field_factor": Uncertain(
                    acoustics.piston_factor(
                        acoustics.wavenumber_times_radius(frequency, radius, self.speed.value)
                    )
                )
            }
