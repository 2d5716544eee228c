"""Monte Carlo beside first order: their figures, and their distributions."""

import io
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from markupsafe import Markup
from scipy.special import ndtr, stdtr

from gaugebook.formats.plots import COLOURS, axis_label, drawing, label_evenly
from gaugebook.formats.typography import shown_unit, symbol
from gaugebook.methods.evaluation import Evaluation, Result
from gaugebook.metrology.coverage import whole_dof
from gaugebook.metrology.notation import digits, write, write_plain
from gaugebook.metrology.rounding import round_uncertainty, to_decimal, to_place


@dataclass(frozen=True)
class ShownComparison:
    name: Markup | str
    value: str
    u: str
    interval: str
    first_order_u: str
    first_order_interval: str
    confirmed: bool


@dataclass(frozen=True)
class ShownMonteCarlo:
    trials: str
    description: str
    rows: dict[str, ShownComparison]


def show_monte_carlo(evaluation: Evaluation) -> ShownMonteCarlo | None:
    if (run := evaluation.monte_carlo) is None:
        return None
    kind = "shortest" if run.interval == "shortest" else "probabilistically symmetric"
    trials = digits(Decimal(run.trials))
    probability = write_plain(100 * run.probability, "%", 4)
    several = len({result.label for result in evaluation.results.values() if result.monte_carlo}) > 1
    return ShownMonteCarlo(
        trials=trials,
        description=f"{trials} trials with seed {run.seed}; the {kind} interval for {probability}",
        rows={
            name: _row(result, several) for name, result in evaluation.results.items() if result.monte_carlo
        },
    )


def _row(result: Result, several: bool) -> ShownComparison:
    drawn, unit, shift = result.monte_carlo, shown_unit(result), 2 if result.percent else 0
    assert drawn is not None
    # From the interval, since with very few readings u does not settle.
    place = round_uncertainty(min(drawn.u, drawn.U), "nearest")

    def text(number: float) -> str:
        return write((to_place(number, place) if place else to_decimal(number, 12)).scaleb(shift), unit)

    name = symbol(result.symbol)
    return ShownComparison(
        name=name
        if result.row is None
        else Markup("{}, {}").format(result.row, name)
        if several
        else str(result.row),
        value=text(drawn.value),
        u=text(drawn.u),
        interval=f"{text(drawn.low)} to {text(drawn.high)}",
        first_order_u=text(drawn.first_order_u),
        first_order_interval=f"{text(drawn.first_order_low)} to {text(drawn.first_order_high)}",
        confirmed=drawn.confirms_first_order,
    )


def distribution_svg(result: Result, width: float = 6.6) -> bytes:
    """The histogram above the cumulative curve, each with the first-order distribution."""
    drawn, scale = result.monte_carlo, 100 if result.percent else 1
    assert drawn is not None
    histogram, centre = drawn.histogram, (drawn.first_order_low + drawn.first_order_high) / 2
    edges = np.linspace(histogram.low, histogram.high, len(histogram.fractions) + 1)
    margin = (histogram.high - histogram.low) / 12
    along = np.linspace(histogram.low - margin, histogram.high + margin, 241)

    output = io.BytesIO()
    with drawing(output, width, height=3.5) as figure:
        above, below = figure.subplots(2, sharex=True, height_ratios=(3, 2))
        above.stairs(
            histogram.fractions, scale * edges, fill=True, color=COLOURS[0], alpha=0.4, label="Monte Carlo"
        )
        cumulative = histogram.fraction_below + np.cumsum([0, *histogram.fractions])
        below.plot(scale * edges, cumulative, color=COLOURS[0], linewidth=1.4)
        if drawn.first_order_u:
            reduced = (along - centre) / drawn.first_order_u
            dof = drawn.first_order_dof
            expected = stdtr(whole_dof(dof), reduced) if dof and dof < 1e6 else ndtr(reduced)
            per_bin = np.gradient(expected) * (edges[1] - edges[0]) / (along[1] - along[0])
            above.plot(scale * along, per_bin, color=COLOURS[1], linewidth=1.1, label="First order")
            below.plot(scale * along, expected, color=COLOURS[1], linewidth=1.1)
        ends = ((drawn.low, drawn.high), (drawn.first_order_low, drawn.first_order_high))
        for axes in (above, below):
            for colour, dashes, interval in zip(COLOURS, ("--", ":"), ends, strict=False):
                for end in interval:
                    axes.axvline(scale * end, color=colour, linestyle=dashes, linewidth=1)
        above.set(ylabel="Density", yticks=[])
        below.set(ylabel="Cumulative", xlabel=axis_label(result), xlim=scale * along[[0, -1]])
        below.set_yticks([0, 0.5, 1], ["0", write_plain(0.5), "1"])
        label_evenly(below.xaxis, most=6 if abs(centre) < 100 * margin else 3)
    return output.getvalue()
