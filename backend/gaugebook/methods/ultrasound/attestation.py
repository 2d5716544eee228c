"""The attestation of a rig as a measurement standard. It draws on the rig's other results."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import conditions, examples
from gaugebook.methods.ultrasound.certified_transducer import TransducerRow
from gaugebook.methods.ultrasound.conditions import EQUIPMENT, RoomInputs
from gaugebook.methods.ultrasound.equipment import RIG
from gaugebook.methods.ultrasound.run import in_percent
from gaugebook.methods.ultrasound.run_inputs import CheckedRig
from gaugebook.methods.ultrasound.statements import BalanceErrors, MeasuredLevel, megahertz
from gaugebook.methods.verification import UNANSWERED, Answer, Operations, question
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.rounding import round_uncertainty

STEP = Check("attestation-step", "reject", "The standard failed a step of its attestation")
ACCURACY = Check("attestation-accuracy", "reject", "The standard is outside its documented limits")
FEW = Check(
    "attestation-observations",
    "block",
    "A level has fewer than ten observations",
    "Calibrate that transducer again.",
)

_CHARACTERISTICS = {
    "S": ("scatter", "scatter_limit"),
    "Θ": ("systematic_bound", "bound_limit"),
    "U (k = 2)": ("expanded_uncertainty", "uncertainty_limit"),
}


class Documents(Form):
    agree: Annotated[Answer, question("The documents agree with the specification")] = None


class Inspection(Form):
    complete: Annotated[Answer, question("It is complete and undamaged")] = None
    marked: Annotated[Answer, question("Its markings and controls are in order")] = None
    safe: Annotated[Answer, question("Its wiring, fuses and earthing are in order")] = None


class FunctionTest(Form):
    works: Annotated[Answer, question("Every instrument works")] = None


class TransducerTests(Form):
    swept: Annotated[Answer, question("The loss by detuning of each transducer was checked by a sweep")] = (
        None
    )
    stable: Annotated[Answer, question("The transducers were stable over the past year", optional=True)] = (
        None
    )


_steps = partial(About, section=Section(20, "Steps"))


class AttestationInputs(RoomInputs):
    item: Annotated[
        CheckedRig,
        About("Force balance", section=EQUIPMENT),
        FromRegister(role="item", kinds=(RIG.id,), supplements=(BalanceErrors.kind_name(),), with_parts=True),
    ]
    transducers: Annotated[
        list[TransducerRow],
        Field(max_length=20),
        About("Its transducers", section=EQUIPMENT, help="Each with its last calibration on this rig."),
    ] = []
    documents: Annotated[Documents, _steps("Documents")] = Documents()
    inspection: Annotated[Inspection, _steps("Inspection")] = Inspection()
    function_test: Annotated[FunctionTest, _steps("Function test")] = FunctionTest()
    transducer_tests: Annotated[TransducerTests, _steps("Transducers")] = TransducerTests()


def model(inputs: AttestationInputs, _: Sources, report: Report) -> None:
    operations = Operations(report)
    for title, checklist in (
        ("Documents", inputs.documents),
        ("Inspection", inputs.inspection),
        ("Function test", inputs.function_test),
    ):
        operations.go_through(title, checklist, STEP)
    operations.perform("Balance, against weights", partial(_check_balance, inputs.item, report))
    operations.go_through("Transducers", inputs.transducer_tests, STEP)
    levels = operations.perform(
        "Whole channel", partial(_levels, inputs, report), {"transducers": inputs.transducers}
    )
    operations.perform("Accuracy", lambda: _judge(inputs.item, levels or [], report), {"transducers": levels})
    conditions.check_conditions(inputs, report)
    spans = [
        " to ".join(write_plain(end, unit, 3) for end in dict.fromkeys((min(values), max(values))))
        for name, unit in (("frequency", "MHz"), ("power", "W"))
        if (values := [getattr(level, name) for level in levels or []])
    ]
    operations.finish(f"The standard is found fit for use, at {' and '.join(spans)}.")


def _check_balance(rig: CheckedRig, report: Report) -> None:
    largest = max(abs(row.deviation.estimate) for row in rig.points)
    report.figure("balance_deviation", "Largest deviation of the balance", largest, "mg", digits=2)
    if largest > rig.balance_error_limit + 1e-9:
        report.flag(ACCURACY, f"the balance is off by {write_plain(largest, 'mg', 2)}")


def _shown(field: str, value: float) -> Fact:
    if field != "expanded_uncertainty":
        return in_percent(value)
    rounded = round_uncertainty(value, "up")
    return Fact(value=float(rounded), unit="%", decimals=1 - rounded.adjusted())


def _levels(inputs: AttestationInputs, report: Report) -> list[MeasuredLevel]:
    rows: dict[int, dict[str, Text]] = {}
    for index, row in enumerate(inputs.transducers):
        transducer = row.transducer
        if not transducer.levels or transducer.force_balance_id != inputs.item.register_id:
            raise InvalidInputError.at(
                f"transducers.{index}.transducer", "must have been calibrated last on this rig"
            )
        for level in transducer.levels:
            name = transducer.asset_number or str(index + 1)
            figures = {
                heading: _shown(field, getattr(level, field))
                for heading, (field, _) in _CHARACTERISTICS.items()
            }
            rows[len(rows)] = {
                "Transducer": name,
                "Frequency": megahertz(level.frequency),
                "Power": write_plain(level.power, "W", 3),
                "n": str(level.count),
                **figures,
            }
            if level.count < 10:
                report.flag(FEW, f"{name} at {megahertz(level.frequency)}")
    report.listing(
        "levels",
        "Each frequency and power",
        rows,
        note="The budgets are in the transducers' certificates.",
        annex=True,
    )
    return [level for row in inputs.transducers for level in row.transducer.levels]


def _judge(rig: CheckedRig, levels: list[MeasuredLevel], report: Report) -> None:
    rows: dict[int, dict[str, Text]] = {}
    for heading, (field, limit_field) in _CHARACTERISTICS.items():
        values, limit = [getattr(level, field) for level in levels], getattr(rig, limit_field)
        if limit is None:
            raise InvalidInputError.at("item", f"needs its documented limit of {heading} in the register")
        conforms = max(values) <= limit
        rows[len(rows)] = {
            "Characteristic": heading,
            "Lowest": _shown(field, min(values)),
            "Highest": _shown(field, max(values)),
            "Limit": write_plain(limit, "%"),
            "Verdict": Fact(
                text="Conforms" if conforms else "Does not conform", code="pass" if conforms else "fail"
            ),
        }
        if not conforms:
            report.flag(ACCURACY, f"{heading} reaches {write_plain(max(values), '%', 3)}")
    report.listing(
        "accuracy",
        "Accuracy",
        rows,
        note=(
            "S and Θ, for a probability of 99 %, are error characteristics"
            " after GOST 8.381. U is an uncertainty."
        ),
    )


METHOD = Method(
    id="standard-attestation",
    version=1,
    title="Attestation of an ultrasonic power standard",
    summary=(
        "The ordered steps, with S, Θ and U from the last check of the"
        " balance and the transducers' calibrations."
    ),
    document="Attestation protocol",
    is_verification=True,
    inputs=AttestationInputs,
    model=model,
    checks=(FEW, UNANSWERED, STEP, ACCURACY, *conditions.CHECKS),
    example=examples.attestation,
)
