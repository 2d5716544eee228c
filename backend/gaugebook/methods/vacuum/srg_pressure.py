"""ISO 24477 clause 9: the pressure that a calibrated rotor measures."""

from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.quantity import Readings, Term
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks, examples
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.properties import TestGas
from gaugebook.methods.vacuum.rotor import (
    DRAG_MATTERS_BELOW,
    CalibratedRotor,
    DragAtFrequency,
    DragMeasurement,
    RotorInUse,
)
from gaugebook.methods.vacuum.sections import (
    EQUIPMENT,
    MOST_POINTS,
    POINTS,
    TERMS,
    ZEROS,
    in_celsius,
    relative_term,
)
from gaugebook.metrology.units import ZERO_CELSIUS


class PressurePoint(Point):
    deceleration: Annotated[Readings, About("Deceleration rate", symbol="DCR", unit="1/s", above=0)]
    gas_temperature: Annotated[float, in_celsius("Gas temperature", symbol="t")]
    frequency: Annotated[float | None, About("Rotor frequency", symbol="f", unit="Hz", above=0)] = None


class PressureInputs(MethodInputs):
    gas: TestGas = "N2"
    rotor: Annotated[CalibratedRotor, About("Calibrated rotor", section=EQUIPMENT)]
    residual_drag: Annotated[Readings | None, About("Residual drag", unit="1/s", section=ZEROS)] = None
    drag_by_frequency: Annotated[
        list[DragAtFrequency],
        Field(max_length=MOST_POINTS),
        About("Residual drag against frequency", section=ZEROS),
    ] = []
    points: Annotated[
        list[PressurePoint], Field(min_length=1, max_length=MOST_POINTS), About("Points", section=POINTS)
    ]
    drag_drift: Annotated[Term | None, About("Drift of the residual drag", unit="1/s", section=TERMS)] = None
    gas_composition: Annotated[Term | None, relative_term("Gas purity")] = None
    temperature_error: Annotated[
        Term | None, About("Error of the gas temperature", unit="K", at_least=-20, at_most=20, section=TERMS)
    ] = None


def model(inputs: PressureInputs, sources: Sources, report: Report) -> None:
    drag = DragMeasurement(
        inputs.residual_drag, inputs.drag_by_frequency, inputs.drag_drift, "drag_by_frequency"
    )
    rotor = RotorInUse(inputs.rotor, inputs.gas, drag, inputs.gas_composition, sources, report)
    rows = {}
    for index, point in included(inputs.points).items():
        temperature = point.gas_temperature + ZERO_CELSIUS + sources.take(inputs.temperature_error)
        pressure = rotor.pressure(index, point.deceleration, temperature, point.frequency)
        if pressure.value < DRAG_MATTERS_BELOW and not inputs.drag_by_frequency:
            report.flag(checks.DRAG_FREQUENCY, checks.point_at(index, pressure.value))
        rows[index] = {"deceleration": sources.read(point.deceleration), "pressure": pressure}
    report.table(
        "points", "Results", rows, MEASURANDS, printed=["deceleration", "pressure"], certified=["pressure"]
    )


METHOD = Method(
    id="srg-pressure",
    version=1,
    title="Pressure from a calibrated spinning rotor gauge",
    summary="The pressure and its uncertainty, from deceleration rates and the rotor's certificate.",
    standard="ISO 24477:2022",
    kind="calculator",
    inputs=PressureInputs,
    model=model,
    checks=(checks.REFERENCE_GAS, checks.ROTOR_RANGE, checks.RESIDUAL_DRAG_MISSING, checks.DRAG_FREQUENCY),
    example=examples.srg_pressure,
)
