"""When a drifting standard will reach its tolerance, and the interval that follows from that."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Measurand, Plot, Series
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.coverage import coverage_factor
from gaugebook.metrology.uncertain import Array

NO_ROOM = Check(
    "drift-no-room",
    "warn",
    "The prediction band already reaches the acceptance limit",
    "Calibrate more often, or adjust it.",
)
FEWEST_POINTS = 3
_YEARS_AHEAD = 30


class DatedValue(Form):
    year: Annotated[float, About("Year", symbol="t", at_least=-1e4, at_most=1e4, convertible=False)]
    value: Annotated[float, About("Value", convertible=False)]


class DriftInputs(Form):
    lower: Annotated[float | None, About("Lower tolerance limit")] = None
    upper: Annotated[float | None, About("Upper tolerance limit")] = None
    expanded_uncertainty: Annotated[
        float,
        About("Expanded uncertainty", symbol="U", at_least=0, help="Of a calibration. It is the guard band."),
    ]
    unit: Annotated[str, About("Unit", longest=40)] = ""
    points: Annotated[
        list[DatedValue],
        Field(max_length=1000),
        About("Since the last adjustment", section=Section(20, "Values")),
    ]

    @model_validator(mode="after")
    def _can_be_fitted(self) -> Self:
        if len({round(each.year, 4) for each in self.points}) < FEWEST_POINTS:
            raise InvalidInputError.at("points", "needs at least three values, at different times")
        if self.lower is None and self.upper is None:
            raise InvalidInputError.at("upper", "is required, or a lower limit")
        return self


def model(inputs: DriftInputs, _: Sources, report: Report) -> None:
    years, values = (np.array([getattr(each, name) for each in inputs.points]) for name in ("year", "value"))
    centre, last, count = years.mean(), years.max(), len(years)
    spread = ((years - centre) ** 2).sum()
    rate = float((years - centre) @ values / spread)
    scatter = math.hypot(*(values - values.mean() - rate * (years - centre))) / math.sqrt(count - 2)

    def line(at: Array) -> Array:
        return np.asarray(values.mean() + rate * (at - centre))

    def band(at: Array) -> Array:
        """Within which the next calibration falls, with a probability of 95 %."""
        return np.asarray(
            coverage_factor(count - 2, 0.95) * scatter * np.sqrt(1 + 1 / count + (at - centre) ** 2 / spread)
        )

    lowest = -math.inf if inputs.lower is None else inputs.lower + inputs.expanded_uncertainty
    highest = math.inf if inputs.upper is None else inputs.upper - inputs.expanded_uncertainty
    ahead = last + np.arange(_YEARS_AHEAD * 1000) / 1000

    def first_outside(width: Array | float) -> float | None:
        outside = (line(ahead) + width > highest) | (line(ahead) - width < lowest)
        return float(ahead[outside.argmax()]) if outside.any() else None

    by_line, by_band = first_outside(0.0), first_outside(band(ahead))
    never = f"Not within {_YEARS_AHEAD} years"
    report.figure("intercept", "Value at t = 0", float(values.mean() - rate * centre), inputs.unit)
    report.figure("rate", "Drift in a year", rate, inputs.unit, digits=2)
    report.figure(
        "line_reaches",
        "The line reaches the acceptance limit at t",
        never if by_line is None else round(by_line, 2),
        digits=6,
    )
    report.figure(
        "band_reaches",
        "Its 95 % prediction band does at t",
        never if by_band is None else round(by_band, 2),
        digits=6,
    )
    # A fit says little about a time much longer than the one that it covers.
    longest = min(last - years.min(), _YEARS_AHEAD if by_band is None else by_band - last)
    months = math.floor(12 * longest + 0.05)
    report.figure("interval", "Proposed interval in months", months or "None", digits=6)
    if not months:
        report.flag(NO_ROOM)

    along = np.linspace(years.min(), last + max(1.0, 1.5 * longest), 40)
    ends, x = [float(along[0]), float(along[-1])], along.tolist()
    limits = [each for each in (inputs.lower, inputs.upper) if each is not None]
    series = [
        Series(
            label="Calibrations", x=years.tolist(), y=values.tolist(), U=[inputs.expanded_uncertainty] * count
        ),
        Series(label="Fit, with its band", x=x, y=line(along).tolist(), band=band(along).tolist()),
        *(
            Series(label="Tolerance" * (each == limits[0]), x=ends, y=[each] * 2, is_limit=True)
            for each in limits
        ),
    ]
    report.plots.append(
        Plot(
            x=Measurand(label="Year", symbol="t"),
            y=Measurand(label="Value", symbol="y", unit=inputs.unit),
            series=series,
        )
    )


def example() -> dict[str, Any]:
    points = [{"year": year, "value": value} for year, value in enumerate((0.10, 0.16, 0.19, 0.27))]
    return {"lower": -0.5, "upper": 0.5, "expanded_uncertainty": 0.15, "unit": "mg", "points": points}


METHOD = Method(
    id="drift-interval",
    version=1,
    title="Drift and interval",
    summary=(
        "A line through a standard's history, its prediction band, and"
        " the interval that keeps it in tolerance."
    ),
    kind="calculator",
    inputs=DriftInputs,
    model=model,
    checks=(NO_ROOM,),
    example=example,
)
