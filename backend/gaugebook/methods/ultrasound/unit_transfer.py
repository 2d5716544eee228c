"""A rig against a primary standard, by a transducer that was measured on both."""

import math
from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.method import Method
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import error_form, examples, run
from gaugebook.methods.ultrasound.certified_transducer import (
    AS_TRANSDUCER,
    NOT_COVERED,
    CertifiedTransducer,
    certified_power,
)
from gaugebook.methods.ultrasound.conditions import EQUIPMENT
from gaugebook.methods.ultrasound.equipment import RIG, percent
from gaugebook.methods.ultrasound.run import Run, in_percent
from gaugebook.methods.ultrasound.run_inputs import CheckedRig, RunInputs
from gaugebook.methods.ultrasound.statements import (
    DEVIATION,
    FREQUENCY,
    BalanceErrors,
    UnitTransfer,
    megahertz,
)
from gaugebook.metrology.uncertain import Uncertain

DISAGREES = Check(
    "transfer-deviation",
    "warn",
    "The rig differs from the primary standard by more than U",
    "Find the cause before it serves.",
    departure=True,
)

_primary = partial(percent, section=Section(15, "Errors at the primary standard", observed=True), at_most=50)
_COLUMNS = {
    "frequency": FREQUENCY,
    "reference_power": Measurand(label="By the primary standard", symbol="P_ref", unit="W"),
    "power": Measurand(label="On this rig", symbol="P", unit="W"),
    "deviation": DEVIATION,
}


class TransferInputs(RunInputs):
    item: Annotated[
        CheckedRig,
        About("Force balance", section=EQUIPMENT),
        FromRegister(role="item", kinds=(RIG.id,), supplements=(BalanceErrors.kind_name(),), with_parts=True),
    ]
    transducer: Annotated[
        CertifiedTransducer, About("Transducer from the primary standard", section=EQUIPMENT), AS_TRANSDUCER
    ]
    primary_power_scatter: Annotated[float, _primary("S of the power")]
    primary_voltage_scatter: Annotated[float, _primary("S of the voltage")]
    primary_power_bound: Annotated[float, _primary("Θ of the power")]
    primary_voltage_bound: Annotated[float, _primary("Θ of the voltage")]


def model(inputs: TransferInputs, sources: Sources, report: Report) -> None:
    measured = Run(inputs, inputs.transducer, inputs.item, sources, report)
    rows: dict[int, dict[str, Uncertain]] = {}
    errors: dict[int, dict[str, Text]] = {}
    # The power goes with the square of each voltage.
    bound = error_form.BOUND_FACTORS[0.99] * math.hypot(
        inputs.primary_power_bound, 2 * inputs.primary_voltage_bound, 2 * inputs.voltmeter.error_limit
    )
    for index, level in enumerate(measured.levels):
        voltage = level.voltage * measured.voltmeter
        certified = certified_power([inputs.transducer], level.frequency, voltage, sources, report)
        if certified is None:
            continue
        deviation = level.power / certified - 1
        rows[index] = {
            "frequency": Uncertain(level.frequency),
            "reference_power": certified,
            "power": level.power,
            "deviation": deviation,
        }
        scatter = math.hypot(
            inputs.primary_power_scatter,
            level.errors.scatter,
            2 * inputs.primary_voltage_scatter,
            200 * level.voltage_scatter,
        )
        errors[index] = {
            "Frequency": megahertz(level.frequency),
            "S": in_percent(scatter),
            "Θ": in_percent(bound),
        }
        if abs(deviation.value) > 2 * deviation.u:
            report.flag(DISAGREES, f"at {megahertz(level.frequency)}")
    report.table("levels", "Deviations", rows, _COLUMNS, printed=list(_COLUMNS), certified=["deviation"])
    report.listing("transfer", "Error characteristics of the transfer", errors, note=error_form.NOTE)
    measured.report()
    if rows:
        report.offer(
            "item",
            UnitTransfer,
            points=[
                {
                    "frequency": row["frequency"].value,
                    "power": row["power"].value,
                    "deviation": row["deviation"],
                }
                for row in rows.values()
            ],
        )


METHOD = Method(
    id="unit-transfer",
    version=1,
    title="Transfer of the watt from a primary standard",
    summary="The rig's deviation, by a transducer that the primary standard has calibrated.",
    standard="IEC 61161",
    document="Measurement protocol",
    inputs=TransferInputs,
    model=model,
    checks=(NOT_COVERED, *run.CHECKS, DISAGREES),
    example=examples.unit_transfer,
)
