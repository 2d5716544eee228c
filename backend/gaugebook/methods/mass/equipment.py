"""Weights in the register."""

from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.form import Form
from gaugebook.methods.quantity import Quantity

_CLASSES = {name: name for name in ("E1", "E2", "F1", "F2", "M1", "M1-2", "M2", "M2-3", "M3")}


class WeightProperties(Form):
    nominal_value: Annotated[float, About("Nominal value", unit="g", above=0)]
    accuracy_class: Annotated[str | None, About("OIML R 111 class", choices=_CLASSES)] = None
    mark: Annotated[str, About("Mark", help="What tells it from its twin in a set, such as a star.")] = ""
    material: Annotated[str, About("Material")] = ""
    shape: Annotated[str, About("Shape")] = ""
    density: Annotated[Quantity | None, About("Density at 20 °C", unit="kg/m³", above=0)] = None


EQUIPMENT_KINDS = (EquipmentKind("weight", "Weight", "artefact", WeightProperties),)
