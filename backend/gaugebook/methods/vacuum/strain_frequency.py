"""The strain-frequency gauge: gas in two narrow gaps stiffens an oscillating plate (Kuvandykov 2022)."""

from functools import partial
from typing import Annotated, Literal

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.statements import Headline, Statement
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.statements import CERTIFICATE
from gaugebook.metrology.uncertain import Uncertain

CONVERSION = Measurand(label="Conversion factor at 20 °C", symbol="K_20", unit="Pa/Hz²")
NATURAL_FREQUENCY = Measurand(label="Frequency without gas", symbol="f_M", unit="Hz")

Expansion = Annotated[
    Quantity | None,
    About("Expansion coefficient", symbol="α", unit="1/K", at_least=-1e-3, at_most=1e-3, persistent=True),
]
FrequencyError = Annotated[Term | None, About("Error of a frequency reading", unit="Hz")]
_size = partial(About, unit="µm", above=0)


class PlateProperties(Form):
    lower_limit: shared.LowerLimit = None
    full_scale: shared.FullScale = None
    expansion_coefficient: Expansion = None
    frequency_error: FrequencyError = None
    plate_side: Annotated[float | None, _size("Side of the plate")] = None
    plate_thickness: Annotated[float | None, _size("Thickness of the plate")] = None
    gap: Annotated[float | None, _size("Width of each gap")] = None
    plate_density: Annotated[float | None, About("Density of the plate", unit="kg/m³", above=0)] = None
    long_term_instability: shared.LongTermInstability = None


PLATE = EquipmentKind("strain-frequency-gauge", "Strain-frequency gauge", "gauge", PlateProperties)


class PlateConstants(Statement):
    title = "Constants of a strain-frequency gauge"
    equipment_kinds = (PLATE.id,)

    kind: Literal["strain-frequency-constants"] = "strain-frequency-constants"
    conversion_factor: Annotated[
        Quantity, About(CONVERSION.label, unit="Pa/Hz²", above=0, budget_label=CERTIFICATE)
    ]
    natural_frequency: Annotated[
        Quantity, About(NATURAL_FREQUENCY.label, unit="Hz", above=0, budget_label=CERTIFICATE)
    ]
    lowest_pressure: shared.LowestPressure = None
    highest_pressure: shared.HighestPressure = None

    def headline(self) -> Headline:
        return Headline(CONVERSION, [self.conversion_factor])


class PlateInUse(PlateConstants, shared.Ranged):
    expansion_coefficient: Expansion = None
    frequency_error: FrequencyError = None


def stiffening(
    frequency: Uncertain, natural: Uncertain, expansion: Uncertain, celsius: Uncertain, path: str
) -> Uncertain:
    """The pressure over the conversion factor, in Hz²."""
    if frequency.value <= natural.value:
        raise InvalidInputError.at(path, "must be above the frequency without gas")
    return (frequency**2 - natural**2) / (1 + expansion * (celsius - 20))


EQUIPMENT_KINDS = (PLATE,)
STATEMENTS = (PlateConstants,)
