"""A control chart of single values."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Fact, Measurand, Plot, Series
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.metrology.control import SIGNALS, Baseline

SIGNAL = Check(
    "chart-signal", "warn", "The series is out of control", "Find the cause before more results are reported."
)
_LIMITS = {"lower_action": -3, "lower_warning": -2, "upper_warning": 2, "upper_action": 3}


class Value(Form):
    value: Annotated[float, About("Value", convertible=False)]


class ChartInputs(Form):
    centre: Annotated[float, About("Centre line")]
    standard_deviation: Annotated[float, About("Standard deviation", symbol="s", at_least=1e-30)]
    unit: Annotated[str, About("Unit", longest=40)] = ""
    points: Annotated[
        list[Value], Field(max_length=2000), About("Values", section=Section(20, "Values"))
    ] = []


def chart_plot(baseline: Baseline, values: Sequence[float], signals: Sequence[str | None], unit: str) -> Plot:
    numbers, ends = [float(each + 1) for each in range(len(values))], [0.5, len(values) + 0.5]
    flagged = [index for index, signal in enumerate(signals) if signal]
    series = [
        Series(label="Checks", x=numbers, y=list(values), U=[0.0] * len(values)),
        Series(
            label="Signal",
            x=[numbers[each] for each in flagged],
            y=[values[each] for each in flagged],
            U=[0.0] * len(flagged),
        ),
        *(
            Series(
                label="Centre, 2 s and 3 s" * (each == 0), x=ends, y=[baseline.limit(each)] * 2, is_limit=True
            )
            for each in (0, *_LIMITS.values())
        ),
    ]
    return Plot(
        x=Measurand(label="Number of the check", symbol="n"),
        y=Measurand(label="Value", symbol="x", unit=unit),
        series=[each for each in series if each.x],
    )


def model(inputs: ChartInputs, _: Sources, report: Report) -> None:
    baseline = Baseline(inputs.centre, inputs.standard_deviation)
    values = [each.value for each in inputs.points]
    for name, multiple in _LIMITS.items():
        report.figure(
            name, f"{name.replace('_', ' ').capitalize()} limit", baseline.limit(multiple), inputs.unit, 12
        )
    signals = baseline.signals(values)
    rows: dict[int, dict[str, Text]] = {}
    for index, signal in enumerate(signals):
        if signal:
            report.flag(SIGNAL, f"at no. {index + 1}")
            rows[index] = {
                "Value": Fact(value=values[index], unit=inputs.unit),
                "Signal": Fact(text=SIGNALS[signal], code=signal),
            }
    report.listing("signals", "Signals", rows)
    report.plots.append(chart_plot(baseline, values, signals, inputs.unit))


def example() -> dict[str, Any]:
    values = (0.118, 0.131, 0.109, 0.124, 0.112, 0.127, 0.135, 0.116)
    return {
        "centre": 0.12,
        "standard_deviation": 0.01,
        "unit": "mg",
        "points": [{"value": each} for each in values],
    }


METHOD = Method(
    id="control-chart",
    version=1,
    title="Control chart",
    summary="Warning and action limits, and the usual run rules.",
    kind="calculator",
    inputs=ChartInputs,
    model=model,
    checks=(SIGNAL,),
    example=example,
)
