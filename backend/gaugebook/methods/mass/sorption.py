"""The mass per area that a surface gains from vacuum to air, and a weight's value carried between the two."""

from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.mass import checks, densities, examples, handling
from gaugebook.methods.mass.air import Atmosphere, indication_factor
from gaugebook.methods.mass.comparing import AtLoad, check_logs
from gaugebook.methods.mass.cycles import by_comparison, differences
from gaugebook.methods.mass.equipment import ARTEFACTS, WEIGHT, ArtefactProperties
from gaugebook.methods.mass.events import Transfer
from gaugebook.methods.mass.inputs import READINGS, TERMS, WEIGHTS, Cycles, PairCycle, WeighingInputs
from gaugebook.methods.mass.results import measurands
from gaugebook.methods.mass.statements import (
    SORPTION,
    SORPTION_CONSTANT,
    ArtefactConstants,
    SorptionCoefficient,
    WeightMass,
)
from gaugebook.methods.mass.vocabulary import MEDIA, nominal_of
from gaugebook.methods.mass.weights import Load, ReferenceWeight, certified_deviation
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Uncertain

IMPLAUSIBLE = Check(
    "sorption-implausible",
    "warn",
    "The sorption is outside 0 to 0.3 µg/cm²",
    "Check the volumes and the air density before it is used.",
    departure=True,
)
NOT_MOVED = Check(
    "not-transferred",
    "block",
    "The register shows no transfer of a weight to the other medium",
    "Record the transfer.",
)


class SorptionArtefacts(ArtefactProperties):
    sorption_constant: Annotated[Quantity, About(SORPTION_CONSTANT.label, unit="mg")]


class MovedRow(Form):
    weight: Annotated[
        ReferenceWeight,
        About("Weight"),
        FromRegister(
            role="item",
            kinds=(WEIGHT.id,),
            matching=("basis", "medium"),
            supplements=(WeightMass.kind_name(),),
        ),
    ]


class SorptionInputs(WeighingInputs):
    item: Annotated[
        SorptionArtefacts,
        About("Artefacts", section=WEIGHTS),
        FromRegister(role="item", kinds=(ARTEFACTS.id,), supplements=(ArtefactConstants.kind_name(),)),
    ]
    basis: Annotated[str, About("Masses are", choices={"true": "True mass"}, section=WEIGHTS)] = "true"
    medium: Annotated[str, About("The weights come from", choices=MEDIA, section=WEIGHTS)] = "vacuum"
    items: Annotated[
        list[MovedRow], Field(max_length=20), About("Weights whose value is carried over", section=WEIGHTS)
    ] = []
    cycle: PairCycle = "ABBA"
    cycles: Annotated[
        Cycles, About("Cycles in air", section=READINGS, help="A is the solid cylinder, and B the dumbbell.")
    ]
    sorption_mismatch: Annotated[
        Term | None, About("Sorption of another material or finish", unit="µg/cm²", section=TERMS)
    ] = None


def model(inputs: SorptionInputs, sources: Sources, report: Report) -> None:
    groups, artefacts = by_comparison(inputs.cycles, "cycles"), inputs.item
    if groups.keys() != {1}:
        raise InvalidInputError.at("cycles", "needs readings for comparison 1, and for no other")
    atmosphere = Atmosphere(inputs, sources, report)
    air = atmosphere.during(1)
    areas = sources.take(artefacts.dumbbell_area) - sources.take(artefacts.solid_area)
    if areas.value <= 0:
        raise InvalidInputError.at("item", "needs a dumbbell of larger area than the solid cylinder")
    if air.density is None:
        raise InvalidInputError.at("air_source", "must give an air density")
    indicated = AtLoad(inputs.comparator, artefacts.nominal_value, sources, report).mean_of(
        differences(groups[1], inputs.cycle)[0]
    )
    volumes = densities.expanded(
        sources.take(artefacts.dumbbell_volume) - sources.take(artefacts.solid_volume),
        artefacts.expansion_coefficient,
        air.temperature,
    )
    in_air = (
        indication_factor(inputs, sources, true_mass_in_air=True) * indicated
        + air.density * volumes
        + sources.take(inputs.eccentricity)
    )
    sorption = 1000 * (in_air - sources.take(artefacts.sorption_constant)) / areas

    report.result("sorption", SORPTION, sorption)
    report.offer("item", SorptionCoefficient, sorption=sorption)
    if not 0 <= sorption.value <= 0.3:
        report.flag(IMPLAUSIBLE)
    _carry_over(
        inputs,
        sorption.as_input("Sorption", "µg/cm²") + sources.take(inputs.sorption_mismatch),
        sources,
        report,
    )
    atmosphere.report()
    check_logs(inputs, report)


def _carry_over(inputs: SorptionInputs, sorption: Uncertain, sources: Sources, report: Report) -> None:
    target, sign = ("air", 1) if inputs.medium == "vacuum" else ("vacuum", -1)
    rows: dict[int, dict[str, Uncertain]] = {}
    texts: dict[int, dict[str, Text]] = {}
    loads = {}
    for index, row in enumerate(inputs.items):
        weight = row.weight
        load = Load(f"items.{index}.weight", weight, sources)
        before = certified_deviation(load, ("true", inputs.medium), inputs.limits, sources, report)
        loads[index] = load
        area = load.stated("surface_area", "Surface area")
        correction = sign * sorption * area / 1000
        deviation = before + correction
        rows[index] = {
            "area": area,
            "correction": correction,
            "mass": (load.nominal + deviation) / 1000,
            "deviation": deviation,
        }
        texts[index] = {"Weight": weight.full_name}
        transfers = [event for event in weight.events if event.kind == Transfer.kind]
        if not transfers or transfers[-1].details["medium"] != target:
            report.flag(NOT_MOVED, weight.full_name)
        stated = {
            "nominal_value": weight.nominal_value,
            "basis": "true",
            "medium": target,
            "scale_basis": weight.scale_basis,
        }
        report.offer(load.path, WeightMass, deviation=deviation, **stated)
    names = measurands("true", target) | {
        "area": Measurand(label="Area", symbol="A", unit="cm²"),
        "correction": Measurand(label=f"Correction to {target}", symbol="δm", unit="mg"),
    }
    nominals = {index: nominal_of("", row.weight.nominal_value) for index, row in enumerate(inputs.items)}
    printed = ["Weight", "area", "correction", "mass", "deviation"]
    report.table(
        "items",
        f"Masses in {target}",
        rows,
        names,
        printed=printed,
        certified=["deviation"],
        texts=texts,
        whole_of={"mass": "deviation"},
        nominals=nominals,
    )
    if loads:
        handling.report_cleanings([load.weight for load in loads.values()], report)


METHOD = Method(
    id="mass-sorption-transfer",
    version=1,
    title="Sorption, and transfer between vacuum and air",
    summary=(
        "The mass per area gained from vacuum to air, and a weight's true mass carried to the other medium."
    ),
    inputs=SorptionInputs,
    model=model,
    checks=(*checks.WEIGHING_CHECKS, IMPLAUSIBLE, NOT_MOVED),
    example=examples.sorption_transfer,
)
