"""Transducers, targets, rigs, voltmeters and power meters in the register."""

from functools import partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Term

ELEMENTS = {"ceramic": "Ceramic (PZT)", "crystal": "Crystal (lithium niobate)"}
TARGETS = {"absorbing": "Absorbing", "reflecting": "Reflecting"}

frequency_field = partial(About, unit="MHz", at_least=0.01, at_most=200)
percent = partial(About, unit="%", at_least=0, at_most=100, convertible=False)
_length = partial(About, unit="mm", above=0, at_most=10_000)
_electrical = partial(About, section=Section(20, "Electrical limits"), above=0)
_detuning = partial(percent, section=Section(30, "Loss by detuning, if not that of its element", folded=True))
_documented = partial(percent, section=Section(20, "Documented limits of the standard"))

Gravity = Annotated[float, About("Local gravity", unit="m/s²", at_least=9.7, at_most=9.9)]
HalfAngle = Annotated[float | None, About("Half-angle of the cone", unit="°", at_least=10, at_most=90)]


class Resonance(Form):
    frequency: Annotated[float, frequency_field("Frequency")]


class TransducerProperties(Form):
    element: Annotated[str | None, About("Element", choices=ELEMENTS)] = None
    diameter: Annotated[
        float | None, _length("Disc diameter", help="Needed to correct for the shape of the field.")
    ] = None
    thickness: Annotated[float | None, _length("Disc thickness")] = None
    effective_radius: Annotated[
        float | None, _length("Effective radius", help="Half the diameter, if empty.")
    ] = None
    focal_length: Annotated[float | None, _length("Focal length", help="If focused.")] = None
    resonances: Annotated[list[Resonance], Field(max_length=20), About("Resonances")] = []
    lowest_capacitance: Annotated[float | None, _electrical("Lowest capacitance", unit="nF")] = None
    highest_capacitance: Annotated[float | None, _electrical("Highest capacitance", unit="nF")] = None
    highest_loss_tangent: Annotated[float | None, _electrical("Highest loss tangent", convertible=False)] = (
        None
    )
    lowest_insulation: Annotated[float | None, _electrical("Lowest insulation resistance", unit="MΩ")] = None
    dead_band: Annotated[float | None, _detuning("Detuning without loss")] = None
    first_loss: Annotated[float | None, _detuning("Loss just beyond it")] = None
    loss_slope: Annotated[float | None, _detuning("Further loss for each 1 %", at_most=1000)] = None
    long_term_instability: Annotated[
        Term | None,
        About(
            "Instability",
            above=-0.5,
            at_most=0.5,
            section=Section(40, "When it serves as a reference"),
            help="Relative, of its conductance.",
        ),
    ] = None

    @property
    def radius(self) -> float | None:
        return self.effective_radius or (self.diameter / 2 if self.diameter else None)


class TargetProperties(Form):
    principle: Annotated[str, About("Type", choices=TARGETS)]
    radius: Annotated[float | None, _length("Radius")] = None
    half_angle: HalfAngle = None
    material: Annotated[str, About("Material")] = ""
    reflection: Annotated[float | None, percent("Amplitude reflection")] = None
    absorption: Annotated[float | None, percent("Energy absorbed")] = None

    @model_validator(mode="after")
    def _is_a_cone_if_it_reflects(self) -> Self:
        if self.principle == "reflecting" and self.half_angle is None:
            raise InvalidInputError.at("half_angle", "is required for a reflecting target")
        return self


class RigProperties(Form):
    gravity: Gravity
    scale_interval: Annotated[
        float, About("Scale interval of the balance", unit="mg", above=0, help="0.01 mg if empty.")
    ] = 0.01
    balance_error_limit: Annotated[
        float, About("Error limit of the balance", unit="mg", above=0, help="0.11 mg if empty.")
    ] = 0.11
    lined_tank: Annotated[bool, About("The tank is lined with absorber")] = False
    scatter_limit: Annotated[float | None, _documented("Standard deviation S")] = None
    bound_limit: Annotated[float | None, _documented("Systematic bound Θ")] = None
    uncertainty_limit: Annotated[float | None, _documented("Expanded uncertainty U")] = None


class VoltmeterProperties(Form):
    error_limit: Annotated[
        float, percent("Error limit", at_most=30, help="Of the rms reading, at the frequencies in use.")
    ]


class MeterProperties(Form):
    relative_error_limit: Annotated[float, percent("Permissible error: of the power")]
    absolute_error_limit: Annotated[float, About("Permissible error: plus", unit="W", at_least=0)] = 0.0
    resolution: Annotated[float | None, About("Resolution", unit="W", above=0)] = None
    principle: Annotated[str, About("Principle")] = ""
    lowest_power: Annotated[float | None, About("Lowest power", unit="W", above=0)] = None
    highest_power: Annotated[float | None, About("Highest power", unit="W", above=0)] = None
    lowest_frequency: Annotated[float | None, frequency_field("Lowest frequency")] = None
    highest_frequency: Annotated[float | None, frequency_field("Highest frequency")] = None

    def covers(self, power: float, frequency: float) -> bool:
        ranges = (
            (self.lowest_power, power, self.highest_power),
            (self.lowest_frequency, frequency, self.highest_frequency),
        )
        return all((lowest or 0) <= value <= (highest or value) for lowest, value, highest in ranges)


TRANSDUCER = EquipmentKind(
    "ultrasonic-transducer", "Ultrasonic transducer", "transducer", TransducerProperties
)
TARGET = EquipmentKind("ultrasound-target", "Target of a force balance", "assembly", TargetProperties)
RIG = EquipmentKind("force-balance", "Radiation force balance", "gauge", RigProperties)
VOLTMETER = EquipmentKind("rf-voltmeter", "RF voltmeter", "auxiliary", VoltmeterProperties)
METER = EquipmentKind("ultrasonic-power-meter", "Ultrasonic power meter", "gauge", MeterProperties)
EQUIPMENT_KINDS = (TRANSDUCER, TARGET, RIG, VOLTMETER, METER)
