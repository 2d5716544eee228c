"""Calculators for water, power, detuning and the size of a target."""

from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import acoustics, power, water
from gaugebook.methods.ultrasound.equipment import (
    ELEMENTS,
    TARGETS,
    Gravity,
    HalfAngle,
    TargetProperties,
    TransducerProperties,
    frequency_field,
)
from gaugebook.methods.ultrasound.power import FACTORS, PowerModel, SetUp, Terms, WaterTemperature
from gaugebook.methods.ultrasound.statements import POWER
from gaugebook.metrology.correlated import correlate
from gaugebook.metrology.uncertain import Uncertain

Frequency = Annotated[float, frequency_field("Frequency")]
_length = partial(About, unit="mm", above=0, at_most=10_000)
_further = partial(About, section=Section(20, "Further corrections"))


class WaterInputs(Form):
    water_temperature: WaterTemperature
    frequency: Frequency


def describe_water(inputs: WaterInputs, _: Sources, report: Report) -> None:
    report.figure(
        "sound_speed",
        "Speed of sound",
        water.sound_speed(Uncertain(inputs.water_temperature)).value,
        "m/s",
        digits=6,
    )
    report.figure(
        "attenuation",
        "Attenuation of the amplitude",
        water.attenuation(inputs.water_temperature, inputs.frequency),
        "Np/m",
    )


class PowerInputs(MethodInputs, Terms):
    mass: Annotated[Quantity, About("Change of indication", unit="mg", above=0)]
    gravity: Gravity
    water_temperature: Annotated[
        float | None, About("Water temperature", unit="°C", at_least=0, at_most=60)
    ] = None
    sound_speed: Annotated[
        float | None, About("Or the speed of sound", unit="m/s", at_least=1000, at_most=2000)
    ] = None
    target: Annotated[str, About("Target", choices=TARGETS)] = "absorbing"
    half_angle: HalfAngle = None
    field: Annotated[str, About("Field", choices=acoustics.FIELDS)] = "piston"
    frequency: Annotated[float | None, frequency_field("Frequency")] = None
    radius: Annotated[float | None, _length("Radius of the transducer")] = None
    focal_length: Annotated[float | None, _length("Focal length", shown_for={"field": ("focused",)})] = None
    distance: Annotated[
        float | None, _further("Distance to the target", unit="mm", at_least=0, at_most=1000)
    ] = None
    correct_attenuation: Annotated[bool, _further("Correct the attenuation over that distance")] = True
    voltage: Annotated[Quantity | None, _further("Voltage", unit="V", above=0)] = None
    reference_voltage: Annotated[Quantity | None, _further("Refer it to the voltage", unit="V", above=0)] = (
        None
    )
    voltage_correlation: Annotated[
        float | None,
        _further("Their correlation", at_least=-1, at_most=1, help="0.8 for two readings of one voltmeter."),
    ] = None
    resonance: Annotated[
        float | None, frequency_field("Refer it to the resonance", section=Section(20, "Further corrections"))
    ] = None
    element: Annotated[str | None, _further("Element", choices=ELEMENTS)] = None
    balance_error_limit: Annotated[
        float, About("Balance", unit="mg", at_least=0, section=power.LIMITS, help="0.11 mg if empty.")
    ] = 0.11


def find_power(inputs: PowerInputs, sources: Sources, report: Report) -> None:
    if inputs.target == "reflecting" and inputs.half_angle is None:
        raise InvalidInputError.at("half_angle", "is required for a reflecting target")
    set_up = SetUp(
        transducer=TransducerProperties(
            element=inputs.element, effective_radius=inputs.radius, focal_length=inputs.focal_length
        ),
        target=TargetProperties(principle=inputs.target, half_angle=inputs.half_angle),
        field=inputs.field,
        terms=inputs,
        gravity=inputs.gravity,
        balance_error_limit=inputs.balance_error_limit,
        temperature=None if inputs.water_temperature is None else Uncertain(inputs.water_temperature),
        temperature_is_measured=True,
        stated_speed=inputs.sound_speed,
    )
    model = PowerModel(set_up, sources, report)
    found = model.power(
        sources.take(inputs.mass),
        inputs.frequency,
        "frequency",
        distance=inputs.distance,
        attenuate=inputs.correct_attenuation,
        resonance=inputs.resonance,
    )
    factors = found.factors | _voltage_factor(inputs, sources)
    report.result("power", POWER, found.watts * factors.get("voltage_factor", 1.0))
    if "voltage_factor" in factors:
        report.result(
            "voltage_factor",
            Measurand(label="Factor for the voltage", symbol="K_volt"),
            factors["voltage_factor"],
        )
    for name, label in FACTORS.items():
        if name != "voltage_factor" or name not in factors:
            report.figure(
                name,
                f"Factor: {label.lower()}",
                factors[name].value if name in factors else "Not applied",
                digits=6,
            )
    if inputs.field == "piston" and inputs.frequency and inputs.radius:
        report.figure(
            "ka",
            "Wavenumber times radius",
            acoustics.wavenumber_times_radius(inputs.frequency, inputs.radius, model.speed.value),
            digits=5,
        )


def _voltage_factor(inputs: PowerInputs, sources: Sources) -> dict[str, Uncertain]:
    if inputs.reference_voltage is None:
        return {}
    if inputs.voltage is None:
        raise InvalidInputError.at("voltage", "is required, to refer the power to another")
    voltage, reference = sources.take(inputs.voltage), sources.take(inputs.reference_voltage)
    if r := inputs.voltage_correlation:
        with as_invalid_input("voltage_correlation"):
            voltage, reference = correlate([voltage, reference], [[1, r], [r, 1]])
    return {"voltage_factor": (reference / voltage) ** 2}


class DetuningInputs(Form):
    element: Annotated[str, About("Element", choices=ELEMENTS)]
    frequency: Frequency
    resonance: Annotated[float, frequency_field("Resonance")]


def find_detuning(inputs: DetuningInputs, _: Sources, report: Report) -> None:
    found = acoustics.Detuning.of(
        TransducerProperties(element=inputs.element), inputs.frequency, inputs.resonance, "frequency"
    )
    report.figure("detuning", "Detuning", found.detuning, "%")
    report.figure("loss", "Loss of power", found.loss, "%")
    report.figure("detuning_factor", "Factor", found.factor, digits=5)
    if found.loss > 10:
        report.flag(acoustics.DETUNED)


class TargetInputs(WaterInputs):
    radius: Annotated[float, _length("Radius of the transducer")]
    distance: Annotated[float, About("Distance to the target", unit="mm", at_least=0, at_most=1000)]
    target_radius: Annotated[float, _length("Radius of the target")]


def check_target(inputs: TargetInputs, _: Sources, report: Report) -> None:
    geometry = (
        inputs.radius,
        inputs.distance,
        inputs.frequency,
        water.sound_speed(Uncertain(inputs.water_temperature)).value,
    )
    with as_invalid_input("radius"):
        needed = acoustics.smallest_target(*geometry)
    report.figure(
        "radius_for_98_percent",
        "Radius that receives 98 % of the force",
        acoustics.radius_for_98_percent(*geometry),
        "mm",
    )
    report.figure("smallest_radius", "Smallest radius allowed", needed, "mm")
    passes = inputs.target_radius >= needed
    report.figures["verdict"] = Fact(
        label="Verdict", text="Large enough" if passes else "Too small", code="pass" if passes else "fail"
    )


_WATER = {"water_temperature": 21.5, "frequency": 1.94}
METHOD = (
    Method(
        id="water-properties",
        version=1,
        kind="calculator",
        title="Sound in water",
        summary="Its speed and its attenuation, from 0 °C to 60 °C.",
        inputs=WaterInputs,
        model=describe_water,
        example=_WATER.copy,
    ),
    Method(
        id="radiation-force-power",
        version=1,
        kind="calculator",
        title="Ultrasonic power from the radiation force",
        summary="One change of indication, with every factor and the full budget.",
        standard="IEC 61161",
        inputs=PowerInputs,
        model=find_power,
        checks=power.CHECKS,
        example=lambda: (
            _WATER | {"mass": {"value": 36.3, "u": 0.2}, "gravity": 9.8107, "radius": 12.5, "distance": 10}
        ),
    ),
    Method(
        id="resonance-detuning",
        version=1,
        kind="calculator",
        title="Loss by detuning",
        summary="The power that a transducer loses beside its resonance.",
        inputs=DetuningInputs,
        model=find_detuning,
        checks=(acoustics.DETUNED,),
        example=lambda: {"element": "ceramic", "frequency": 1.955, "resonance": 1.94},
    ),
    Method(
        id="target-size-check",
        version=1,
        kind="calculator",
        title="Size of a target",
        summary="Whether it catches the whole beam at its distance.",
        standard="IEC 61161",
        inputs=TargetInputs,
        model=check_target,
        example=lambda: _WATER | {"radius": 12.5, "distance": 20, "target_radius": 41},
    ),
)
