"""The balance as it is mounted in the rig, against calibrated weights."""

from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.mass import checks as mass_checks
from gaugebook.methods.mass.limits import DEFAULT_LIMITS, Limits
from gaugebook.methods.mass.weights import (
    AS_REFERENCE,
    Load,
    ReferenceWeight,
    certified_deviation,
    unknown_covariance,
)
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Readings
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import conditions, error_form, examples
from gaugebook.methods.ultrasound.conditions import EQUIPMENT, RoomInputs
from gaugebook.methods.ultrasound.equipment import RIG, RigProperties
from gaugebook.methods.ultrasound.statements import BALANCE_ERROR, LOAD, BalanceErrors
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain, total

FAILED = Check("balance-deviation", "reject", "The balance is off by more than its error limit")
RANGE = Check(
    "balance-range",
    "warn",
    "The loads do not reach from 10 mg to 500 mg",
    "Add the missing ones.",
    departure=True,
)

_COLUMNS = {
    "load": LOAD,
    "mean": Measurand(label="Mean reading", symbol="I", unit="mg"),
    "deviation": BALANCE_ERROR,
    "relative_deviation": Measurand(label="Relative deviation", symbol="e", percent=True),
}


class LoadPoint(Point):
    weight: Annotated[ReferenceWeight, About("Weight"), AS_REFERENCE]
    second_weight: Annotated[
        ReferenceWeight | None, About("Second weight", on_request=True), AS_REFERENCE
    ] = None
    readings: Annotated[
        Readings,
        About("Observations", symbol="I", unit="mg", above=0, series_length=3, budget_label="Reading"),
    ]


class BalanceInputs(MethodInputs, RoomInputs):
    item: Annotated[
        RigProperties, About("Force balance", section=EQUIPMENT), FromRegister(role="item", kinds=(RIG.id,))
    ]
    basis: Annotated[
        str,
        About(
            "The weights serve with their", choices={"conventional": "Conventional mass"}, section=EQUIPMENT
        ),
    ] = "conventional"
    mass_limits: Limits = DEFAULT_LIMITS
    points: Annotated[
        list[LoadPoint],
        Field(min_length=1, max_length=50),
        About(
            "Loads",
            section=Section(40, "Loads"),
            help="Certified weights from 10 mg to 500 mg. Each observation is the mean of 60 s of readings.",
        ),
    ]


def model(inputs: BalanceInputs, sources: Sources, report: Report) -> None:
    rig = inputs.item
    rows: dict[int, dict[str, Uncertain]] = {}
    texts: dict[int, dict[str, Text]] = {}
    for index, point in included(inputs.points).items():
        readings = point.readings.readings
        if not 2 <= len(readings) <= error_form.MOST_BY_RANGE:
            raise InvalidInputError.at(
                f"points.{index}.readings", f"needs from 2 to {error_form.MOST_BY_RANGE} observations"
            )
        stack = [
            Load(f"points.{index}.{name}", weight, sources)
            for name in ("weight", "second_weight")
            if (weight := getattr(point, name))
        ]
        masses = [
            each.nominal
            + certified_deviation(each, (inputs.basis, "air"), inputs.mass_limits, sources, report)
            for each in stack
        ]
        load = total(masses) + unknown_covariance(stack, sources)
        mean = sources.read(point.readings, rig.scale_interval)
        rows[index] = {
            "load": load,
            "mean": mean,
            "deviation": mean - load,
            "relative_deviation": mean / load - 1,
        }
        texts[index] = {
            "S by the range": Fact(
                value=100 * error_form.deviation_of_mean_by_range(readings) / mean.value, unit="%", decimals=3
            )
        }
        if abs(mean.value - load.value) > rig.balance_error_limit + 1e-9:
            report.flag(
                FAILED,
                f"by {write_plain(mean.value - load.value, 'mg', 2)} at {write_plain(load.value, 'mg', 3)}",
            )
    if not rows:
        raise InvalidInputError.at("points", "needs at least one load that is not excluded")
    loads = [row["load"].value for row in rows.values()]
    if min(loads) > 11 or max(loads) < 490:
        report.flag(RANGE)
    report.table(
        "points",
        "Loads",
        rows,
        _COLUMNS,
        printed=[*_COLUMNS, "S by the range"],
        certified=["deviation"],
        rounded_like={"load": "deviation", "mean": "deviation"},
        texts=texts,
    )
    report.plot("load", "deviation", logarithmic_x=True)
    report.offer(
        "item",
        BalanceErrors,
        points=[{"load": row["load"].value, "deviation": row["deviation"]} for row in rows.values()],
    )
    limit = write_plain(rig.balance_error_limit, "mg")
    report.conclusion = f"At every load the balance is within its error limit of {limit}."
    conditions.check_conditions(inputs, report)


METHOD = Method(
    id="force-balance-check",
    version=1,
    title="Check of a force balance",
    summary="The balance as mounted, against weights from 10 mg to 500 mg.",
    document="Test protocol",
    inputs=BalanceInputs,
    model=model,
    checks=(mass_checks.DRIFT_UNKNOWN, mass_checks.LEAVES_CLASS, FAILED, RANGE, *conditions.CHECKS),
    example=examples.balance_check,
)
