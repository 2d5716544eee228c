"""Ultrasonic transducers in the register."""

from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.form import Form

_ELEMENTS = {"ceramic": "Ceramic (PZT)", "crystal": "Crystal (lithium niobate)"}


class TransducerProperties(Form):
    element: Annotated[str | None, About("Element", choices=_ELEMENTS)] = None
    diameter: Annotated[float | None, About("Disc diameter", unit="mm", above=0)] = None
    thickness: Annotated[float | None, About("Disc thickness", unit="mm", above=0)] = None
    focal_length: Annotated[float | None, About("Focal length", unit="mm", above=0, help="If focused.")] = (
        None
    )
    fundamental_resonance: Annotated[float | None, About("Fundamental resonance", unit="MHz", above=0)] = None


EQUIPMENT_KINDS = (
    EquipmentKind("ultrasonic-transducer", "Ultrasonic transducer", "transducer", TransducerProperties),
)
