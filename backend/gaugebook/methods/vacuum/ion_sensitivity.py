"""The sensitivity of an ionisation gauge, from its collector current (ISO 3567)."""

import statistics
from collections import defaultdict
from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Readings, Term
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks, instrument_examples
from gaugebook.methods.vacuum.comparison import compare, offer_path
from gaugebook.methods.vacuum.comparison_inputs import ComparisonInputs, ComparisonPoint
from gaugebook.methods.vacuum.equipment import IONISATION
from gaugebook.methods.vacuum.gases import GAS_NAMES, ROOM_TEMPERATURE
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.point_table import report_points
from gaugebook.methods.vacuum.properties import ITEM_SETTINGS
from gaugebook.methods.vacuum.reference_pressure import required_temperature
from gaugebook.methods.vacuum.sections import (
    CONTROLLER,
    EQUIPMENT,
    MOST_POINTS,
    POINTS,
    TERMS,
    ZEROS,
    item_slot,
    relative_term,
)
from gaugebook.methods.vacuum.statements import SENSITIVITY, IonSensitivity
from gaugebook.metrology.uncertain import Uncertain, mean

_setting = partial(About, printed=ITEM_SETTINGS)
_COLUMNS = MEASURANDS | {
    "current": Measurand(label="Corrected collector current", symbol="I_c", unit="A"),
    "sensitivity": Measurand(label="Sensitivity", symbol="S", unit="1/Pa"),
    "sensitivity_at_23": SENSITIVITY,
}


class IonGauge(Form):
    potentials: Annotated[str, _setting("Electrode potentials")] = ""
    filament: Annotated[str, _setting("Filament")] = ""


class CurrentPoint(ComparisonPoint):
    collector_current: Annotated[Readings, About("Collector current", symbol="I_c", unit="A", above=0)]


class SensitivityInputs(ComparisonInputs):
    item: Annotated[IonGauge, About("Gauge to calibrate", section=EQUIPMENT), item_slot(IONISATION.id)]
    emission_current: Annotated[
        Quantity, _setting("Emission current", unit="mA", above=0, section=CONTROLLER)
    ]
    degassing: Annotated[str, _setting("Degassing", section=CONTROLLER, expected=True)] = ""
    zero: Annotated[
        Readings | None,
        About("Collector current of the item", unit="A", section=ZEROS, budget_label="Zero of the item"),
    ] = None
    zero_drift: Annotated[Term | None, About("Zero drift of the item", unit="A", section=TERMS)] = None
    collector_gain: Annotated[
        Term | None, relative_term("Gain of the collector's ammeter", help="Relative.", expected=True)
    ] = None
    points: Annotated[
        list[CurrentPoint], Field(min_length=1, max_length=MOST_POINTS), About("Points", section=POINTS)
    ]


def model(inputs: SensitivityInputs, sources: Sources, report: Report) -> None:
    points = compare(inputs, inputs.points, sources, report)
    zero = sources.read(inputs.zero) + sources.take(inputs.zero_drift)
    rows, by_gas = {}, defaultdict(list)
    for point in points:
        current = (sources.read(point.typed.collector_current) - zero) * (
            1 + sources.take(inputs.collector_gain)
        )
        if current.value <= 0:
            raise InvalidInputError.at(
                f"points.{point.index}.collector_current", "must be above that at base pressure"
            )
        sensitivity = current / (sources.take(inputs.emission_current) / 1000 * point.calibration_pressure)
        # The gauge senses density.
        at_23 = sensitivity * required_temperature(point.temperature) / ROOM_TEMPERATURE
        rows[point.index] = {
            "calibration_pressure": point.calibration_pressure,
            "current": current,
            "sensitivity": sensitivity,
            "sensitivity_at_23": at_23,
        }
        by_gas[point.gas].append(rows[point.index])
    if inputs.zero is None:
        report.flag(checks.ZERO_MISSING, "that of the item")
    for gas, own in by_gas.items():
        _report_mean(inputs, gas, own, sources, report)
    report_points(
        inputs,
        points,
        rows,
        ["calibration_pressure", "current", "sensitivity", "sensitivity_at_23"],
        report,
        measurands=_COLUMNS,
    )


def _report_mean(
    inputs: SensitivityInputs, gas: str, rows: list[dict[str, Uncertain]], sources: Sources, report: Report
) -> None:
    """It must hold at every pressure, so the spread is not divided by √N."""
    values, pressures = ([row[key] for row in rows] for key in ("sensitivity_at_23", "calibration_pressure"))
    spread = statistics.stdev(each.value for each in values) if len(values) > 1 else 0.0
    average = mean(values) + sources.term(f"spread/{gas}", "Spread over the range", spread, "1/Pa")
    measurand = SENSITIVITY.model_copy(
        update={"label": f"Mean sensitivity at 23 °C, {GAS_NAMES[gas].lower()}"}
    )
    report.result("mean_sensitivity" + ("" if gas == inputs.gas else f"_{gas}"), measurand, average)
    report.offer(
        offer_path(inputs, gas),
        IonSensitivity,
        gas=gas,
        sensitivity=average,
        emission_current=inputs.emission_current.estimate,
        lowest_pressure=min(each.value for each in pressures),
        highest_pressure=max(each.value for each in pressures),
    )


METHOD = Method(
    id="ion-gauge-sensitivity",
    version=1,
    title="Sensitivity of an ionisation gauge",
    summary="From the collector and emission currents, at each pressure and as one value for the range.",
    standard="ISO 3567:2011",
    inputs=SensitivityInputs,
    model=model,
    checks=checks.COMPARISON_CHECKS,
    example=instrument_examples.ion_sensitivity,
)
