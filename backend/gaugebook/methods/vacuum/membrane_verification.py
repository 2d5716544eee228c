"""The verification of a compensation membrane gauge under MI 111-76."""

import statistics
from collections.abc import Mapping
from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, Section
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Readings
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import mi_rules, verification_examples
from gaugebook.methods.vacuum.membrane import COEFFICIENT, MEMBRANE, MembraneCoefficient, MembraneProperties
from gaugebook.methods.vacuum.mi_rules import ROWS, Verification, VerificationInputs, operation
from gaugebook.methods.vacuum.reference_inputs import ReferenceReadings
from gaugebook.methods.vacuum.sections import EQUIPMENT, item_slot
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import convert

VACUUM = Check(
    "membrane-vacuum",
    "block",
    "The null indicator was tested above 0.6 mPa",
    "Pump both chambers down further.",
)
SERIES = Check(
    "membrane-series",
    "block",
    "An operation needs at least 20 readings, all within its range",
    "Measure more, or exclude the others.",
)
SENSITIVITY = Check(
    "membrane-sensitivity", "reject", "10 V deflect the null indicator by less than 10 % of its scale"
)
ZERO_DRIFT = Check(
    "membrane-zero-drift", "reject", "The zero drifts by more than 30 % of the scale in an hour"
)
NO_EXPANSION = Check(
    "membrane-expansion",
    "block",
    "The pressure did not fall to half or less in the expansions",
    "Check that the two columns are not swapped.",
)
LINEARITY = Check("membrane-linearity", "reject", "An expansion ratio differs from the mean by more than 5 %")

_null = partial(About, section=Section(31, "Null indicator", observed=True), at_least=0)
_voltage = partial(About, unit="V", above=0)


class VoltageReading(ReferenceReadings):
    voltage: Annotated[Readings, _voltage("Compensation voltage", symbol="U")]


class ExpansionStep(Point):
    before: Annotated[Readings, _voltage("Voltage before", symbol="U_1")]
    after: Annotated[Readings, _voltage("Voltage after", symbol="U_2")]


class MembraneInputs(VerificationInputs):
    item: Annotated[MembraneProperties, About("Gauge to verify", section=EQUIPMENT), item_slot(MEMBRANE.id)]
    test_pressure: Annotated[float | None, _null("Pressure in both chambers", unit="Pa")] = None
    deflection: Annotated[
        float | None, _null("Deflection by 10 V", unit="%", convertible=False, help="Of the scale.")
    ] = None
    zero_drift: Annotated[
        float | None, _null("Drift of the zero in an hour", unit="%", convertible=False, help="Of the scale.")
    ] = None
    coefficient: Annotated[
        list[VoltageReading], ROWS, operation(32, "Coefficient", "20 readings from 13 Pa to 27 Pa.")
    ] = []
    linearity: Annotated[
        list[ExpansionStep],
        ROWS,
        operation(33, "Linearity", "Expand into five times the volume, in half decades down the range."),
    ] = []
    points: Annotated[
        list[VoltageReading], ROWS, operation(34, "Comparison", "20 readings from 13 Pa to 65 Pa.")
    ] = []


def model(inputs: MembraneInputs, sources: Sources, report: Report) -> None:
    verification = Verification(inputs, 6.0, inputs.item.built_in_instrument, sources, report)
    perform = verification.operations.perform
    needs = {name: getattr(inputs, name) for name in ("test_pressure", "deflection", "zero_drift")}
    perform("Null indicator", partial(_check_null_indicator, inputs, report), needs)
    coefficient = perform(
        "Coefficient",
        partial(_coefficient, inputs, verification, sources, report),
        {"coefficient": included(inputs.coefficient)},
    )
    perform("Linearity", partial(_check_linearity, inputs, report), {"linearity": included(inputs.linearity)})

    def compare() -> None:
        assert coefficient
        pressures = verification.pressures("points", inputs.points)
        _check_series("the comparison", pressures, 65, report)
        verification.compare(
            {index: inputs.points[index].voltage.estimate ** 2 / coefficient.value for index in pressures},
            pressures,
        )

    perform("Comparison", compare, {"points": included(inputs.points), "coefficient": coefficient})
    report.offer("item", MembraneCoefficient, coefficient=coefficient, error_bound=verification.bound)
    verification.finish("a reference membrane gauge")


def _check_null_indicator(inputs: MembraneInputs, report: Report) -> None:
    if (inputs.test_pressure or 0) > 6e-4 * (1 + 1e-9):
        report.flag(VACUUM)
    if (deflection := inputs.deflection or 0) < 10:
        report.flag(SENSITIVITY, write_plain(deflection, "%"))
    if (drift := inputs.zero_drift or 0) > 30:
        report.flag(ZERO_DRIFT, write_plain(drift, "%"))


def _check_series(name: str, pressures: Mapping[int, float], highest: float, report: Report) -> None:
    if len(pressures) < mi_rules.FEWEST_READINGS or not all(
        13 <= each <= highest for each in pressures.values()
    ):
        report.flag(SERIES, f"{name}, from 13 Pa to {write_plain(highest, 'Pa')}")


def _coefficient(
    inputs: MembraneInputs, verification: Verification, sources: Sources, report: Report
) -> Uncertain:
    pressures = verification.pressures("coefficient", inputs.coefficient)
    _check_series("the coefficient", pressures, 27, report)
    ratios = [
        inputs.coefficient[index].voltage.estimate ** 2 / pressure for index, pressure in pressures.items()
    ]
    voltmeter = 1 + sources.rectangular("voltmeter", "Voltmeter", inputs.item.voltmeter_error_limit / 100)
    coefficient = (
        sources.mean_of("coefficient", "Scatter of the readings", ratios, "V²/Pa")
        * voltmeter**2
        / verification.reference_error
    )
    report.result("coefficient", COEFFICIENT, coefficient)
    report.result(
        "coefficient_per_mmhg",
        COEFFICIENT.model_copy(update={"unit": "V²/mmHg"}),
        coefficient * convert(1, "mmHg", "Pa"),
    )
    return coefficient


def _check_linearity(inputs: MembraneInputs, report: Report) -> None:
    ratios = [
        (step.before.estimate / step.after.estimate) ** 2 for step in included(inputs.linearity).values()
    ]
    if len(ratios) < 2:
        raise InvalidInputError.at("linearity", "needs at least two expansions")
    average = statistics.mean(ratios)
    largest = max(abs(ratio / average - 1) for ratio in ratios)
    report.figure("expansion_ratio", "Mean ratio of the expansions", average)
    report.figure("nonlinearity", "Largest deviation from it", 100 * largest, "%", digits=2)
    if average < 2:
        report.flag(NO_EXPANSION)
    if largest > 0.05 + 1e-12:
        report.flag(LINEARITY, write_plain(100 * largest, "%", 2))


METHOD = Method(
    id="membrane-gauge-verification",
    version=1,
    title="Verification of a membrane gauge",
    summary="Null indicator, coefficient and linearity, and the error bound against its limit.",
    standard=mi_rules.STANDARD,
    document=mi_rules.DOCUMENT,
    is_verification=True,
    inputs=MembraneInputs,
    model=model,
    checks=(VACUUM, NO_EXPANSION, SERIES, SENSITIVITY, ZERO_DRIFT, LINEARITY, *mi_rules.CHECKS),
    example=verification_examples.membrane,
)
