"""The pressure from the readings of a McLeod gauge, an expansion rig or a strain-frequency gauge."""

from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.quantity import Quantity, Readings, Term
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks, instrument_examples, strain_frequency
from gaugebook.methods.vacuum.expansion import RATIO, Expansion, GaugeVolume, RigInUse
from gaugebook.methods.vacuum.gases import GASES
from gaugebook.methods.vacuum.mcleod import Levels, McLeodInUse
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.properties import TestGas
from gaugebook.methods.vacuum.sections import (
    EQUIPMENT,
    MOST_POINTS,
    POINTS,
    in_celsius,
    relative_term,
)
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import ZERO_CELSIUS

_SOME = Field(min_length=1, max_length=MOST_POINTS)


def _report_pressures(pressures: dict[int, Uncertain], report: Report) -> None:
    rows = {index: {"pressure": pressure} for index, pressure in pressures.items()}
    report.table("points", "Results", rows, MEASURANDS, printed=["pressure"], certified=["pressure"])


class LevelInputs(MethodInputs):
    temperature: Annotated[Quantity, in_celsius("Temperature of the mercury")]
    gauge: Annotated[McLeodInUse, About("The gauge", section=EQUIPMENT)]
    points: Annotated[list[Levels], _SOME, About("Levels", section=POINTS)]


def from_levels(inputs: LevelInputs, sources: Sources, report: Report) -> None:
    gauge = inputs.gauge
    capillaries = gauge.capillaries(sources.take(inputs.temperature), sources)
    drift = 1 + sources.take(gauge.long_term_instability)
    pressures = {
        index: drift
        * capillaries.pressure(
            sources.take(gauge.constant),
            sources.read(row.comparison_level),
            sources.read(row.measuring_level),
            f"points.{index}.measuring_level",
        )
        for index, row in included(inputs.points).items()
    }
    _report_pressures(pressures, report)


class ExpansionPoint(Point):
    initial_pressure: Annotated[
        Readings, About("Initial pressure", symbol="p_1", unit="Pa", above=0, lone_readings=True)
    ]
    temperature_before: Annotated[float, in_celsius("Temperature before", symbol="t_1")]
    temperature_after: Annotated[float, in_celsius("Temperature after", symbol="t_2")]
    residual_pressure: Annotated[
        Quantity | None, About("Residual pressure", symbol="p_0", unit="Pa", at_least=0)
    ] = None


class ExpansionInputs(MethodInputs):
    gas: TestGas = "N2"
    gauge_volume: GaugeVolume = None
    rig: Annotated[RigInUse, About("The rig", section=EQUIPMENT)]
    points: Annotated[list[ExpansionPoint], _SOME, About("Expansions", section=POINTS)]
    temperature_ratio_error: Annotated[
        Term | None, relative_term("Ratio of the temperatures", help="Relative.")
    ] = None


def from_expansion(inputs: ExpansionInputs, sources: Sources, report: Report) -> None:
    expansion, pressures = Expansion.of(inputs.rig, sources.take(inputs.gauge_volume), "rig", sources), {}
    for index, row in included(inputs.points).items():
        initial = sources.read(row.initial_pressure) + sources.take(inputs.rig.initial_pressure_error)
        before = Uncertain(row.temperature_before + ZERO_CELSIUS)
        after = (row.temperature_after + ZERO_CELSIUS) * (1 + sources.take(inputs.temperature_ratio_error))
        pressure = expansion.pressure(
            initial, sources.take(row.residual_pressure), before, after, GASES[inputs.gas]
        )
        pressures[index] = pressure * (1 + sources.take(inputs.rig.long_term_instability))
    report.result("ratio", RATIO, expansion.ratio)
    _report_pressures(pressures, report)


class FrequencyInputs(MethodInputs):
    frequency: Annotated[
        Quantity,
        About(
            "Frequency",
            unit="Hz",
            above=0,
            help="A value with its uncertainty, or readings with semicolons between.",
        ),
    ]
    temperature: Annotated[Quantity, in_celsius("Temperature")]
    conversion_factor: Annotated[Quantity, About(strain_frequency.CONVERSION.label, unit="Pa/Hz²", above=0)]
    natural_frequency: Annotated[
        Quantity, About(strain_frequency.NATURAL_FREQUENCY.label, unit="Hz", above=0)
    ]
    expansion_coefficient: strain_frequency.Expansion = None
    frequency_error: strain_frequency.FrequencyError = None
    repeatability: Annotated[Term | None, About("Repeatability", unit="Pa")] = None
    higher_standard: Annotated[
        Term | None,
        About(
            "Higher standard",
            above=-0.5,
            at_most=0.5,
            help="Relative. Leave it out if the factor's uncertainty includes it.",
        ),
    ] = None


def from_frequency(inputs: FrequencyInputs, sources: Sources, report: Report) -> None:
    take = sources.take
    frequency = (take(inputs.frequency) + take(inputs.frequency_error)).as_input("Frequency", "Hz")
    squares = strain_frequency.stiffening(
        frequency,
        take(inputs.natural_frequency),
        take(inputs.expansion_coefficient),
        take(inputs.temperature),
        "frequency",
    )
    pressure = take(inputs.conversion_factor) * squares * (1 + take(inputs.higher_standard)) + take(
        inputs.repeatability
    )
    relative = 2 * pressure.u / abs(pressure.value)
    report.result("pressure", MEASURANDS["pressure"], pressure)
    report.figure("relative_uncertainty", "Relative U, for k = 2", 100 * relative, "%", digits=2)
    if relative > 0.02:
        report.flag(checks.REFERENCE_GRADE)


METHOD = (
    Method(
        id="mcleod-pressure",
        version=1,
        kind="calculator",
        title="Pressure from a McLeod gauge",
        summary="From the levels of the mercury and the gauge's constants.",
        standard="MI 111-76",
        inputs=LevelInputs,
        model=from_levels,
        example=instrument_examples.mcleod_pressure,
    ),
    Method(
        id="static-expansion-pressure",
        version=1,
        kind="calculator",
        title="Pressure from a static expansion",
        summary="Two stages, with the temperatures and the real gas.",
        standard="MI 111-76",
        inputs=ExpansionInputs,
        model=from_expansion,
        example=instrument_examples.expansion_pressure,
    ),
    Method(
        id="strain-frequency-pressure",
        version=1,
        kind="calculator",
        title="Pressure from a strain-frequency gauge",
        summary=(
            "The example is the published budget at 10 Pa. At 521.9 Hz, which"
            " is 0.1 Pa, the gauge is no reference."
        ),
        standard="Kuvandykov, Measurement Standards. Reference Materials 18 (2022) 17",
        inputs=FrequencyInputs,
        model=from_frequency,
        checks=(checks.REFERENCE_GRADE,),
        example=instrument_examples.published_strain_frequency_budget,
    ),
)
