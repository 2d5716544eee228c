"""A power meter against a reference transducer, with a verdict."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Readings
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import conditions, examples
from gaugebook.methods.ultrasound.certified_transducer import NOT_COVERED, TransducerRow, certified_power
from gaugebook.methods.ultrasound.conditions import EQUIPMENT, WaterInputs
from gaugebook.methods.ultrasound.equipment import METER, MeterProperties, frequency_field
from gaugebook.methods.ultrasound.run_inputs import (
    AS_RIG,
    MOST_OBSERVATIONS,
    PRINTED,
    STANDARDS,
    CheckedRig,
    Voltmeter,
)
from gaugebook.methods.ultrasound.statements import FREQUENCY, METER_ERROR, MeterErrors, megahertz
from gaugebook.methods.verification import UNANSWERED, Answer, Operations, question
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain

INSPECTION = Check("meter-inspection", "reject", "The meter failed the inspection or the function test")
ERROR_LIMIT = Check("meter-error-limit", "reject", "The error exceeds its limit")
UNCERTAIN = Check(
    "meter-uncertainty",
    "warn",
    "U of an error is above a third of its limit",
    "A pass near the limit is then less certain.",
)
OUTSIDE_RANGE = Check(
    "meter-range", "warn", "A point lies outside the meter's range", "Exclude it, unless it was asked for."
)
REPEATS = Check("few-readings", "warn", "A point has fewer than three readings", "Take more readings.")

_LARGEST_LIMIT = 0.2
_COLUMNS = {
    "frequency": FREQUENCY,
    "reference_power": Measurand(label="Reference power", symbol="P_ref", unit="W"),
    "indication": Measurand(label="Indication", symbol="P", unit="W"),
    "error": METER_ERROR,
    "relative_error": Measurand(label="Relative error", symbol="e", percent=True),
}


class Inspection(Form):
    complete: Annotated[Answer, question("It is complete, undamaged and marked")] = None
    controls: Annotated[Answer, question("Its controls and its display work")] = None
    zero: Annotated[Answer, question("It can be zeroed, and responds to ultrasound")] = None


class MeterPoint(Point):
    frequency: Annotated[float, frequency_field("Frequency", symbol="f", planned=True)]
    voltage: Annotated[
        float | None,
        About("Voltage", symbol="V", unit="V", above=0, help="The rms value at the transducer's terminals."),
    ] = None
    measured_power: Annotated[
        Quantity | None,
        About(
            "Or the measured power",
            symbol="P_ref",
            unit="W",
            above=0,
            on_request=True,
            common=True,
            help="On the force balance, at the same drive.",
        ),
    ] = None
    readings: Annotated[
        Readings, About("Readings of the meter", symbol="P", unit="W", at_least=0, budget_label="Reading")
    ]


class MeterInputs(WaterInputs):
    item: Annotated[
        MeterProperties, About("Meter", section=EQUIPMENT), FromRegister(role="item", kinds=(METER.id,))
    ]
    occasion: Annotated[
        str,
        About(
            "Verification",
            choices={"initial": "Initial", "periodic": "Periodic"},
            section=EQUIPMENT,
            printed=PRINTED,
        ),
    ] = "periodic"
    voltmeter: Voltmeter
    force_balance: Annotated[
        CheckedRig | None,
        About("Force balance", section=STANDARDS, help="For powers that were measured on it."),
        AS_RIG,
    ] = None
    transducers: Annotated[
        list[TransducerRow],
        Field(min_length=1, max_length=10),
        About("Reference transducers", section=STANDARDS),
    ]
    inspection: Annotated[
        Inspection, About("Inspection", section=Section(20, "Inspection and function test"))
    ] = Inspection()
    points: Annotated[
        list[MeterPoint], Field(max_length=MOST_OBSERVATIONS), About("Points", section=Section(40, "Points"))
    ] = []


def model(inputs: MeterInputs, sources: Sources, report: Report) -> None:
    operations = Operations(report)
    operations.go_through("Inspection and function test", inputs.inspection, INSPECTION)
    operations.perform(
        "Errors of indication",
        partial(_compare, inputs, sources, report),
        {"points": included(inputs.points)},
    )
    conditions.check_conditions(inputs, report)
    operations.finish("The meter is found fit for use: at every point, its error is within the limit.")


def _compare(inputs: MeterInputs, sources: Sources, report: Report) -> None:
    meter = inputs.item
    rows: dict[int, dict[str, Uncertain]] = {}
    texts: dict[int, dict[str, Text]] = {}
    for index, point in included(inputs.points).items():
        if (power := _reference_power(inputs, index, sources, report)) is None:
            continue
        reading = sources.read(point.readings, meter.resolution)
        name = f"{write_plain(power.value, 'W', 3)} and {megahertz(point.frequency)}"
        error = reading - power
        limit = min(
            meter.relative_error_limit / 100 * power.value + meter.absolute_error_limit,
            _LARGEST_LIMIT * power.value,
        )
        passes = abs(error.value) <= limit * (1 + 1e-12)
        rows[index] = {
            "frequency": Uncertain(point.frequency),
            "reference_power": power,
            "indication": reading,
            "error": error,
            "relative_error": reading / power - 1,
        }
        texts[index] = {
            "Limit": Fact(value=limit, unit="W", digits=3),
            "Verdict": Fact(text="Pass" if passes else "Fail", code="pass" if passes else "fail"),
        }
        faults = {
            ERROR_LIMIT: not passes,
            UNCERTAIN: 2 * error.u > limit / 3,
            REPEATS: len(point.readings.readings) < 3 and not point.readings.is_stated,
            OUTSIDE_RANGE: not meter.covers(power.value, point.frequency),
        }
        for check in (check for check, fires in faults.items() if fires):
            report.flag(check, f"at {name}")
    report.table(
        "points",
        "Errors",
        rows,
        _COLUMNS,
        printed=[*_COLUMNS, "Limit", "Verdict"],
        certified=["error"],
        rounded_like={"indication": "error", "reference_power": "error"},
        texts=texts,
    )
    if len(rows) > 1:
        report.plot("reference_power", "error")
    limit_text = (
        f"{write_plain(meter.relative_error_limit, '%')} of the power +"
        f" {write_plain(meter.absolute_error_limit, 'W')}, and at most 20 %"
    )
    report.facts += [
        Fact(heading=PRINTED, label="Permissible error", text=limit_text),
        Fact(heading=PRINTED, label="Decision rule", text="Simple acceptance, on unrounded figures"),
    ]
    if rows:
        report.offer(
            "item",
            MeterErrors,
            points=[
                {
                    "frequency": row["frequency"].value,
                    "power": row["reference_power"].value,
                    "error": row["error"],
                }
                for row in rows.values()
            ],
        )


def _reference_power(inputs: MeterInputs, index: int, sources: Sources, report: Report) -> Uncertain | None:
    point = inputs.points[index]
    if point.measured_power:
        if not point.measured_power.standard_uncertainty:
            raise InvalidInputError.at(f"points.{index}.measured_power", "needs its uncertainty")
        if inputs.force_balance is None:
            raise InvalidInputError.at("force_balance", "is required, since a power was measured on it")
        return sources.take(point.measured_power)
    if point.voltage is None:
        raise InvalidInputError.at(f"points.{index}.voltage", "is required, or the measured power")
    voltage = point.voltage * (
        1 + sources.rectangular("voltmeter", "Voltmeter", inputs.voltmeter.error_limit / 100)
    )
    return certified_power(
        [row.transducer for row in inputs.transducers], point.frequency, voltage, sources, report
    )


METHOD = Method(
    id="power-meter-calibration",
    version=1,
    title="Ultrasonic power meter",
    summary="Its errors against a reference transducer, with a verdict or a notice of unsuitability.",
    is_verification=True,
    inputs=MeterInputs,
    model=model,
    checks=(
        NOT_COVERED,
        UNANSWERED,
        INSPECTION,
        ERROR_LIMIT,
        UNCERTAIN,
        OUTSIDE_RANGE,
        REPEATS,
        *conditions.CHECKS,
    ),
    example=examples.meter_calibration,
)
