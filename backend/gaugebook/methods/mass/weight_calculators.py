"""Calculators about one weight: its conventional mass, its class, its drift, its cleaning and its storage."""

import itertools
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.mass import r111
from gaugebook.methods.mass.drift import drift_of
from gaugebook.methods.mass.equipment import NominalValue
from gaugebook.methods.mass.events import CleaningStage
from gaugebook.methods.mass.limits import DEFAULT_LIMITS, Limits
from gaugebook.methods.mass.vocabulary import (
    BASES,
    CLASS_NAMES,
    CONVENTIONAL_AIR_DENSITY,
    CONVENTIONAL_DENSITY,
    nominal_text,
)
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.correlated import correlate


class ConversionInputs(MethodInputs):
    mass: Annotated[Quantity, About("Mass", unit="g", above=0)]
    basis: Annotated[str, About("Kind of mass", choices=BASES)]
    density: Annotated[Quantity, About("Density at 20 °C", unit="kg/m³", above=CONVENTIONAL_AIR_DENSITY)]
    correlation: Annotated[float | None, About("Correlation of the two", at_least=-1, at_most=1)] = None


def convert(inputs: ConversionInputs, sources: Sources, report: Report) -> None:
    mass, density = sources.take(inputs.mass), sources.take(inputs.density)
    if r := inputs.correlation:
        with as_invalid_input("correlation"):
            mass, density = correlate([mass, density], [[1, r], [r, 1]])
    ratio = (1 - CONVENTIONAL_AIR_DENSITY / density) / (1 - CONVENTIONAL_AIR_DENSITY / CONVENTIONAL_DENSITY)
    if inputs.basis == "true":
        report.result(
            "conventional_mass", Measurand(label=BASES["conventional"], symbol="m_c", unit="g"), mass * ratio
        )
    else:
        report.result("true_mass", Measurand(label=BASES["true"], symbol="m", unit="g"), mass / ratio)


class ConformityInputs(Form):
    limits: Limits = DEFAULT_LIMITS
    nominal_value: NominalValue
    accuracy_class: Annotated[str, About("Class", choices=CLASS_NAMES)]
    deviation: Annotated[Quantity | None, About("Conventional mass less nominal", unit="mg")] = None
    density: Annotated[Quantity | None, About("Density", unit="kg/m³", above=0)] = None
    susceptibility: Annotated[float | None, About("Magnetic susceptibility", at_least=0)] = None
    polarisation: Annotated[float | None, About("Magnetic polarisation", unit="µT", at_least=0)] = None
    roughness_rz: Annotated[float | None, About("Roughness Rz", unit="µm", at_least=0)] = None
    roughness_ra: Annotated[float | None, About("Roughness Ra", unit="µm", at_least=0)] = None


def judge(inputs: ConformityInputs, _: Sources, report: Report) -> None:
    rated = (inputs.limits, inputs.accuracy_class, inputs.nominal_value)
    deviation = inputs.deviation
    density = inputs.density
    if (maximum_error := inputs.limits.maximum_error(*rated[1:])) is None:
        message = f"has no maximum permissible error at {nominal_text(inputs.nominal_value)} (no-mpe-defined)"
        raise InvalidInputError.at("accuracy_class", message)
    verdicts = {
        "mass": r111.mass_verdict(maximum_error, deviation.estimate, 2 * deviation.standard_uncertainty)
        if deviation
        else "not-tested",
        "density": r111.density_verdict(
            *rated, density.estimate if density else None, 2 * density.standard_uncertainty if density else 0
        ),
        "magnetism": r111.magnetism_verdict(*rated, inputs.susceptibility, inputs.polarisation),
        "roughness": r111.roughness_verdict(*rated, inputs.roughness_rz, inputs.roughness_ra),
    }
    report.figure("maximum_error", "Maximum permissible error", maximum_error, "mg", digits=9)
    for name, code in verdicts.items():
        report.figures[f"{name}_verdict"] = r111.stated(code, name.capitalize())
    report.figure("tables", "Tables of R 111", inputs.limits.provenance)


class DatedValue(Form):
    year: Annotated[float, About("Year", convertible=False)]
    deviation: Annotated[float, About("Deviation from nominal", unit="mg")]


class DriftInputs(Form):
    year_of_use: Annotated[float, About("Year of use")]
    values: Annotated[
        list[DatedValue], Field(min_length=2, max_length=200), About("Values on one scale basis")
    ]


def find_drift(inputs: DriftInputs, _: Sources, report: Report) -> None:
    if (
        drift := drift_of([(each.year, each.deviation) for each in inputs.values], inputs.year_of_use)
    ) is None:
        raise InvalidInputError.at("values", "needs at least two different years")
    report.figure("rate", "Drift in a year", drift.rate, "mg")
    report.figure("uncorrected_u", "u if the last value is used", drift.uncorrected_u, "mg", digits=2)
    if drift.predicted is not None and drift.predicted_u is not None:
        report.figure("predicted", "Value on the line", drift.predicted, "mg", digits=4)
        report.figure("predicted_u", "Its u", drift.predicted_u, "mg", digits=2)


class CleaningInputs(Form):
    stages: Annotated[
        list[CleaningStage],
        Field(min_length=2, max_length=20),
        About("Readings before, and after each stage"),
    ]


def find_losses(inputs: CleaningInputs, _: Sources, report: Report) -> None:
    for number, (before, after) in enumerate(itertools.pairwise(inputs.stages), start=1):
        report.figure(
            f"loss_{number}", f"Loss in stage {number}", before.reading - after.reading, "mg", digits=6
        )


class LoggedPressure(Form):
    time: Annotated[str, About("Date or time")]
    pressure: Annotated[float, About("Pressure", unit="mbar", at_least=0)]


class StorageInputs(Form):
    limit: Annotated[float, About("Highest pressure", unit="mbar", above=0, help="15 mbar if empty.")] = 15.0
    readings: Annotated[
        list[LoggedPressure], Field(min_length=1, max_length=2000), About("Readings, in order of time")
    ]


def check_storage(inputs: StorageInputs, _: Sources, report: Report) -> None:
    over = [reading.time for reading in inputs.readings if reading.pressure > inputs.limit * (1 + 1e-12)]
    report.figures["verdict"] = Fact(
        label="Verdict", text="Fail" if over else "Pass", code="fail" if over else "pass"
    )
    if over:
        report.figure("first_exceeded", "First over the limit", over[0])


METHOD = (
    Method(
        id="mass-conventional-conversion",
        version=1,
        kind="calculator",
        title="True and conventional mass",
        summary="Converts the one into the other, for a given density.",
        standard="OIML D 28",
        inputs=ConversionInputs,
        model=convert,
        example=lambda: {
            "mass": {"value": 1000.0012, "u": 0.0002},
            "basis": "true",
            "density": {"value": 8400, "u": 20},
        },
    ),
    Method(
        id="mass-r111-conformity",
        version=1,
        kind="calculator",
        title="Class of a weight",
        summary="Verdicts on mass, density, magnetism and roughness.",
        standard="OIML R 111-1:2004",
        inputs=ConformityInputs,
        model=judge,
        example=lambda: {
            "nominal_value": 1000,
            "accuracy_class": "E2",
            "deviation": {"value": 0.62, "U": 0.5, "k": 2},
        },
    ),
    Method(
        id="mass-standard-drift",
        version=1,
        kind="calculator",
        title="Drift of a mass standard",
        summary=(
            "The rate, and what it adds at the time of use. Weighings work"
            " this out from the register by themselves."
        ),
        inputs=DriftInputs,
        model=find_drift,
        example=lambda: {
            "year_of_use": 2026,
            "values": [
                {"year": 2016 + 3 * n, "deviation": each} for n, each in enumerate((0.21, 0.226, 0.233))
            ],
        },
    ),
    Method(
        id="mass-cleaning-stability",
        version=1,
        kind="calculator",
        title="Loss of mass in cleaning",
        summary="What each stage of a cleaning took off.",
        inputs=CleaningInputs,
        model=find_losses,
        example=lambda: {"stages": [{"reading": each} for each in (12.480, 12.331, 12.296)]},
    ),
    Method(
        id="mass-vacuum-storage-check",
        version=1,
        kind="calculator",
        title="Check of a vacuum container",
        summary="Whether a log of pressures stays within its limit, and when it first did not.",
        inputs=StorageInputs,
        model=check_storage,
        example=lambda: {
            "readings": [
                {"time": f"{hours} h", "pressure": each}
                for hours, each in ((1, 4.2), (3, 5.5), (6, 7.1), (24, 9.3))
            ]
        },
    ),
)
