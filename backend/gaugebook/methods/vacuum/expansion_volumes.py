"""An expansion rig's volumes: the large ones by gas expansion, the small ones by burettes (MI 111-76)."""

from collections import defaultdict
from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.instruments import OtherInstruments
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Readings, Term
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import verification_examples
from gaugebook.methods.vacuum.expansion import (
    RIG,
    VESSELS,
    VOLUME_STANDARD,
    KnownVolume,
    RigProperties,
    RigVolumes,
)
from gaugebook.methods.vacuum.mi_rules import ROWS, STANDARD, operation
from gaugebook.methods.vacuum.sections import ENVIRONMENT, EQUIPMENT, TERMS, in_celsius, item_slot
from gaugebook.metrology.uncertain import Number, Uncertain

VOLUME_STANDARD_CHECK = Check(
    "volume-standard", "block", "The error limit of the volume standard is above 0.2 %", "Use a better one."
)
EVACUATION = Check("volume-vacuum", "block", "The vessels were not evacuated to 0.1 Pa", "Pump down further.")
SMALL = Check(
    "volume-small",
    "block",
    "U (k = 2) of a small volume is above 0.2 %",
    "Repeat it, or use better burettes.",
)
LARGE = Check(
    "volume-large",
    "warn",
    "U of a large volume is above 0.2 %",
    "A gauge of class 0.16 gives about 0.8 %.",
    departure=True,
)

_pressure = partial(About, unit="Pa", above=0)
_burette = partial(About, unit="cm³", at_least=0)
_term = partial(About, section=TERMS, expected=True)


class Run(Point):
    stage: Annotated[
        float,
        About("Stage", planned=True, at_least=1, at_most=2, convertible=False, help="1 or 2; 1 if empty."),
    ] = 1


class ExpansionRun(Run):
    air_pressure: Annotated[Readings, _pressure("Air pressure", symbol="p_atm")]
    pressure_after: Annotated[Readings, _pressure("Pressure after", symbol="p_1")]


class BuretteRun(Run):
    first_burette: Annotated[Readings, _burette("First burette", symbol="V_a")]
    second_burette: Annotated[Readings, _burette("Second burette", symbol="V_b")]


class VolumeInputs(MethodInputs):
    item: Annotated[RigProperties, About("Rig", section=EQUIPMENT), item_slot(RIG.id)]
    reference: Annotated[
        KnownVolume,
        About("Volume standard", section=EQUIPMENT),
        FromRegister(role="reference", kinds=(VOLUME_STANDARD.id,)),
    ]
    large_runs: Annotated[
        list[ExpansionRun],
        ROWS,
        operation(30, "Large vessels", "Air from the volume standard expands into the evacuated vessel."),
    ] = []
    small_runs: Annotated[
        list[BuretteRun],
        ROWS,
        operation(31, "Small vessels", "Liquid is let in until the air pressure is restored."),
    ] = []
    room_temperature: Annotated[
        float | None, in_celsius("Room temperature", section=ENVIRONMENT, printed="Room", expected=True)
    ] = None
    evacuated_to: Annotated[
        float | None, _pressure("Vessels evacuated to", section=ENVIRONMENT, printed="Room", expected=True)
    ] = None
    barometer_error: Annotated[Term | None, _term("Error of the air pressure", unit="Pa")] = None
    gauge_error: Annotated[
        Term | None, _term("Error of the pressure after", unit="Pa", initial={"half_width": "162"})
    ] = None
    burette_error: Annotated[Term | None, _term("Error of each burette", unit="cm³")] = None
    null_error: Annotated[Term | None, _term("Error of restoring the pressure", unit="cm³")] = None
    other_instruments: OtherInstruments = []


def model(inputs: VolumeInputs, sources: Sources, report: Report) -> None:
    runs: dict[str, list[Number]] = defaultdict(list)
    standard = inputs.reference.volume
    for index, run in included(inputs.large_runs).items():
        before = sources.read(run.air_pressure) + sources.take(inputs.barometer_error)
        after = sources.read(run.pressure_after) + sources.take(inputs.gauge_error)
        if not 0 < after.value < before.value:
            raise InvalidInputError.at(f"large_runs.{index}.pressure_after", "must be below the air pressure")
        runs[_vessel(run, "large", f"large_runs.{index}")].append(
            sources.take(standard) * (before - after) / after
        )
    burettes = (
        sources.anew(inputs.burette_error, "first")
        + sources.anew(inputs.burette_error, "second")
        + sources.take(inputs.null_error)
    )
    for index, filling in included(inputs.small_runs).items():
        runs[_vessel(filling, "small", f"small_runs.{index}")].append(
            sources.read(filling.first_burette) + sources.read(filling.second_burette) + burettes
        )
    if not runs:
        raise InvalidInputError.at("large_runs", "is required, or runs of a small vessel")
    volumes: dict[str, Uncertain] = {}
    for name in (name for name in VESSELS if name in runs):
        field, check = ("small_runs", SMALL) if "small" in name else ("large_runs", LARGE)
        volumes[name] = sources.mean_of(name, "Scatter of the runs", runs[name], "cm³")
        if len(runs[name]) < 2 or volumes[name].value <= 0:
            raise InvalidInputError.at(
                field, "needs at least two runs of each vessel, and a volume above zero"
            )
        report.result(name, VESSELS[name], volumes[name])
        if 2 * volumes[name].u > 0.002 * volumes[name].value:
            report.flag(check, VESSELS[name].label.lower())
    report.offer("item", RigVolumes, **volumes)
    is_a_limit = {each.distribution for each in sources.take(standard).components} == {"rectangular"}
    if (3**0.5 if is_a_limit else 2) * standard.standard_uncertainty > 0.002 * standard.estimate * (1 + 1e-9):
        report.flag(VOLUME_STANDARD_CHECK)
    if (inputs.evacuated_to or 0) > 0.1:
        report.flag(EVACUATION)


def _vessel(run: Run, size: str, path: str) -> str:
    if run.stage not in (1, 2):
        raise InvalidInputError.at(f"{path}.stage", "must be 1 or 2")
    return f"{'first' if run.stage == 1 else 'second'}_{size}_volume"


METHOD = Method(
    id="expansion-volumes",
    version=1,
    title="Volumes of an expansion rig",
    summary="The large vessels against a volume standard, and the small ones with burettes.",
    standard=STANDARD,
    inputs=VolumeInputs,
    model=model,
    checks=(VOLUME_STANDARD_CHECK, EVACUATION, SMALL, LARGE),
    example=verification_examples.volumes,
)
