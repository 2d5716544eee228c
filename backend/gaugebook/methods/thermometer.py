"""Thermometers, which every discipline uses."""

from typing import Annotated, Literal

from pydantic import Field

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.interpolation import CertificateTable
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.statements import MOST_ROWS, Headline, Statement
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import ZERO_CELSIUS

THERMOMETER_RANGE = Check(
    "thermometer-range", "block", "A temperature lies outside the thermometer's certificate", "Use another."
)


class ThermometerProperties(Form):
    sensor: Annotated[str, About("Sensor", help="Such as Pt100 or thermistor.")] = ""
    lower_limit: Annotated[float | None, About("Lower limit of range", unit="°C")] = None
    upper_limit: Annotated[float | None, About("Upper limit of range", unit="°C")] = None
    resolution: Annotated[float | None, About("Resolution", unit="K", difference=True, above=0)] = None


THERMOMETER = EquipmentKind("thermometer", "Thermometer", "auxiliary", ThermometerProperties)
AS_THERMOMETER = FromRegister(role="reference", kinds=(THERMOMETER.id,))


class TemperatureRow(Form):
    indication: Annotated[float, About("Indication", symbol="t", unit="°C", above=-ZERO_CELSIUS)]
    error: Annotated[
        Quantity,
        About(
            "Error", symbol="E", unit="K", difference=True, common=True, help="Indication minus true value."
        ),
    ]


class ThermometerErrors(Statement):
    title = "Errors of a thermometer"
    equipment_kinds = (THERMOMETER.id,)
    kind: Literal["thermometer-errors"] = "thermometer-errors"
    points: Annotated[list[TemperatureRow], Field(min_length=2, max_length=MOST_ROWS), About("Points")]

    def headline(self) -> Headline:
        return Headline(
            Measurand(label="Error", symbol="E", unit="K"),
            [row.error for row in self.points],
            Measurand(label="Indication", symbol="t", unit="°C"),
            [row.indication for row in self.points],
        )


class Thermometer(ThermometerErrors):
    resolution: Annotated[float | None, About("Resolution", unit="K", difference=True, above=0)] = None

    def error_at(self, celsius: float, name: str, sources: Sources, report: Report) -> Uncertain:
        table = CertificateTable(((row.indication, row.error) for row in self.points), sources)
        if not table.covers(celsius):
            report.flag(THERMOMETER_RANGE, write_plain(celsius, "°C", 5))
        return table.at(celsius, name)


EQUIPMENT_KINDS = (THERMOMETER,)
STATEMENTS = (ThermometerErrors,)
