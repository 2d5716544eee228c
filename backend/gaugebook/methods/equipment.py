"""Kinds of equipment, and the ones that belong to no one discipline."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

from gaugebook.methods.about import About
from gaugebook.methods.form import Form

EquipmentCategory = Literal["artefact", "gauge", "transducer", "auxiliary", "assembly"]


@dataclass(frozen=True)
class EquipmentKind:
    id: str
    title: str
    category: EquipmentCategory
    properties: type[Form]
    printed: str = ""
    """What a certificate calls it, if the title only helps to choose."""


class EventDetails(Form):
    """The fields of a kind of event that only some equipment has."""

    kind: ClassVar[str]
    title: ClassVar[str]
    equipment_kinds: ClassVar[tuple[str, ...]]
    moves: ClassVar[bool] = False
    """It puts the item into the container that its `container_id` names, or takes it out."""

    def summary(self) -> str:
        raise NotImplementedError

    def passes(self, properties: dict[str, Any]) -> bool | None:
        """None, unless it is a check of the item that has these properties."""
        return None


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
        "measuring-instrument",
        "Measuring instrument of another kind",
        "gauge",
        InstrumentProperties,
        "Measuring instrument",
    ),
    EquipmentKind(
        "material-measure",
        "Gauge block, resistor or other measure",
        "artefact",
        MeasureProperties,
        "Material measure",
    ),
    EquipmentKind("set", "Set", "assembly", NoProperties),
    EquipmentKind("part", "Part", "assembly", PartProperties),
)
