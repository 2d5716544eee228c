"""What happens to weights between calibrations."""

import itertools
from typing import Annotated, Any

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EventDetails
from gaugebook.methods.form import Form
from gaugebook.methods.mass.equipment import ARTEFACTS, CONTAINER, WEIGHT
from gaugebook.methods.mass.vocabulary import MEDIA
from gaugebook.metrology.notation import write, write_plain
from gaugebook.metrology.rounding import to_decimal

SOLVENTS = {"alcohol": "Alcohol or hexane", "water": "Water or steam", "dry": "Brush and air only"}


class CleaningStage(Form):
    reading: Annotated[float, About("Reading", unit="mg")]


class Cleaning(EventDetails):
    kind = "cleaning"
    title = "Cleaning"
    equipment_kinds = (WEIGHT.id, ARTEFACTS.id)
    solvent: Annotated[str, About("Last cleaned with", choices=SOLVENTS, help="It decides the waiting time.")]
    stages: Annotated[
        list[CleaningStage], Field(max_length=20), About("Readings before, and after each stage")
    ] = []

    def summary(self) -> str:
        readings = [to_decimal(stage.reading) for stage in self.stages]
        losses = ", ".join(write(before - after, "mg") for before, after in itertools.pairwise(readings))
        return f"{SOLVENTS[self.solvent]}." + (f" Loss in each stage: {losses}." if losses else "")


class Transfer(EventDetails):
    kind = "transfer"
    title = "Transfer between air and vacuum"
    equipment_kinds = (WEIGHT.id, ARTEFACTS.id)
    moves = True
    medium: Annotated[str, About("Now in", choices=MEDIA)]
    container_id: Annotated[int | None, About("Container", options=f"equipment?kind={CONTAINER.id}")] = None

    def summary(self) -> str:
        return f"Now in {self.medium}."


class PressureReading(EventDetails):
    kind = "pressure-reading"
    title = "Pressure reading"
    equipment_kinds = (CONTAINER.id,)
    pressure: Annotated[float, About("Pressure", unit="Pa", at_least=0)]
    hours_sealed: Annotated[float | None, About("Time since sealing", unit="h", at_least=0)] = None

    def summary(self) -> str:
        sealed = "" if self.hours_sealed is None else f", {write_plain(self.hours_sealed, 'h')} after sealing"
        return f"{write_plain(self.pressure / 100, 'mbar', 6)}{sealed}."

    def passes(self, properties: dict[str, Any]) -> bool:
        return bool(self.pressure <= properties["pressure_limit"] * (1 + 1e-12))


EVENTS = (Cleaning, Transfer, PressureReading)
