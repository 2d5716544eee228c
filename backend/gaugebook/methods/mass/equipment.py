"""Weights, comparators, sensors, artefacts and containers in the register."""

from functools import partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.form import Form
from gaugebook.methods.mass.vocabulary import CLASS_NAMES, MATERIAL_NAMES
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term

_size = partial(About, section=Section(20, "Volume and shape"), persistent=True)
_drift = partial(About, section=Section(40, "When it serves as a reference"))
SURFACE = Section(50, "Magnetism and surface", folded=True)
_surface = partial(About, section=SURFACE, at_least=0)

NominalValue = Annotated[float, About("Nominal value", unit="g", at_least=1e-6, at_most=1e8)]
Volume = Annotated[Quantity | None, _size("Volume at 20 °C", unit="cm³", above=0)]
Expansion = Annotated[
    float | None,
    _size(
        "Cubic expansion coefficient",
        unit="1/K",
        at_least=0,
        at_most=1e-3,
        help="Three times the linear one.",
    ),
]


class WeightProperties(Form):
    nominal_value: NominalValue
    accuracy_class: Annotated[str | None, About("OIML R 111 class", choices=CLASS_NAMES)] = None
    mark: Annotated[str, About("Mark", longest=8, help="What tells it from its twin, such as *.")] = ""
    material: Annotated[
        str | None,
        About("Material", choices=MATERIAL_NAMES, help="Needed unless you enter a volume or a density."),
    ] = None
    shape: Annotated[str, About("Shape")] = ""
    keeper: Annotated[str, About("Keeper")] = ""
    volume: Volume = None
    density: Annotated[
        Quantity | None, _size("Or density at 20 °C", unit="kg/m³", at_least=100, at_most=25_000)
    ] = None
    expansion_coefficient: Expansion = None
    centre_height: Annotated[
        Quantity | None, _size("Height of the centre of mass", unit="mm", at_least=0)
    ] = None
    surface_area: Annotated[Quantity | None, _size("Surface area", unit="cm²", above=0)] = None
    density_measured: Annotated[bool, _size("The volume or density was measured, not assumed")] = False
    adjusting_cavity: Annotated[bool, _size("It has an adjusting cavity")] = False
    long_term_instability: Annotated[
        Term | None,
        _drift(
            "Instability",
            unit="mg",
            persistent=True,
            help="Its drift between calibrations. Needed until it has two; then the least that counts.",
        ),
    ] = None
    drift_mode: Annotated[
        str,
        _drift(
            "Drift from its history",
            choices={"uncorrected": "Use the last value", "predicted": "Predict from a line"},
        ),
    ] = "uncorrected"
    susceptibility: Annotated[float | None, _surface("Magnetic susceptibility")] = None
    polarisation: Annotated[float | None, _surface("Magnetic polarisation", unit="µT")] = None
    magnetic_method: Annotated[str, _surface("How those were measured, and their U")] = ""
    roughness_rz: Annotated[float | None, _surface("Roughness Rz", unit="µm")] = None
    roughness_ra: Annotated[float | None, _surface("Roughness Ra", unit="µm")] = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if self.volume and self.density:
            raise InvalidInputError.at("density", "must be empty, since the volume is given")
        if self.volume and not 100 <= 1000 * self.nominal_value / self.volume.estimate <= 25_000:
            raise InvalidInputError.at("volume", "does not fit the nominal value: check its unit")
        return self


class LoadRange(Form):
    up_to: Annotated[float, About("Loads up to", unit="g", above=0)]
    permitted_standard_deviation: Annotated[float | None, About("Permitted s", unit="mg", above=0)] = None
    pooled_standard_deviation: Annotated[float | None, About("Pooled s", unit="mg", above=0)] = None
    pooled_dof: Annotated[float | None, About("Its degrees of freedom", at_least=1, convertible=False)] = None
    scale_interval: Annotated[float | None, About("Scale interval, if another", unit="mg", above=0)] = None


class ComparatorProperties(Form):
    maximum_load: Annotated[float | None, About("Maximum load", unit="g", above=0)] = None
    scale_interval: Annotated[
        float | None,
        About("Scale interval", unit="mg", above=0, help="Budgets need it for the resolution."),
    ] = None
    electrical_range: Annotated[float | None, About("Electrical range", unit="mg", above=0)] = None
    positions: Annotated[int | None, About("Positions", at_least=1, at_most=1000)] = None
    settling_time: Annotated[float | None, About("Settling time", unit="s", at_least=0)] = None
    pressure_range: Annotated[str, About("Pressure range")] = ""
    loads: Annotated[
        list[LoadRange],
        Field(max_length=50),
        About("Repeatability of one cycle", section=Section(20, "Repeatability")),
    ] = []


class SensorProperties(Form):
    ranges: Annotated[str, About("Quantities and ranges")] = ""
    inside_chamber: Annotated[bool, About("It is inside the comparator's chamber")] = False


_volume = partial(About, unit="cm³", above=0, persistent=True)
_area = partial(About, unit="cm²", above=0, persistent=True)


class ArtefactProperties(Form):
    """The dumbbell has the solid cylinder's volume and the hollow cylinder's area."""

    solid_volume: Annotated[Quantity, _volume("Volume of the solid cylinder")]
    hollow_volume: Annotated[Quantity, _volume("Volume of the hollow cylinder")]
    dumbbell_volume: Annotated[Quantity, _volume("Volume of the dumbbell")]
    solid_area: Annotated[Quantity, _area("Area of the solid cylinder")]
    dumbbell_area: Annotated[Quantity, _area("Area of the dumbbell")]
    expansion_coefficient: Annotated[
        float, About("Cubic expansion coefficient", unit="1/K", at_least=0, at_most=1e-3)
    ] = 0.0
    nominal_value: NominalValue = 1000.0


class ContainerProperties(Form):
    pressure_limit: Annotated[
        float, About("Highest pressure", unit="Pa", above=0, help="15 mbar if empty.")
    ] = 1500.0


WEIGHT = EquipmentKind("weight", "Weight", "artefact", WeightProperties)
COMPARATOR = EquipmentKind("mass-comparator", "Mass comparator", "auxiliary", ComparatorProperties)
SENSOR = EquipmentKind("climate-sensor", "Climate sensor", "auxiliary", SensorProperties)
ARTEFACTS = EquipmentKind(
    "weighing-artefacts", "Buoyancy and sorption artefacts", "artefact", ArtefactProperties
)
CONTAINER = EquipmentKind("storage-container", "Vacuum storage container", "assembly", ContainerProperties)

EQUIPMENT_KINDS = (WEIGHT, COMPARATOR, SENSOR, ARTEFACTS, CONTAINER)
