"""The inputs that weighings share: a comparator with its cycles, and the air."""

from functools import partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.form import Form
from gaugebook.methods.history import PastEvent
from gaugebook.methods.instruments import OtherInstruments
from gaugebook.methods.mass.cycles import MOST_CYCLES, PAIR_CYCLES, Cycle, Numbered
from gaugebook.methods.mass.equipment import (
    ARTEFACTS,
    COMPARATOR,
    SENSOR,
    ArtefactProperties,
    ComparatorProperties,
)
from gaugebook.methods.mass.limits import DEFAULT_LIMITS, Limits
from gaugebook.methods.mass.statements import ArtefactConstants, ClimateErrors
from gaugebook.methods.mass.weights import AS_REFERENCE, ReferenceWeight
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.readings import Point
from gaugebook.methods.thermometer import THERMOMETER, Thermometer

WEIGHTS, COMPARING = Section(10, "Weights"), Section(20, "Comparator and procedure")
READINGS, AIR = Section(40, "Cycles"), Section(50, "Air", observed=True)
ENVIRONMENT = Section(60, "Conditions", observed=True)
TERMS = Section(70, "Further uncertainty terms", folded=True)
PRINTED = "Weighing"

AIR_SOURCES = {
    "cipm": "CIPM-2007 formula",
    "approximate": "Approximate formula",
    "artefacts": "Buoyancy artefacts",
    "stated": "Stated",
    "altitude": "From the altitude",
    "uncorrected": "No correction; a bound",
}
FORMULAS = {"air_source": ("cipm", "approximate", "artefacts")}
_WITH_ARTEFACTS = {"air_source": ("artefacts",)}

Cycles = Annotated[list[Cycle], Field(min_length=1, max_length=MOST_CYCLES)]
cycle_kind = partial(About, "Cycle", section=COMPARING, printed=PRINTED)
PairCycle = Annotated[str, cycle_kind(choices=PAIR_CYCLES)]
ChamberPressure = Annotated[
    float | None, About("Pressure in the chamber", unit="Pa", above=0, section=ENVIRONMENT, printed=PRINTED)
]


class Sensor(ClimateErrors):
    inside_chamber: bool = False


class Artefacts(ArtefactProperties, ArtefactConstants):
    events: list[PastEvent] = []


class Log(Form):
    name: Annotated[str, About("File")]
    text: Annotated[str, About("Log", control="paragraphs", verbatim=True, longest=2_000_000)]


class ClimateReading(Point):
    temperature: Annotated[float, About("Temperature", symbol="t", unit="°C", at_least=-20, at_most=60)]
    pressure: Annotated[
        float | None, About("Pressure", symbol="p", unit="hPa", at_least=100, at_most=1500)
    ] = None
    humidity: Annotated[
        float | None,
        About("Relative humidity", symbol="h", unit="%", at_least=0, at_most=100, convertible=False),
    ] = None
    dew_point: Annotated[
        float | None, About("Or dew point", symbol="t_d", unit="°C", at_least=-60, on_request=True)
    ] = None
    comparison: Annotated[
        float | None, About("Only for comparison", at_least=1, convertible=False, on_request=True)
    ] = None

    @model_validator(mode="after")
    def _has_one_humidity(self) -> Self:
        if self.dew_point is not None and (self.humidity is not None or self.dew_point > self.temperature):
            raise InvalidInputError.at(
                "dew_point", "must not be above the temperature, nor stand beside a humidity"
            )
        return self


class AddedWeight(Form):
    weight: Annotated[
        ReferenceWeight,
        About("Added weight"),
        AS_REFERENCE,
    ]
    side: Annotated[
        str, About("Added to", choices={"B": "B, the test or plus side", "A": "A, the other side"})
    ]
    comparison: Numbered = 1


class CycleInputs(MethodInputs):
    limits: Limits = DEFAULT_LIMITS
    logs: Annotated[
        list[Log],
        Field(max_length=20),
        About("Comparator logs", control="logs", section=Section(39, READINGS.title)),
    ] = []
    other_instruments: OtherInstruments = []


class ComparatorInputs(CycleInputs):
    comparator: Annotated[
        ComparatorProperties,
        About(
            "Comparator",
            section=COMPARING,
            help="It needs a test of repeatability: an outside report, or your own with two weights.",
        ),
        FromRegister(role="reference", kinds=(COMPARATOR.id,)),
    ]


_air = partial(About, section=AIR)
_sensors = FromRegister(role="reference", kinds=(SENSOR.id,))


class WeighingInputs(ComparatorInputs):
    indication_factor: Annotated[
        Quantity | None,
        About(
            "Indication factor",
            symbol="K",
            at_least=0.9,
            at_most=1.1,
            convertible=False,
            section=Section(25, COMPARING.title),
            printed=PRINTED,
            help="For true mass in air, 0.999 85 if the comparator indicates conventional mass. Otherwise 1.",
            budget_label="Sensitivity of the comparator",
        ),
    ] = None
    air_source: Annotated[
        str,
        _air(
            "Air density from",
            choices=AIR_SOURCES,
            initial="cipm",
            help="A formula needs climate sensors with certificates. The altitude needs none.",
        ),
    ] = "cipm"
    air_density: Annotated[
        Quantity | None,
        _air("Air density", unit="kg/m³", at_least=0, at_most=2, shown_for={"air_source": ("stated",)}),
    ] = None
    altitude: Annotated[
        float | None,
        _air(
            "Altitude",
            planned=True,
            unit="m",
            at_least=-500,
            at_most=6000,
            shown_for={"air_source": ("altitude",)},
        ),
    ] = None
    buoyancy_bound: Annotated[
        Term | None, _air("Uncorrected buoyancy", unit="mg", shown_for={"air_source": ("uncorrected",)})
    ] = None
    climate: Annotated[
        list[ClimateReading],
        Field(max_length=500),
        _air("Climate readings", help="At least at the start and at the end."),
    ] = []
    thermometer: Annotated[
        Annotated[Sensor | Thermometer, Field(discriminator="kind")] | None,
        _air("Thermometer", shown_for=FORMULAS),
        FromRegister(role="reference", kinds=(SENSOR.id, THERMOMETER.id)),
    ] = None
    barometer: Annotated[Sensor | None, _air("Barometer", shown_for=FORMULAS), _sensors] = None
    hygrometer: Annotated[Sensor | None, _air("Hygrometer", shown_for=FORMULAS), _sensors] = None
    carbon_dioxide: Annotated[
        Quantity | None,
        _air(
            "Mole fraction of CO₂",
            at_least=0,
            at_most=0.01,
            shown_for={"air_source": ("cipm",)},
            help="0.0004 if empty.",
        ),
    ] = None
    sealed_chamber: Annotated[bool, _air("The weights are in a sealed chamber", shown_for=FORMULAS)] = False
    artefacts: Annotated[
        Artefacts | None,
        _air("Artefacts", shown_for=_WITH_ARTEFACTS),
        FromRegister(role="reference", kinds=(ARTEFACTS.id,)),
    ] = None
    artefact_added_weight: Annotated[
        ReferenceWeight | None,
        _air("Weight added to the hollow cylinder", shown_for=_WITH_ARTEFACTS),
        AS_REFERENCE,
    ] = None
    artefact_cycles: Annotated[
        list[Cycle],
        Field(max_length=MOST_CYCLES),
        _air(
            "ABBA cycles of the artefacts",
            shown_for=_WITH_ARTEFACTS,
            help=(
                "A is the hollow cylinder and B the dumbbell. Comparison 1"
                " is before the weighing, and 2 after it."
            ),
        ),
    ] = []
    waiting_reason: Annotated[
        str, About("Reason for weighing within a waiting time", section=ENVIRONMENT, help="After a cleaning.")
    ] = ""
    eccentricity: Annotated[
        Term | None, About("Eccentricity and magnetism", unit="mg", section=TERMS, common=True)
    ] = None
