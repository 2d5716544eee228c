"""Registers a set of weights and all its members in one step."""

from typing import Annotated

from gaugebook.lab.equipment.operations import add_equipment, view_of
from gaugebook.lab.equipment.schemas import EquipmentView, NewEquipment
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.operations import limits_of
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.mass import sets
from gaugebook.methods.mass.equipment import WEIGHT
from gaugebook.methods.mass.limits import MassLimits
from gaugebook.methods.mass.vocabulary import CLASS_NAMES, MATERIAL_NAMES, nominal_text

_IDENTITY = Section(10, "Identity")


class WeightSetData(Form):
    accuracy_class: Annotated[str, About("Class", choices=CLASS_NAMES)]
    largest: Annotated[
        str, About("Largest weight", choices=sets.NOMINAL_NAMES, help="Over REST, its grams as text.")
    ]
    smallest: Annotated[str, About("Smallest weight", choices=sets.NOMINAL_NAMES)]
    series: Annotated[str, About("Each decade has", choices=sets.SERIES)] = "5221"
    material: Annotated[str, About("Material", choices=MATERIAL_NAMES)] = "stainless-steel"
    name: Annotated[str, About("Name", section=_IDENTITY, help="Made from class and range if empty.")] = ""
    asset_number: Annotated[
        str,
        About(
            "Asset number", longest=30, section=_IDENTITY, help="Its members get it with /1, /2 and so on."
        ),
    ] = ""
    manufacturer: Annotated[str, About("Manufacturer", section=_IDENTITY)] = ""
    serial_number: Annotated[str, About("Serial number", section=_IDENTITY)] = ""
    customer_id: Annotated[
        int | None,
        About("Owner", options="customers", section=_IDENTITY, help="Empty for the laboratory's own."),
    ] = None
    interval_months: Annotated[
        int | None, About("Calibration interval in months", at_least=1, at_most=1200, section=_IDENTITY)
    ] = None


def create_weight_set(actor: Actor, data: WeightSetData) -> EquipmentView:
    with actor.changing(Permission.RECORD, "equipment.create") as work:
        largest, smallest = float(data.largest), float(data.smallest)
        members = sets.members(
            data.accuracy_class,
            largest,
            smallest,
            data.series,
            MassLimits.model_validate(limits_of(work, "mass")),
        )
        shared = data.model_dump(include={"manufacturer", "customer_id", "interval_months"})
        name = (
            data.name
            or f"Set of {data.accuracy_class} weights, {nominal_text(smallest)} to {nominal_text(largest)}"
        )
        whole = add_equipment(
            work,
            NewEquipment(
                kind="set",
                name=name,
                asset_number=data.asset_number,
                serial_number=data.serial_number,
                **shared,
            ),
        )
        for number, (grams, mark) in enumerate(members, start=1):
            properties = {
                "nominal_value": grams,
                "mark": mark,
                "accuracy_class": data.accuracy_class,
                "material": data.material,
            }
            member = NewEquipment(
                kind=WEIGHT.id,
                name=nominal_text(grams, mark),
                asset_number=f"{whole.asset_number}/{number}",
                parent_id=whole.id,
                properties=properties,
                **shared,
            )
            add_equipment(work, member)
        return view_of(work, whole)
