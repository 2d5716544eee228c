"""Calculators that reduce readings: a trace, powers at several distances, and bounds of errors."""

import math
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Fact, Measurand, Plot, Series
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import examples
from gaugebook.methods.ultrasound.equipment import percent
from gaugebook.methods.ultrasound.error_form import BOUND_FACTORS, ErrorForm
from gaugebook.methods.ultrasound.run import extrapolate_distance
from gaugebook.methods.ultrasound.statements import POWER
from gaugebook.methods.ultrasound.traces import TraceSettings, reduce_trace, samples_of

ABOVE_THE_SUM = Check(
    "bound-above-sum",
    "warn",
    "Θ is larger than the plain sum of the bounds",
    "One term dominates, so the sum is the better bound.",
)


class TraceInputs(TraceSettings):
    upward: Annotated[bool, About("The beam points up, and lightens the target")] = False


def reduce(inputs: TraceInputs, _: Sources, report: Report) -> None:
    reduced, samples = reduce_trace(inputs, upward=inputs.upward), samples_of(inputs)
    report.figures["mass"] = Fact(
        label="Change of indication, with its u",
        value=abs(reduced.mass),
        U=reduced.u,
        k=1,
        unit="mg",
        digits=6,
    )
    report.figure("u", "Its standard uncertainty", reduced.u, "mg", digits=2)
    report.figure("noise", "Scatter about the fit", reduced.noise, "mg", digits=2)
    if reduced.baseline is None:
        report.listing(
            "steps",
            "Steps",
            {
                index: {"Step": Fact(value=step, unit="mg", decimals=3)}
                for index, step in enumerate(reduced.steps)
            },
        )
    else:
        report.figure("baseline", "Baseline at switch-on", reduced.baseline, "mg")
        report.figure("count", "Readings in the window", reduced.count, digits=9)
    fits = [
        Series(x=[time for time, _ in curve], y=[value for _, value in curve], is_limit=True)
        for curve in reduced.curves
    ]
    axes = Measurand(label="Time", symbol="t", unit="s"), Measurand(label="Indication", symbol="I", unit="mg")
    report.plots.append(
        Plot(
            x=axes[0],
            y=axes[1],
            series=[Series(x=samples.times.tolist(), y=samples.readings.tolist()), *fits],
        )
    )


class AtDistance(Form):
    distance: Annotated[float, About("Distance", symbol="z", unit="mm", at_least=0, at_most=1000)]
    power: Annotated[float, About("Power", symbol="P", unit="W", above=0)]


class DistanceInputs(MethodInputs):
    points: Annotated[
        list[AtDistance],
        Field(min_length=3, max_length=500),
        About("Powers, with no correction for attenuation"),
    ]


def extrapolate(inputs: DistanceInputs, sources: Sources, report: Report) -> None:
    power, attenuation = extrapolate_distance(
        [row.distance for row in inputs.points], [row.power for row in inputs.points], "points.0", sources
    )
    report.result(
        "power", POWER.model_copy(update={"label": "Power at zero distance", "symbol": "P_0"}), power
    )
    report.figure(
        "relative_uncertainty", "Relative standard uncertainty", 100 * power.u / power.value, "%", digits=2
    )
    report.figure("attenuation", "Effective attenuation", attenuation, "Np/m")


class Bound(Form):
    bound: Annotated[float, percent("Bound", symbol="Θ_i")]


class ErrorInputs(Form):
    scatter: Annotated[float, percent("Standard deviation of the mean, S")]
    count: Annotated[int, About("Observations", at_least=2, at_most=100_000, help="10 if empty.")] = 10
    probability: Annotated[
        str,
        About(
            "Probability", choices={"0.99": "0.99, for a standard", "0.95": "0.95, for a working standard"}
        ),
    ] = "0.99"
    systematic_bound: Annotated[float | None, percent("Θ, if it is already known")] = None
    bounds: Annotated[
        list[Bound],
        Field(max_length=100),
        About(
            "Or the bounds of the systematic errors",
            section=Section(20, "Bounds"),
            help="Each times its sensitivity.",
        ),
    ] = []


def characterise(inputs: ErrorInputs, _: Sources, report: Report) -> None:
    probability, known = float(inputs.probability), inputs.systematic_bound
    bounds = [known / BOUND_FACTORS[probability]] if known else [row.bound for row in inputs.bounds]
    if not any(bounds) or (known and inputs.bounds):
        raise InvalidInputError.at("bounds", "is required, or else Θ, but not both")
    form = ErrorForm(bounds, inputs.scatter, inputs.count, probability)
    figures = {
        "systematic_bound": ("Systematic bound Θ", form.systematic_bound),
        **({} if known else {"sum_of_bounds": ("Plain sum of the bounds", math.fsum(bounds))}),
        "total_bound": ("Total error bound Δ", form.total_bound),
        "type_b": ("Type B standard uncertainty, or S of Θ", form.systematic_deviation),
        "combined_uncertainty": ("Combined standard uncertainty, or total S", form.total_deviation),
        "expanded_uncertainty": ("Expanded uncertainty, k = 2", 2 * form.total_deviation),
    }
    for name, (label, value) in figures.items():
        report.figure(name, label, value, "%")
    if not known and form.systematic_bound > math.fsum(bounds):
        report.flag(ABOVE_THE_SUM)


METHOD = (
    Method(
        id="balance-trace",
        version=1,
        kind="calculator",
        title="Trace of a force balance",
        summary="The change of indication, by extrapolation to switch-on or from on and off steps.",
        inputs=TraceInputs,
        model=reduce,
        example=lambda: {"text": examples.trace(36.3, seed=1)},
    ),
    Method(
        id="distance-extrapolation",
        version=1,
        kind="calculator",
        title="Power at zero distance",
        summary="From powers at three or more distances, in place of a tabulated attenuation.",
        inputs=DistanceInputs,
        model=extrapolate,
        example=lambda: {
            "points": [
                {"distance": z, "power": p}
                for z, p in (
                    (10, 0.4712),
                    (14, 0.4571),
                    (18, 0.4448),
                    (22, 0.431),
                    (26, 0.4191),
                    (30, 0.4069),
                )
            ]
        },
    ),
    Method(
        id="error-characteristics",
        version=1,
        kind="calculator",
        title="Error characteristics S, Θ and Δ",
        summary="Accuracy in the form of GOST 8.381, and the uncertainty that corresponds to it.",
        inputs=ErrorInputs,
        model=characterise,
        checks=(ABOVE_THE_SUM,),
        example=lambda: {"scatter": 0.4, "bounds": [{"bound": each} for each in (0.3, 0.5, 1, 2)]},
    ),
)
