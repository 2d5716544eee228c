"""The table of a comparison's points, with which reference and gas served where."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial

from gaugebook.methods.evaluation import Cell, Fact, Measurand, Series
from gaugebook.methods.report import Report, Text
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum.comparison import MeasuredPoint, PointInputs
from gaugebook.methods.vacuum.comparison_inputs import ComparisonInputs
from gaugebook.methods.vacuum.gases import GAS_NAMES
from gaugebook.methods.vacuum.measurands import LIKE_THE_INDICATION, MEASURANDS
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import convert


def report_points(
    inputs: ComparisonInputs,
    points: Sequence[MeasuredPoint[PointInputs]],
    rows: Mapping[int, Mapping[str, Uncertain]],
    printed: Sequence[str],
    report: Report,
    *,
    measurands: Mapping[str, Measurand] = MEASURANDS,
    title: str = "Points",
    lines: Sequence[Series] = (),
    logarithmic: bool = True,
    certifies: bool = True,
) -> None:
    """The last of `printed` is plotted, and printed with its U."""
    texts: dict[int, dict[str, Text]] = {
        point.index: {"Gas": GAS_NAMES[point.gas], "Reference": str(point.reference_number)}
        for point in points
    }
    distinct: dict[str, set[object]] = {
        "Gas": {point.gas for point in points},
        "Reference": {point.reference.asset_number or point.reference_number for point in points},
    }
    headings = [heading for heading, found in distinct.items() if len(found) > 1]
    certified = printed[-1:] if certifies else []
    report.table(
        "points",
        title,
        rows,
        measurands,
        printed=[*headings, *printed],
        certified=certified,
        rounded_like=LIKE_THE_INDICATION,
        texts=texts if headings else None,
    )
    report.plot(
        "calibration_pressure",
        printed[-1],
        logarithmic_x=logarithmic,
        lines=lines,
        series_by=next(iter(headings), ""),
    )
    if inputs.further_references:
        _report_references(points, report)
    if unit := inputs.customer_unit:
        keys = [
            key
            for key in printed
            if key in ("calibration_pressure", "indication", "error") and measurands[key].unit == "Pa"
        ]
        converted = {
            index: {measurands[key].label: partial(_in_unit, f"points.{index}.{key}", unit) for key in keys}
            for index in rows
        }
        report.listing(
            "customer_unit", f"The pressures in {unit}", converted, note="Each with its expanded uncertainty."
        )


def _in_unit(name: str, unit: str, cells: Mapping[str, Cell]) -> Fact:
    return Fact(
        value=convert(cells[name].value, "Pa", unit),
        U=convert(cells[name].U, "Pa", unit),
        k=cells[name].k,
        unit=unit,
        digits=7,
    )


def _report_references(points: Sequence[MeasuredPoint[PointInputs]], report: Report) -> None:
    served = defaultdict(list)
    for point in points:
        served[point.reference_number - 1].append(point)
    rows: dict[int, dict[str, Text]] = {}
    for index, own in sorted(served.items()):
        pressures = [point.calibration_pressure.value for point in own]
        rows[index] = {
            "Reference": own[0].reference.asset_number or own[0].reference.title,
            "Gas": GAS_NAMES[own[0].gas],
            "Served at": " to ".join(map(checks.pascal, dict.fromkeys((min(pressures), max(pressures))))),
        }
    report.listing("references", "Which reference served where", rows)
