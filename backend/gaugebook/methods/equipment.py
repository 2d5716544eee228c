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


class AuxiliaryProperties(Form):
    quantity: Annotated[str, About("Quantity measured", help="Such as air pressure or humidity.")] = ""
    unit: Annotated[str, About("Unit")] = ""
    lower_limit: Annotated[float | None, About("Lower limit of range")] = None
    upper_limit: Annotated[float | None, About("Upper limit of range")] = None
    resolution: Annotated[float | None, About("Resolution", above=0)] = None


class PartProperties(Form):
    function: Annotated[str, About("Function", help="Such as head, controller or cable.")] = ""


EQUIPMENT_KINDS = (
    EquipmentKind("auxiliary-instrument", "Auxiliary instrument", "auxiliary", AuxiliaryProperties),
    EquipmentKind("set", "Set", "assembly", NoProperties),
    EquipmentKind("part", "Part", "assembly", PartProperties),
)
