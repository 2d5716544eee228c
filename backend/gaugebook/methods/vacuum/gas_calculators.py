"""The properties of the test gases, and thermal transpiration in a heated gauge."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.report import Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import transpiration
from gaugebook.methods.vacuum.gases import GASES
from gaugebook.methods.vacuum.properties import TestGas
from gaugebook.methods.vacuum.sections import MOST_POINTS, POINTS, in_celsius
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import ZERO_CELSIUS


class GasInputs(Form):
    temperature: Annotated[float, in_celsius("Temperature")]


def tabulate(inputs: GasInputs, _: Sources, report: Report) -> None:
    kelvin = Uncertain(inputs.temperature + ZERO_CELSIUS)
    rows: dict[int, dict[str, Text]] = {
        index: {
            "Gas": gas.name,
            "Molar mass": Fact(value=1000 * gas.molar_mass, unit="g/mol"),
            "Mean speed": Fact(value=gas.mean_thermal_speed(kelvin).value, unit="m/s", decimals=2),
            "Viscosity": Fact(value=1e6 * gas.viscosity_at(kelvin).value, unit="µPa s", decimals=1),
            "Virial coefficient at 23 °C": Fact(value=1e6 * gas.virial_coefficient, unit="cm³/mol")
            if gas.virial_coefficient
            else "–",
        }
        for index, gas in enumerate(GASES.values())
    }
    report.listing("gases", "Gases", rows)


class GaugePressure(Form):
    pressure: Annotated[float, About("Pressure in the head", symbol="p_2", unit="Pa", above=0)]


class CertifiedError(Form):
    relative_error: Annotated[float, About("Relative error", symbol="e", above=-1)]


_moving = partial(
    About,
    section=Section(50, "Move a certificate's errors from that gas temperature to another", folded=True),
)


class TranspirationInputs(MethodInputs):
    gas: TestGas = "N2"
    model: Annotated[str, About("Model", choices=transpiration.MODELS)] = "setina"
    gas_temperature: Annotated[Quantity, in_celsius("Gas temperature")]
    head_temperature: Annotated[Quantity, About("Head temperature", unit="°C", at_least=-50, at_most=250)]
    inlet_bore: Annotated[Quantity, About("Inlet bore", unit="mm", above=0)]
    model_error: Annotated[
        Term | None,
        About("Error of the model", above=-1, at_most=1, help="Relative. If empty, u is 10 % of the effect."),
    ] = None
    points: Annotated[
        list[GaugePressure], Field(min_length=1, max_length=MOST_POINTS), About("Pressures", section=POINTS)
    ]
    new_temperature: Annotated[
        float | None, _moving("New gas temperature", unit="°C", at_least=-50, at_most=150)
    ] = None
    viscous_error: Annotated[float, _moving("Relative error from 100 Pa up", above=-1)] = 0.0
    errors: Annotated[list[CertifiedError], Field(max_length=MOST_POINTS), _moving("Certified errors")] = []


def correct(inputs: TranspirationInputs, sources: Sources, report: Report) -> None:
    head, chamber = (
        sources.take(each) + ZERO_CELSIUS for each in (inputs.head_temperature, inputs.gas_temperature)
    )
    error = (
        sources.take(inputs.model_error)
        if inputs.model_error
        else sources.term("model", "Error of the model", 0.1)
    )
    rows = {}
    for index, point in enumerate(inputs.points):
        pressure = Uncertain(point.pressure)
        ratio = 1 + (1 + error) * transpiration.excess(
            inputs.model, GASES[inputs.gas], pressure, sources.take(inputs.inlet_bore), head, chamber
        )
        rows[index] = {"head_pressure": pressure, "ratio": ratio, "pressure": pressure / ratio}
    measurands = {
        "head_pressure": Measurand(label="Pressure in the head", symbol="p_2", unit="Pa"),
        "ratio": Measurand(label="Ratio", symbol="p_2 / p_1"),
        "pressure": Measurand(label="Pressure in the chamber", symbol="p_1", unit="Pa"),
    }
    report.table("points", "Results", rows, measurands, printed=list(measurands), certified=["pressure"])
    report.plot("head_pressure", "ratio", logarithmic_x=True)
    if inputs.errors:
        _move_errors(inputs, head.value, chamber.value, report)


def _move_errors(inputs: TranspirationInputs, head: float, old: float, report: Report) -> None:
    if inputs.new_temperature is None or head < old + 1:
        raise InvalidInputError.at("new_temperature", "is required, with a head that is warmer than the gas")
    rows: dict[int, dict[str, Text]] = {}
    for index, row in enumerate(inputs.errors):
        moved = transpiration.moved_error(
            Uncertain(row.relative_error),
            Uncertain(inputs.viscous_error),
            head,
            old,
            inputs.new_temperature + ZERO_CELSIUS,
        )
        rows[index] = {
            "Certified": Fact(value=row.relative_error),
            "Moved": Fact(value=moved.value, digits=4),
        }
    report.listing(
        "errors",
        "Relative errors",
        rows,
        note="A certificate's errors already hold the effect, so never also divide by the ratio.",
    )


METHOD = (
    Method(
        id="gas-properties",
        version=1,
        kind="calculator",
        title="Gas table",
        summary="Molar mass, mean thermal speed, viscosity and second virial coefficient of each test gas.",
        inputs=GasInputs,
        model=tabulate,
        example=lambda: {"temperature": 23},
    ),
    Method(
        id="thermal-transpiration",
        version=1,
        kind="calculator",
        title="Thermal transpiration",
        summary="By how much a heated diaphragm gauge reads high, and its errors at another gas temperature.",
        inputs=TranspirationInputs,
        model=correct,
        example=lambda: {
            "gas_temperature": {"value": 23, "u": 0.2},
            "head_temperature": {"value": 45, "u": 0.5},
            "inlet_bore": {"value": 4.6, "u": 0.1},
            "points": [{"pressure": each} for each in (0.01, 0.1, 0.3, 1, 3, 10, 100)],
        },
    ),
)
