"""Properties that both the register and the methods declare, so that they cannot drift apart."""

import math
from typing import Annotated

from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.quantity import Term
from gaugebook.methods.vacuum.gases import GAS_NAMES

AS_REFERENCE = Section(40, "When it serves as a reference")
ITEM_SETTINGS = "Settings of the item"
CONDITIONS = "Gas and room"

TestGas = Annotated[str, About("Gas", choices=GAS_NAMES)]
RotorDiameter = Annotated[
    float,
    About(
        "Rotor diameter", symbol="d", unit="mm", at_least=0.5, at_most=50, help="As set in the controller."
    ),
]
RotorDensity = Annotated[
    float,
    About(
        "Rotor density",
        symbol="ρ",
        unit="kg/m³",
        at_least=500,
        at_most=25_000,
        help="As set in the controller.",
    ),
]
Resolution = Annotated[float | None, About("Resolution", unit="Pa", above=0)]
DecelerationResolution = Annotated[
    float | None, About("Resolution of the deceleration rate", unit="1/s", above=0)
]
FullScale = Annotated[float | None, About("Full scale", unit="Pa", above=0)]
Repeatability = Annotated[
    float | None,
    About(
        "Repeatability",
        unit="Pa",
        above=0,
        help="Standard deviation of one reading; used for a lone reading.",
    ),
]
RelativeAccuracy = Annotated[
    float | None,
    About("Specified accuracy", unit="%", above=0, help="Of the reading, as the maker states it."),
]
GasDependent = Annotated[bool, About("Its indication depends on the gas")]
HeadTemperature = Annotated[
    float | None, About("Head temperature", unit="°C", above=0, help="If it is heated.")
]
LongTermInstability = Annotated[
    Term | None,
    About(
        "Long-term instability",
        help="Relative drift between two calibrations.",
        budget_label="Reference pressure: long-term instability",
        above=-0.5,
        at_most=0.5,
        section=AS_REFERENCE,
    ),
]
TemperatureEffect = Annotated[
    Term | None,
    About(
        "Temperature effect",
        help="Relative, over the room's range of temperature.",
        budget_label="Reference pressure: temperature effect",
        above=-0.5,
        at_most=0.5,
        section=AS_REFERENCE,
    ),
]
LowerLimit = Annotated[float | None, About("Lower limit of range", unit="Pa", above=0)]
LowestPressure = Annotated[float | None, About("Lowest pressure", unit="Pa", above=0)]
HighestPressure = Annotated[float | None, About("Highest pressure", unit="Pa", above=0)]
ErrorBound = Annotated[float | None, About("Error bound δ", unit="%", above=0, convertible=False)]
BuiltIn = Annotated[bool, About("It has a built-in voltmeter or gauge")]


class Registered(Form):
    asset_number: str = ""


class Ranged(Registered):
    """A reference whose certificate gives constants."""

    lower_limit: LowerLimit = None
    full_scale: FullScale = None
    long_term_instability: LongTermInstability = None

    @property
    def range(self) -> tuple[float, float]:
        """That of its calibration, with 5 % to spare at each end, or else that in the register."""
        lowest, highest = getattr(self, "lowest_pressure", None), getattr(self, "highest_pressure", None)
        return (
            0.95 * lowest if lowest else self.lower_limit or 0.0,
            1.05 * highest if highest else self.full_scale or math.inf,
        )
