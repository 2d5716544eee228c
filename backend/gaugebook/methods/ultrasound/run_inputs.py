"""The inputs of a run on the force balance: its equipment, and traces or typed indications."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.quantity import Readings
from gaugebook.methods.readings import Point
from gaugebook.methods.thermometer import AS_THERMOMETER, Thermometer
from gaugebook.methods.ultrasound.acoustics import FIELDS
from gaugebook.methods.ultrasound.conditions import EQUIPMENT, WaterInputs
from gaugebook.methods.ultrasound.equipment import (
    RIG,
    TARGET,
    VOLTMETER,
    RigProperties,
    TargetProperties,
    VoltmeterProperties,
    frequency_field,
)
from gaugebook.methods.ultrasound.power import Terms
from gaugebook.methods.ultrasound.statements import BalanceErrors, UnitTransfer
from gaugebook.methods.ultrasound.traces import TraceSettings

PRINTED = "Measurement"
STANDARDS, SET_UP = Section(12, EQUIPMENT.title), Section(20, "Set-up")
MOST_OBSERVATIONS = 600
_ATTENUATION = {
    "none": "Not corrected",
    "tabulated": "From the table",
    "extrapolated": "Extrapolated to zero distance",
}
_FIRST = Section(-1, "")
_set_up = partial(About, section=SET_UP, printed=PRINTED)

Voltmeter = Annotated[
    VoltmeterProperties,
    About(
        "Voltmeter",
        section=STANDARDS,
        help="It needs a certificate. The budget takes the error limit in its record.",
    ),
    FromRegister(role="reference", kinds=(VOLTMETER.id,)),
]
AS_RIG = FromRegister(
    role="reference", kinds=(RIG.id,), supplements=(UnitTransfer.kind_name(),), with_parts=True
)


class CheckedRig(RigProperties, BalanceErrors):
    register_id: int | None = None


class Drive(Point):
    frequency: Annotated[float, frequency_field("Frequency", symbol="f", section=_FIRST)]
    level: Annotated[
        float,
        About(
            "Level",
            at_least=1,
            convertible=False,
            section=_FIRST,
            help="The number of the drive level; 1 if empty.",
        ),
    ] = 1
    voltage: Annotated[
        float,
        About(
            "Voltage",
            symbol="V",
            unit="V",
            above=0,
            section=_FIRST,
            help="The rms value at the transducer's terminals.",
        ),
    ]
    distance: Annotated[
        float | None,
        About("Distance", symbol="z", unit="mm", at_least=0, at_most=1000, on_request=True, section=_FIRST),
    ] = None


class Observation(Drive):
    mass: Annotated[
        Readings, About("Change of indication", symbol="m", unit="mg", above=0, lone_readings=True)
    ]


class Trace(Drive, TraceSettings):
    name: Annotated[str, About("Trace", section=Section(-2, ""))] = ""


class ResonanceSearch(Point):
    frequencies: Annotated[Readings, frequency_field("Frequency of the peak", symbol="f_r", series_length=10)]


class RunInputs(WaterInputs, Terms):
    target: Annotated[
        TargetProperties,
        About("Target", section=STANDARDS),
        FromRegister(role="accessory", kinds=(TARGET.id,)),
    ]
    voltmeter: Voltmeter
    thermometer: Annotated[
        Thermometer | None,
        About("Water thermometer", section=STANDARDS),
        AS_THERMOMETER,
    ] = None
    field: Annotated[str, _set_up("Field", choices=FIELDS)] = "piston"
    distance: Annotated[
        float | None, _set_up("Distance to the target", unit="mm", at_least=0, at_most=1000, expected=True)
    ] = None
    attenuation: Annotated[str, _set_up("Attenuation", choices=_ATTENUATION, initial="tabulated")] = "none"
    upward: Annotated[bool, About("The beam points up, and lightens the target", section=SET_UP)] = False
    resonances: Annotated[
        list[ResonanceSearch],
        Field(max_length=20),
        About(
            "Resonances",
            section=Section(30, "Resonances"),
            help="Ten observations of each, at a constant drive level.",
        ),
    ] = []
    traces: Annotated[
        list[Trace],
        Field(max_length=MOST_OBSERVATIONS),
        About("Traces", control="traces", section=Section(40, "Traces")),
    ] = []
    observations: Annotated[
        list[Observation],
        Field(max_length=MOST_OBSERVATIONS),
        About(
            "Observations that are already reduced",
            section=Section(41, "Observations"),
            help="In place of traces. One a row: at least three of each frequency and level, and better ten.",
        ),
    ] = []
