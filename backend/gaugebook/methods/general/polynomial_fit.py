"""A polynomial through measured points, with the covariance of its coefficients (JCGM 100 H.3)."""

from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import Field
from scipy.special import chdtrc

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Measurand, Plot, Series
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources

POOR_FIT = Check(
    "fit-inconsistent",
    "warn",
    "The points scatter about the curve more than their uncertainties allow, at the 5 % level",
    "Raise the degree, or review the uncertainties.",
)
EXTRAPOLATED = Check(
    "fit-extrapolated", "warn", "The prediction lies outside the points", "The curve may not hold there."
)

_fit = partial(About, section=Section(10, "Fit"))


class FitPoint(Point):
    x: Annotated[float, About("Abscissa", symbol="x", convertible=False)]
    y: Annotated[Quantity, About("Ordinate", symbol="y", convertible=False)]


class FitInputs(MethodInputs):
    degree: Annotated[int, _fit("Degree", at_least=0, at_most=8, help="1 if empty: a straight line.")] = 1
    origin: Annotated[float, _fit("Origin of x", help="The powers are of x less this.")] = 0.0
    predict_at: Annotated[float | None, _fit("Value of the curve at")] = None
    weighted: Annotated[
        bool,
        _fit(
            "Weight each point by its uncertainty",
            help="Otherwise the scatter about the curve gives the uncertainty.",
        ),
    ] = False
    points: Annotated[
        list[FitPoint], Field(min_length=1, max_length=1000), About("Points", section=Section(20, "Points"))
    ]


def model(inputs: FitInputs, sources: Sources, report: Report) -> None:
    points = included(inputs.points).values()
    x, y = [point.x for point in points], [sources.take(point.y) for point in points]
    for point, number in zip(points, y, strict=True):
        if inputs.weighted and number.u == 0:
            raise InvalidInputError.at(sources.path_of(point.y), "needs its uncertainty in a weighted fit")
    with as_invalid_input("points"), np.errstate(all="ignore"):
        fit = sources.polynomial(
            "fit", [each - inputs.origin for each in x], y, inputs.degree, weighted=inputs.weighted
        )

    names = [f"b{power}" for power in range(inputs.degree + 1)]
    for power, (name, coefficient) in enumerate(zip(names, fit.coefficients, strict=True)):
        report.result(
            name, Measurand(label=f"Coefficient of power {power}", symbol=f"b_{power}"), coefficient
        )
    report.correlate_all(names)
    if inputs.predict_at is not None:
        report.result(
            "prediction",
            Measurand(label="Value of the curve", symbol="y"),
            fit.at(inputs.predict_at - inputs.origin),
        )
        if not min(x) <= inputs.predict_at <= max(x):
            report.flag(EXTRAPOLATED)
    report.figure(
        "residual_standard_deviation", "Residual standard deviation", fit.residual_standard_deviation
    )
    report.figure("dof", "Degrees of freedom", fit.dof, digits=12)
    if fit.chi_squared is not None:
        report.figure("chi_squared", "χ²", fit.chi_squared)
        if fit.dof and chdtrc(fit.dof, fit.chi_squared) < 0.05:
            report.flag(POOR_FIT)

    along = np.linspace(min(x), max(x), 60)
    curve = np.polynomial.polynomial.polyval(along - inputs.origin, [each.value for each in fit.coefficients])
    series = [
        Series(label="Points", x=x, y=[each.value for each in y], U=[2 * each.u for each in y]),
        Series(label="Fit", x=along.tolist(), y=curve.tolist()),
    ]
    report.plots.append(
        Plot(x=Measurand(label="x", symbol="x"), y=Measurand(label="y", symbol="y"), series=series)
    )


def example() -> dict[str, Any]:
    """JCGM 100 H.3: the corrections of a thermometer."""
    readings = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    corrections = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
    return {
        "origin": 20,
        "predict_at": 25,
        "points": [{"x": x, "y": y} for x, y in zip(readings, corrections, strict=True)],
    }


METHOD = Method(
    id="polynomial-fit",
    version=1,
    title="Polynomial fit",
    summary="A weighted or unweighted least-squares curve, with the correlations of its coefficients.",
    standard="JCGM 100, H.3",
    kind="calculator",
    inputs=FitInputs,
    model=model,
    checks=(POOR_FIT, EXTRAPOLATED),
    example=example,
)
