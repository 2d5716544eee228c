"""The room and the water of a run, against the laboratory's limits."""

from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, FromSettings, Section
from gaugebook.methods.form import Form
from gaugebook.methods.instruments import OtherInstruments
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.report import Check, Report

OUTSIDE = Check(
    "ultrasound-conditions",
    "block",
    "The conditions were outside the laboratory's limits",
    "Repeat the run, or give the reason under Conditions.",
)
DEVIATED = Check(
    "ultrasound-conditions-override",
    "warn",
    "The conditions were outside the laboratory's limits",
    departure=True,
)
OXYGEN = Check("water-oxygen", "warn", "The water holds much oxygen", "Degas it: bubbles scatter the beam.")
CHECKS = (OUTSIDE, DEVIATED, OXYGEN)

PRINTED = "Room and water"
EQUIPMENT, ENVIRONMENT = Section(10, "Item and standards"), Section(50, "Conditions", observed=True)
_condition = partial(About, section=ENVIRONMENT, printed=PRINTED)
_celsius = partial(About, unit="°C")
_plain = partial(About, convertible=False)


class UltrasoundLimits(Form):
    lowest_temperature: Annotated[float, _celsius("Lowest temperature")] = 19.5
    highest_temperature: Annotated[float, _celsius("Highest temperature")] = 23.5
    lowest_humidity: Annotated[float, _plain("Lowest humidity", unit="%")] = 40
    highest_humidity: Annotated[float, _plain("Highest humidity", unit="%")] = 80
    lowest_air_pressure: Annotated[float, About("Lowest air pressure", unit="kPa")] = 94
    highest_air_pressure: Annotated[float, About("Highest air pressure", unit="kPa")] = 102
    lowest_mains_voltage: Annotated[float, About("Lowest mains voltage", unit="V")] = 198
    highest_mains_voltage: Annotated[float, About("Highest mains voltage", unit="V")] = 242
    lowest_mains_frequency: Annotated[float, About("Lowest mains frequency", unit="Hz")] = 49.5
    highest_mains_frequency: Annotated[float, About("Highest mains frequency", unit="Hz")] = 50.5
    lowest_warm_up_time: Annotated[float, About("Shortest warm-up", unit="h")] = 0.5
    highest_noise: Annotated[float, About("Highest noise, re 20 µPa", unit="dB")] = 48
    highest_vibration: Annotated[float, About("Highest vibration, re 0.3 mm/s²", unit="dB")] = 36
    usual_oxygen: Annotated[float, About("Oxygen that warns", unit="mg/L")] = 3
    highest_oxygen: Annotated[float, About("Highest oxygen", unit="mg/L")] = 5


class RoomInputs(Form):
    limits: Annotated[UltrasoundLimits, About("Limits for ultrasound work"), FromSettings("ultrasound")] = (
        UltrasoundLimits()
    )
    room_temperature: Annotated[
        float | None, _condition("Room temperature", unit="°C", at_least=-20, at_most=60, expected=True)
    ] = None
    humidity: Annotated[
        float | None,
        _condition("Relative humidity", unit="%", at_least=0, at_most=100, convertible=False, expected=True),
    ] = None
    air_pressure: Annotated[float | None, _condition("Air pressure", unit="kPa", above=0, expected=True)] = (
        None
    )
    warm_up_time: Annotated[float | None, _condition("Warm-up time", unit="h", at_least=0, expected=True)] = (
        None
    )
    mains_voltage: Annotated[float | None, _condition("Mains voltage", unit="V", at_least=0)] = None
    mains_frequency: Annotated[float | None, _condition("Mains frequency", unit="Hz", at_least=0)] = None
    noise: Annotated[float | None, _condition("Noise", unit="dB")] = None
    vibration: Annotated[float | None, _condition("Vibration", unit="dB")] = None
    deviation_reason: Annotated[
        str,
        About("Reason for working outside the limits", section=Section(52, ENVIRONMENT.title, observed=True)),
    ] = ""
    other_instruments: OtherInstruments = []


class WaterInputs(MethodInputs, RoomInputs):
    water_temperature: Annotated[float, _condition("Water temperature", unit="°C", at_least=0, at_most=60)]
    oxygen: Annotated[
        float | None, _condition("Oxygen in the water", unit="mg/L", at_least=0, expected=True)
    ] = None


def check_conditions(inputs: RoomInputs, report: Report) -> None:
    names = (
        "water_temperature",
        "room_temperature",
        "humidity",
        "air_pressure",
        "warm_up_time",
        "mains_voltage",
        "mains_frequency",
        "noise",
        "vibration",
        "oxygen",
    )
    for name in names:
        if (value := getattr(inputs, name, None)) is None:
            continue
        limit = "temperature" if name.endswith("temperature") else name
        lowest, highest = (getattr(inputs.limits, f"{end}_{limit}", value) for end in ("lowest", "highest"))
        if not lowest - 1e-9 <= value <= highest + 1e-9:
            reason = inputs.deviation_reason
            what = f"the {name.replace('_', ' ').replace('warm up', 'warm-up')}"
            report.flag(DEVIATED if reason else OUTSIDE, f"{what} ({reason})" if reason else what)
        elif name == "oxygen" and value > inputs.limits.usual_oxygen:
            report.flag(OXYGEN)
