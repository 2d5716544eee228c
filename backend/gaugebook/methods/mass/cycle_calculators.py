"""Calculators that reduce a comparator's readings, and go no further."""

from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact, Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.mass.cycles import CYCLES, Rows, by_comparison, circular_fit, differences
from gaugebook.methods.mass.inputs import READINGS, Cycles
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources


class CyclesInputs(Form):
    cycle: Annotated[
        str, About("Cycle", choices={name: CYCLES[name] for name in CYCLES if name != "circular"})
    ] = "ABBA"
    cycles: Annotated[Cycles, About("Cycles", section=READINGS)]


class CircleInputs(MethodInputs):
    drift_order: Annotated[int, About("Order of the drift", at_least=0, at_most=3, help="1 if empty.")] = 1
    cycles: Annotated[Cycles, About("Rounds", section=READINGS, help="Each row holds every load in turn.")]


def _only_comparison(inputs: CyclesInputs | CircleInputs) -> tuple[Rows, int]:
    """Its rows, and how many readings the first has."""
    groups = by_comparison(inputs.cycles, "cycles")
    if len(groups) != 1:
        raise InvalidInputError.at("cycles", "needs the readings of exactly one comparison")
    [rows] = groups.values()
    readings = rows[0][1].readings
    return rows, len(readings.readings) if readings else 0


def reduce_cycles(inputs: CyclesInputs, _: Sources, report: Report) -> None:
    rows, count = _only_comparison(inputs)
    found = differences(rows, inputs.cycle, min(5, max(1, count - 2)) if inputs.cycle == "AB1..BnA" else 1)
    for number, difference in enumerate(found, start=1):
        suffix, of = (f"_{number}", f" of B{number}") if len(found) > 1 else ("", "")
        report.figure(f"mean{suffix}", f"Mean difference{of}", difference.mean, "mg", digits=7)
        if difference.standard_deviation is not None:
            report.figure(
                f"standard_deviation{suffix}",
                f"Standard deviation of a cycle{of}",
                difference.standard_deviation,
                "mg",
                digits=2,
            )
            report.figure(
                f"u{suffix}",
                f"Standard uncertainty of the mean{of}",
                difference.standard_deviation / difference.count**0.5,
                "mg",
                digits=2,
            )
    rows_listed = {
        index: {
            f"B{number} less A / mg": Fact(value=round(each, 9)) for number, each in enumerate(cycle, start=1)
        }
        for index, cycle in enumerate(zip(*(difference.each for difference in found), strict=True))
    }
    report.listing("differences", "Differences", rows_listed)


def reduce_circle(inputs: CircleInputs, sources: Sources, report: Report) -> None:
    rows, loads = _only_comparison(inputs)
    if not 2 <= loads <= 20:
        raise InvalidInputError.at("cycles", "needs from 2 to 20 loads in each round")
    fit = circular_fit(rows, loads, inputs.drift_order, sources)
    for first in range(loads):
        second = (first + 1) % loads
        measurand = Measurand(
            label=f"Load {first + 1} less load {second + 1}", symbol=f"d_{first + 1}", unit="mg"
        )
        report.result(
            f"difference_{first + 1}", measurand, fit.coefficients[first] - fit.coefficients[second]
        )
    report.correlate_all(list(report.measured))
    report.figure(
        "residual_standard_deviation",
        "Standard deviation about the fit",
        fit.residual_standard_deviation,
        "mg",
    )


def _rows(*readings: tuple[float, ...]) -> list[dict[str, dict[str, list[float]]]]:
    return [{"readings": {"observations": list(each)}} for each in readings]


METHOD = (
    Method(
        id="mass-weighing-cycles",
        version=1,
        kind="calculator",
        title="Weighing cycles",
        summary="The drift-free difference from ABBA, ABA or AB1…BnA readings.",
        standard="OIML R 111-1:2004, annex C",
        inputs=CyclesInputs,
        model=reduce_cycles,
        example=lambda: {
            "cycles": _rows((0.0, 1.24, 1.26, 0.02), (0.03, 1.29, 1.28, 0.04), (0.05, 1.28, 1.31, 0.08))
        },
    ),
    Method(
        id="mass-circular-weighing",
        version=1,
        kind="calculator",
        title="Circular weighing",
        summary="The differences of loads that are read in rotation, with their drift fitted.",
        inputs=CircleInputs,
        model=reduce_circle,
        example=lambda: {
            "cycles": _rows((0.0, 0.52, -0.29), (0.04, 0.55, -0.27), (0.06, 0.59, -0.22), (0.11, 0.61, -0.2))
        },
    ),
)
