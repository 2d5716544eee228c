"""Kinds of equipment, and the ones that belong to no one discipline."""

from dataclasses import dataclass
from typing import Annotated, Literal

from gaugebook.methods.about import About
from gaugebook.methods.form import Form


@dataclass(frozen=True)
class EquipmentKind:
    id: str
    title: str
    category: Literal["artefact", "gauge", "transducer", "auxiliary", "assembly"]
    properties: type[Form]


class NoProperties(Form):
    pass


class InstrumentProperties(Form):
    quantity: Annotated[str, About("Quantity measured", help="Such as air pressure or humidity.")] = ""
    unit: Annotated[str, About("Unit")] = ""
    lower_limit: Annotated[float | None, About("Lower limit of range")] = None
    upper_limit: Annotated[float | None, About("Upper limit of range")] = None
    resolution: Annotated[float | None, About("Resolution", above=0)] = None


class MeasureProperties(Form):
    quantity: Annotated[str, About("Quantity", help="Such as length or resistance.")] = ""
    nominal_value: Annotated[float | None, About("Nominal value")] = None
    unit: Annotated[str, About("Unit")] = ""
    grade: Annotated[str, About("Grade or class")] = ""


class PartProperties(Form):
    function: Annotated[str, About("Function", help="Such as head, controller or cable.")] = ""


EQUIPMENT_KINDS = (
    EquipmentKind("auxiliary-instrument", "Auxiliary instrument", "auxiliary", InstrumentProperties),
    EquipmentKind(
        "measuring-instrument", "Measuring instrument of another kind", "gauge", InstrumentProperties
    ),
    EquipmentKind(
        "material-measure", "Gauge block, resistor or other measure", "artefact", MeasureProperties
    ),
    EquipmentKind("set", "Set", "assembly", NoProperties),
    EquipmentKind("part", "Part", "assembly", PartProperties),
)
