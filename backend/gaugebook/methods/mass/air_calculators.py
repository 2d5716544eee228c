"""The density of air, by three routes."""

import copy
from functools import partial
from typing import Annotated, Self

from pydantic import model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.mass import densities
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Uncertain

AIR_DENSITY = Measurand(label="Air density", symbol="ρ_a", unit="kg/m³")
_FORMULA = "The formula itself"

Temperature = Annotated[Quantity, About("Temperature", unit="°C", at_least=-20, at_most=60)]
Pressure = Annotated[Quantity, About("Pressure", unit="Pa", at_least=10_000, at_most=150_000)]
_humidity = About("Relative humidity", unit="%", at_least=0, at_most=100, convertible=False)
_site = partial(About, section=Section(20, "If the climate is only bounded", folded=True), at_least=0)


class CipmInputs(MethodInputs):
    temperature: Temperature
    pressure: Pressure
    humidity: Annotated[Quantity | None, _humidity] = None
    dew_point: Annotated[Quantity | None, About("Or dew point", unit="°C", at_least=-60)] = None
    carbon_dioxide: Annotated[
        Quantity | None, About("Mole fraction of CO₂", at_least=0, at_most=0.01, help="0.0004 if empty.")
    ] = None
    edition: Annotated[str, About("Edition", choices={name: name for name in densities.EDITIONS})] = "2007"

    @model_validator(mode="after")
    def _has_one_humidity(self) -> Self:
        if (self.humidity is None) == (self.dew_point is None):
            raise InvalidInputError.at("humidity", "is required, or else the dew point, but not both")
        if self.dew_point and self.dew_point.estimate > self.temperature.estimate:
            raise InvalidInputError.at("dew_point", "must not be above the temperature")
        return self


def by_cipm(inputs: CipmInputs, sources: Sources, report: Report) -> None:
    temperature, pressure = sources.take(inputs.temperature), sources.take(inputs.pressure)
    if inputs.dew_point:
        vapour = densities.saturated_vapour_fraction(sources.take(inputs.dew_point), pressure)
    else:
        vapour = (
            sources.take(inputs.humidity) / 100 * densities.saturated_vapour_fraction(temperature, pressure)
        )
    given = inputs.carbon_dioxide
    carbon_dioxide = sources.take(given) if given else Uncertain(densities.USUAL_CARBON_DIOXIDE)
    density = densities.cipm_air_density(temperature, pressure, vapour, carbon_dioxide, inputs.edition)
    report.result(
        "air_density",
        AIR_DENSITY,
        density * (1 + sources.term("formula", _FORMULA, densities.CIPM_UNCERTAINTY)),
    )
    if not densities.is_within_cipm_range(temperature.value, pressure.value):
        report.flag(densities.OUTSIDE_CIPM)


class ApproximateInputs(MethodInputs):
    temperature: Temperature
    pressure: Pressure
    humidity: Annotated[Quantity, _humidity]
    weather: Annotated[
        float | None, _site("Standard deviation of the pressure", unit="Pa", help="10 hPa is usual.")
    ] = None
    temperature_span: Annotated[
        float | None, _site("Full span of the temperature", unit="K", difference=True)
    ] = None
    humidity_span: Annotated[float | None, _site("Full span of the humidity", unit="%")] = None


def by_approximation(inputs: ApproximateInputs, sources: Sources, report: Report) -> None:
    climate = (sources.take(each) for each in (inputs.temperature, inputs.pressure, inputs.humidity))
    density = densities.approximate_air_density(*climate)
    is_bounded = any((inputs.weather, inputs.temperature_span, inputs.humidity_span))
    # Over spans this wide, round average sensitivities serve better than those at one point.
    relative = (
        sources.term("formula", _FORMULA, 2.4e-4 if is_bounded else densities.APPROXIMATE_UNCERTAINTY)
        + 1e-5 * sources.term("weather", "Weather", inputs.weather or 0.0, "Pa")
        + 4e-3
        * sources.rectangular(
            "temperature-span", "Span of temperature", (inputs.temperature_span or 0.0) / 2, "K"
        )
        + 9e-5
        * sources.rectangular("humidity-span", "Span of humidity", (inputs.humidity_span or 0.0) / 2, "%")
    )
    result = density * (1 + relative)
    report.result("air_density", AIR_DENSITY, result)
    report.figure("relative_uncertainty", "Relative standard uncertainty", 100 * result.u / result.value, "%")


class ArtefactInputs(MethodInputs):
    difference_in_air: Annotated[
        Quantity,
        About(
            "Dumbbell less hollow cylinder, in air",
            unit="mg",
            help="As true mass, without that of an added weight.",
        ),
    ]
    difference_in_vacuum: Annotated[Quantity, About("The same in vacuum", unit="mg")]
    hollow_volume: Annotated[Quantity, About("Volume of the hollow cylinder", unit="cm³", above=0)]
    dumbbell_volume: Annotated[Quantity, About("Volume of the dumbbell", unit="cm³", above=0)]
    added_volume: Annotated[
        Quantity | None, About("Volume of a weight added to the hollow one", unit="cm³", at_least=0)
    ] = None
    temperature: Temperature
    expansion_coefficient: Annotated[
        float | None, About("Cubic expansion coefficient", unit="1/K", at_least=0, at_most=1e-3)
    ] = None
    air_density_change: Annotated[Term | None, About("Change of the air density", unit="kg/m³")] = None


def by_artefacts(inputs: ArtefactInputs, sources: Sources, report: Report) -> None:
    take = sources.take
    volume = densities.expanded(
        take(inputs.hollow_volume) - take(inputs.dumbbell_volume),
        inputs.expansion_coefficient,
        take(inputs.temperature),
    )
    volume += take(inputs.added_volume)
    if volume.value <= 0:
        raise InvalidInputError.at("hollow_volume", "must be larger than that of the dumbbell")
    density = (take(inputs.difference_in_air) - take(inputs.difference_in_vacuum)) / volume + take(
        inputs.air_density_change
    )
    report.result("air_density", AIR_DENSITY, density)
    report.result(
        "volume_difference", Measurand(label="Difference in volume", symbol="ΔV", unit="cm³"), volume
    )


_CLIMATE = {
    "temperature": {"value": 20.15, "u": 0.02},
    "pressure": {"value": 100_840, "u": 10},
    "humidity": {"value": 46, "u": 1},
}

METHOD = (
    Method(
        id="air-density-cipm-2007",
        version=1,
        kind="calculator",
        title="Air density by the CIPM-2007 formula",
        summary="From temperature, pressure, humidity or dew point, and carbon dioxide.",
        standard="Metrologia 45 (2008) 149",
        inputs=CipmInputs,
        model=by_cipm,
        checks=(densities.OUTSIDE_CIPM,),
        example=lambda: copy.deepcopy(_CLIMATE),
    ),
    Method(
        id="air-density-approximate",
        version=1,
        kind="calculator",
        title="Air density by the approximate formula",
        summary="Good to 2 parts in 10⁴, also for a site whose climate is only bounded.",
        inputs=ApproximateInputs,
        model=by_approximation,
        example=lambda: copy.deepcopy(_CLIMATE),
    ),
    Method(
        id="air-density-buoyancy-artefacts",
        version=1,
        kind="calculator",
        title="Air density from buoyancy artefacts",
        summary="From the difference of two bodies of unlike volume, in air and in vacuum.",
        inputs=ArtefactInputs,
        model=by_artefacts,
        example=lambda: {
            "difference_in_air": {"value": 102.4135, "u": 0.002},
            "difference_in_vacuum": {"value": 1.07597, "u": 0.0004},
            "hollow_volume": {"value": 209.399, "u": 0.001},
            "dumbbell_volume": {"value": 124.829, "u": 0.001},
            "temperature": 20,
        },
    ),
)
