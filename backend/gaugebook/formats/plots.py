"""Plots as SVG, the same for pages and paper."""

import datetime
import io
import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, Any

from gaugebook.formats.fonts import FACES, fallbacks, font_path
from gaugebook.formats.headlines import DatedHeadline, expanded
from gaugebook.formats.typography import over_unit, shown_unit
from gaugebook.methods.evaluation import Measurand, Plot, Series
from gaugebook.metrology.notation import digits, power_of_ten, times_ten, write, write_plain
from gaugebook.metrology.rounding import to_decimal, to_place

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

COLOURS = ["#17567f", "#b4531a", "#2c7a52", "#7a4aa0", "#8a6d00", "#5b6670"]
_MOST_BARS = 20
_MARKERS = "osD^vP"
_STYLE: Any = {
    "font.size": 8.5,
    "text.color": "#18222c",
    "axes.labelcolor": "#18222c",
    "xtick.color": "#46525e",
    "ytick.color": "#46525e",
    "text.parse_math": False,
    "svg.hashsalt": "gaugebook",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#77818b",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e1e5e9",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
}
# matplotlib's settings are global, and pages are served from several threads.
_DRAWING = threading.Lock()


def plot_svg(plot: Plot, width: float = 6.6) -> bytes:
    from matplotlib.ticker import LogLocator, MaxNLocator

    if plot.bars:
        return _bars_svg(plot, width)
    output = io.BytesIO()
    with _axes(plot.y, output, width) as axes:
        for index, series in enumerate(plot.series):
            _draw(axes, series, series.x, plot.y, index)
        places = [x for series in plot.series for x in series.x]
        if plot.logarithmic_x and min(places) > 0 and max(places) > 10 * min(places):
            axes.set_xscale("log")
            axes.xaxis.set_minor_formatter(lambda *_: "")
            if max(places) < 300 * min(places):
                axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.xaxis.set_major_formatter(_tick)
        elif all(x % 1 == 0 for series in plot.series if series.U for x in series.x):
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
            axes.xaxis.set_major_formatter(_tick)
        else:
            label_evenly(axes.xaxis, most=7)
        axes.set_xlabel(axis_label(plot.x))
    return output.getvalue()


def trend_svg(trend: Sequence[DatedHeadline]) -> bytes:
    """Single values against their dates, or one curve per date for tables."""
    measurand, abscissa = trend[0].headline.measurand, trend[0].headline.abscissa
    if abscissa:
        curves = [
            _series(f"{each.date}{' as found' if each.as_found else ''}", each.headline.places, [each])
            for each in trend[-len(COLOURS) :]
        ]
        return plot_svg(Plot(x=abscissa, y=measurand, logarithmic_x=abscissa.unit == "Pa", series=curves))

    from matplotlib.dates import AutoDateLocator, DateFormatter

    output = io.BytesIO()
    with _axes(measurand, output, 6.6) as axes:
        for as_found in sorted({each.as_found for each in trend}):
            chosen = [each for each in trend if each.as_found == as_found]
            label = ("As found" if as_found else "As left") if len(chosen) < len(trend) else ""
            _draw(axes, _series(label, [], chosen), [each.date for each in chosen], measurand, int(as_found))
        margin: Any = max(datetime.timedelta(days=90), (trend[-1].date - trend[0].date) / 12)
        axes.set_xlim(trend[0].date - margin, trend[-1].date + margin)
        axes.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=8))  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_formatter(DateFormatter("%Y-%m"))  # type: ignore[no-untyped-call]
    return output.getvalue()


def _series(label: str, places: list[float], results: Sequence[DatedHeadline]) -> Series:
    values = [quantity for each in results for quantity in each.headline.values]
    return Series(
        label=label, x=places, y=[each.estimate for each in values], U=[expanded(each) for each in values]
    )


@contextmanager
def drawing(output: io.BytesIO, width: float, height: float = 2.3) -> Iterator["Figure"]:
    import matplotlib  # Takes over a second, so it waits for the first plot.
    from matplotlib.figure import Figure

    with _DRAWING, matplotlib.rc_context(_STYLE):
        matplotlib.rcParams["font.family"] = _register_fonts()
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        if figure.axes[0].get_legend_handles_labels()[1] not in ([], ["Measured"]):
            figure.legend(loc="outside upper right", ncols=3)
        figure.savefig(output, format="svg", transparent=True, metadata={"Date": None, "Creator": None})


@contextmanager
def _axes(ordinate: Measurand, output: io.BytesIO, width: float) -> Iterator["Axes"]:
    with drawing(output, width) as figure:
        axes = figure.subplots()
        yield axes
        axes.set_ylabel(textwrap.fill(axis_label(ordinate), 30))
        low, high = axes.get_ylim()
        if low < 0 < high:
            axes.axhline(0, color=_STYLE["axes.edgecolor"], linewidth=0.7, zorder=1)
        label_evenly(axes.yaxis)


def _bars_svg(plot: Plot, width: float) -> bytes:
    names = plot.bars[:_MOST_BARS]
    lengths = [(100 if plot.y.percent else 1) * y for y in plot.series[0].y[:_MOST_BARS]]
    output = io.BytesIO()
    with drawing(output, width, height=0.7 + 0.24 * len(names)) as figure:
        axes = figure.subplots()
        bars = axes.barh(range(len(names)), lengths, color=COLOURS[0], height=0.6)
        axes.bar_label(bars, [write(to_place(length, Decimal("0.1"))) for length in lengths], padding=3)
        axes.set_yticks(range(len(names)), [textwrap.shorten(name, 32, placeholder="…") for name in names])
        axes.set(xlabel=axis_label(plot.y), xmargin=0.1)
        axes.invert_yaxis()
        axes.grid(False, axis="y")
    return output.getvalue()


@cache
def _register_fonts() -> list[str]:
    from matplotlib import font_manager

    paths = [font_path(FACES[0].file), *fallbacks().values()]
    for path in paths:
        font_manager.fontManager.addfont(path)
    return [font_manager.get_font(path).family_name for path in paths]


def _draw(axes: "Axes", series: Series, places: Sequence[Any], ordinate: Measurand, index: int) -> None:
    scale = 100 if ordinate.percent else 1
    values, colour = [scale * y for y in series.y], COLOURS[index % len(COLOURS)]
    if series.is_limit:
        axes.plot(
            places,
            values,
            "--" if len(values) > 1 else "_",
            color=COLOURS[-1],
            linewidth=1,
            label=series.label,
        )
        return
    if series.U is None:
        axes.plot(places, values, color=colour, linewidth=1, label=series.label)
        if series.band:
            lower, upper = (
                [y + sign * scale * width for y, width in zip(values, series.band, strict=True)]
                for sign in (-1, 1)
            )
            axes.fill_between(places, lower, upper, color=colour, alpha=0.15, linewidth=0)
        return
    crowded = len(values) > 40
    axes.errorbar(
        places,
        values,
        [scale * each for each in series.U],
        fmt=_MARKERS[index % len(_MARKERS)],
        color=colour,
        markersize=2 if crowded else 3.5,
        capsize=0 if crowded or not any(series.U) else 2.5,
        elinewidth=0.5 if crowded else 0.9,
        label=series.label,
    )


def label_evenly(axis: "Axis", most: int = 6) -> None:
    """Ticks in SI notation, all with the same number of decimals."""
    from matplotlib.ticker import MaxNLocator

    low, high = axis.get_view_interval()
    places = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
    step = to_decimal(places[1] - places[0], 1)
    ticks = [to_place(place, step) for place in places if low <= place <= high]
    exponent = power_of_ten(*ticks)
    axis.set_ticks(list(map(float, ticks)), [digits(tick, exponent) + times_ten(exponent) for tick in ticks])


def _tick(value: float, _: float) -> str:
    return (
        str(int(value)) if value % 1 == 0 and 0 <= value < 1e4 else write_plain(value, significant_digits=9)
    )


def axis_label(measurand: Measurand) -> str:
    return measurand.label + over_unit(shown_unit(measurand))
