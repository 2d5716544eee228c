"""What certificates state about ultrasound equipment."""

from typing import Annotated, Literal

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.statements import MOST_ROWS, Headline, Statement
from gaugebook.methods.ultrasound.equipment import METER, RIG, TRANSDUCER, frequency_field
from gaugebook.metrology.notation import write_plain

FREQUENCY = Measurand(label="Frequency", symbol="f", unit="MHz")
VOLTAGE = Measurand(label="Voltage", symbol="V", unit="V")
POWER = Measurand(label="Power", symbol="P", unit="W")
CONDUCTANCE = Measurand(label="Radiation conductance", symbol="G", unit="mS")
BALANCE_ERROR = Measurand(label="Deviation", symbol="E", unit="mg")
LOAD = Measurand(label="Load", symbol="m", unit="mg")
DEVIATION = Measurand(label="Deviation from the primary standard", symbol="d", percent=True)
METER_ERROR = Measurand(label="Error", symbol="E", unit="W")

_SOME = Field(min_length=1, max_length=MOST_ROWS)


def megahertz(frequency: float) -> str:
    return write_plain(frequency, "MHz", 6)


def series_of(frequency: float, voltage: float | None) -> str:
    """A resonance moves a little from one calibration to the next, and stays the same series."""
    return write_plain(frequency, "MHz", 2) + (f", {write_plain(voltage, 'V', 2)}" if voltage else "")


class ConductanceRow(Form):
    frequency: Annotated[float, frequency_field("Frequency", symbol="f")]
    conductance: Annotated[
        Quantity,
        About(
            CONDUCTANCE.label,
            symbol="G",
            unit="mS",
            above=0,
            common=True,
            budget_label="Conductance: certificate",
        ),
    ]
    voltage: Annotated[
        float | None, About("Only at the voltage", symbol="V", unit="V", above=0, on_request=True)
    ] = None
    lowest_power: Annotated[float | None, About("Lowest power", unit="W", above=0, on_request=True)] = None
    highest_power: Annotated[float | None, About("Highest power", unit="W", above=0, on_request=True)] = None


class MeasuredLevel(Form):
    """The accuracy of one measured power, in %."""

    frequency: float
    power: float
    count: int
    scatter: float
    systematic_bound: float
    expanded_uncertainty: float


class Conductances(Statement):
    title = "Radiation conductance of a transducer"
    equipment_kinds = (TRANSDUCER.id,)

    kind: Literal["radiation-conductance"] = "radiation-conductance"
    points: Annotated[list[ConductanceRow], _SOME, About("Points")]
    levels: list[MeasuredLevel] = []
    force_balance_id: int | None = None
    """With `levels`, what the attestation of that rig draws on."""

    def headline(self) -> Headline:
        return Headline(
            CONDUCTANCE,
            [row.conductance for row in self.points],
            FREQUENCY,
            [row.frequency for row in self.points],
        )

    def trends(self) -> list[Headline]:
        return [
            Headline(CONDUCTANCE, [row.conductance], series=series_of(row.frequency, row.voltage))
            for row in self.points
        ]


class BalanceRow(Form):
    load: Annotated[float, About("Load", symbol="m", unit="mg", above=0)]
    deviation: Annotated[Quantity, About("Deviation", symbol="E", unit="mg", common=True)]


class BalanceErrors(Statement):
    title = "Errors of the balance, as mounted"
    equipment_kinds = (RIG.id,)

    kind: Literal["force-balance-errors"] = "force-balance-errors"
    points: Annotated[list[BalanceRow], _SOME, About("Points")]

    def headline(self) -> Headline:
        return Headline(
            BALANCE_ERROR, [row.deviation for row in self.points], LOAD, [row.load for row in self.points]
        )


class TransferRow(Form):
    frequency: Annotated[float, frequency_field("Frequency", symbol="f")]
    power: Annotated[float, About("Power", symbol="P", unit="W", above=0)]
    deviation: Annotated[Quantity, About("Relative deviation", symbol="d", common=True)]


class UnitTransfer(Statement):
    title = "Deviation from a primary standard"
    equipment_kinds = (RIG.id,)
    renews = False

    kind: Literal["unit-transfer"] = "unit-transfer"
    points: Annotated[list[TransferRow], _SOME, About("Points")]

    def headline(self) -> Headline:
        return Headline(
            DEVIATION, [row.deviation for row in self.points], POWER, [row.power for row in self.points]
        )


class MeterRow(Form):
    frequency: Annotated[float, frequency_field("Frequency", symbol="f")]
    power: Annotated[float, About("Power", symbol="P", unit="W", above=0)]
    error: Annotated[Quantity, About("Error", symbol="E", unit="W", common=True)]


class MeterErrors(Statement):
    title = "Errors of a power meter"
    equipment_kinds = (METER.id,)

    kind: Literal["power-meter-errors"] = "power-meter-errors"
    points: Annotated[list[MeterRow], _SOME, About("Points")]

    def headline(self) -> Headline:
        return Headline(
            METER_ERROR, [row.error for row in self.points], POWER, [row.power for row in self.points]
        )


STATEMENTS = (Conductances, BalanceErrors, UnitTransfer, MeterErrors)
