"""The volume and density of a weight, from weighings in air and in water."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.mass import checks, densities, examples, handling
from gaugebook.methods.mass.air import Atmosphere, as_true_mass, indication_factor
from gaugebook.methods.mass.comparing import AtLoad, check_logs
from gaugebook.methods.mass.cycles import by_comparison, differences
from gaugebook.methods.mass.equipment import WEIGHT
from gaugebook.methods.mass.inputs import PRINTED, READINGS, TERMS, WEIGHTS, Cycles, PairCycle, WeighingInputs
from gaugebook.methods.mass.statements import VOLUME, WeightVolume
from gaugebook.methods.mass.weights import Load, ReferenceRow, Weight, certified_deviation, unknown_covariance
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.thermometer import AS_THERMOMETER, Thermometer
from gaugebook.metrology.uncertain import Uncertain, total

CAVITY = Check(
    "adjusting-cavity",
    "block",
    "The weight has an adjusting cavity, and must not be immersed",
    "Use another method.",
)

_water = partial(About, section=Section(55, "Water", observed=True))
_References = Annotated[list[ReferenceRow], Field(min_length=1, max_length=20)]


class HydrostaticInputs(WeighingInputs):
    item: Annotated[Weight, About("Weight", section=WEIGHTS), FromRegister(role="item", kinds=(WEIGHT.id,))]
    references: Annotated[_References, About("References that balance it in air", section=WEIGHTS)]
    water_references: Annotated[_References, About("References that balance it in water", section=WEIGHTS)]
    cycle: PairCycle = "ABBA"
    cycles: Annotated[
        Cycles,
        About(
            "Cycles",
            section=READINGS,
            help="Comparison 1 is in air, and 2 in water with the suspension tared. A is the references.",
        ),
    ]
    water_temperature: Annotated[
        Quantity, _water("Water temperature", unit="°C", at_least=0, at_most=40, printed=PRINTED)
    ]
    water_thermometer: Annotated[
        Thermometer | None,
        _water("Water thermometer", expected=True),
        AS_THERMOMETER,
    ] = None
    air_saturated: Annotated[bool, _water("The water is saturated with air", printed=PRINTED)] = False
    water_purity: Annotated[
        Term | None,
        About("Purity of the water", unit="kg/m³", section=TERMS, initial={"u": "0.002"}, expected=True),
    ] = None
    meniscus: Annotated[
        Term | None, About("Meniscus and bubbles", unit="mg", section=TERMS, expected=True)
    ] = None


def model(inputs: HydrostaticInputs, sources: Sources, report: Report) -> None:
    if inputs.air_source == "uncorrected":
        raise InvalidInputError.at("air_source", "must give an air density")
    if by_comparison(inputs.cycles, "cycles").keys() != {1, 2}:
        raise InvalidInputError.at(
            "cycles", "needs comparison 1, in air, and comparison 2, in water, and no other"
        )
    atmosphere, item = Atmosphere(inputs, sources, report), inputs.item
    air, water_temperature = atmosphere.during(1), _water_temperature(inputs, sources, report)
    assert air.density is not None
    in_air = _apparent_mass(inputs, "references", 1, atmosphere, sources, report)
    in_water = _apparent_mass(inputs, "water_references", 2, atmosphere, sources, report) + sources.take(
        inputs.meniscus
    )
    water = densities.water_density(water_temperature, air_saturated=inputs.air_saturated) + sources.take(
        inputs.water_purity
    )

    displaced = densities.expanded(water, item.expansion_coefficient, water_temperature) - densities.expanded(
        air.density, item.expansion_coefficient, air.temperature
    )
    volume = (in_air - in_water) / displaced
    if volume.value <= 0 or not 1000 < in_air.value / volume.value < 25_000:
        raise InvalidInputError.at(
            "water_references", "they give no density that a weight can have: check them and the readings"
        )
    mass = in_air + air.density * densities.expanded(volume, item.expansion_coefficient, air.temperature)

    report.result("volume", VOLUME, volume)
    report.result("density", Measurand(label="Density at 20 °C", symbol="ρ", unit="kg/m³"), mass / volume)
    report.result("mass", Measurand(label="True mass", symbol="m", unit="g"), mass / 1000)
    report.figure("water_density", "Density of the water", water.value, "kg/m³", digits=7)
    report.offer("item", WeightVolume, measured_volume=volume)
    atmosphere.report()
    check_logs(inputs, report)
    if item.adjusting_cavity:
        report.flag(CAVITY)


def _water_temperature(inputs: HydrostaticInputs, sources: Sources, report: Report) -> Uncertain:
    temperature = sources.take(inputs.water_temperature)
    if inputs.air_saturated and temperature.value > 25:
        raise InvalidInputError.at(
            "water_temperature", "must be at most 25 °C for water that is saturated with air"
        )
    if inputs.water_thermometer is None:
        return temperature
    error = inputs.water_thermometer.error_at(temperature.value, "water_thermometer", sources, report)
    return temperature - error.as_input("Water temperature: thermometer", "K")


def _apparent_mass(
    inputs: HydrostaticInputs,
    field: str,
    comparison: int,
    atmosphere: Atmosphere,
    sources: Sources,
    report: Report,
) -> Uncertain:
    """By substitution: what the references weigh in this air, and the indicated difference."""
    air, parts, stack = atmosphere.during(comparison), [], []
    assert air.density is not None
    for index, row in enumerate(getattr(inputs, field)):
        load = Load(f"{field}.{index}.weight", row.weight, sources)
        mass = load.nominal + certified_deviation(
            load, (row.weight.basis, "air"), inputs.limits, sources, report
        )
        parts.append(
            as_true_mass(mass, load, row.weight.basis) - air.density * load.volume_at(air.temperature)
        )
        stack.append(load)
        handling.check(row.weight, "air", inputs.waiting_reason, inputs.limits, report)
    parts.append(unknown_covariance(stack, sources))
    [difference] = differences(by_comparison(inputs.cycles, "cycles")[comparison], inputs.cycle)
    comparator = AtLoad(inputs.comparator, inputs.item.nominal_value, sources, report)
    indicated = comparator.mean_of(
        difference, label="Weighing in air" if comparison == 1 else "Weighing in water"
    )
    return (
        total(parts)
        + indication_factor(inputs, sources, true_mass_in_air=True) * indicated
        + sources.take(inputs.eccentricity)
    )


METHOD = Method(
    id="mass-hydrostatic-volume",
    version=1,
    title="Volume by hydrostatic weighing",
    summary="The volume and density of a weight. Later weighings take the volume from this certificate.",
    inputs=HydrostaticInputs,
    model=model,
    checks=(*checks.WEIGHING_CHECKS, CAVITY),
    example=examples.hydrostatic_volume,
)
