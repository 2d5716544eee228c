"""From a balance's trace to the change of indication that the ultrasound made."""

import re
import statistics
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np

from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.ultrasound.trace_text import MASS_UNITS, Samples, read_trace
from gaugebook.metrology.notation import is_number, parse_number, write_plain
from gaugebook.metrology.uncertain import Array

REDUCTIONS = {"switch-on": "Extrapolate to switch-on", "on-off": "On and off steps"}
_FEWEST_IN_WINDOW, _FEWEST_IN_BASELINE = 20, 4
_TRANSIENT, _WINDOW, _SETTLING = 5.0, 60.0, 2.0
_ONE_WATT, _LONGEST_ABOVE_ONE_WATT = 68.0, 25.0
_time = partial(About, unit="s", convertible=False)


class TraceSettings(Form):
    """A time that is left out is proposed from the trace."""

    text: Annotated[
        str,
        About(
            "Readings",
            control="paragraphs",
            verbatim=True,
            longest=500_000,
            help="One on each line, or a time in s and a reading.",
        ),
    ]
    unit: Annotated[str, About("Unit", choices=MASS_UNITS, on_request=True)] = "mg"
    sample_interval: Annotated[
        float | None, _time("Time between readings", above=0, at_most=60, on_request=True)
    ] = None
    reduction: Annotated[str, About("Reduction", choices=REDUCTIONS, on_request=True)] = "switch-on"
    switch_on: Annotated[float | None, _time("Switch-on")] = None
    fit_from: Annotated[float | None, _time("Fit from")] = None
    fit_to: Annotated[float | None, _time("Fit to")] = None
    switch_times: Annotated[
        str, About("Times of the steps", on_request=True, help="In s, with spaces between.")
    ] = ""
    settling: Annotated[float | None, _time("Settling time", at_least=0, on_request=True)] = None


@dataclass(frozen=True, kw_only=True)
class ReducedTrace:
    mass: float
    u: float
    noise: float
    """The standard deviation of a reading about the fit."""
    count: int
    """Of the readings in the window, or of the steps."""
    baseline: float | None = None
    steps: list[float]
    settings: dict[str, float | str]
    """The times that were used."""
    curves: list[list[tuple[float, float]]]
    """The fits, each carried on to its switch."""


def samples_of(trace: TraceSettings) -> Samples:
    return read_trace(trace.text, trace.unit, trace.sample_interval)


def reduce_trace(
    trace: TraceSettings, *, upward: bool = False, scale_interval: float | None = None
) -> ReducedTrace:
    """With `upward`, the beam lightens the target. The balance's `scale_interval` shows up a wrong unit."""
    samples = samples_of(trace)
    if len(samples.times) < _FEWEST_IN_WINDOW + _FEWEST_IN_BASELINE:
        raise InvalidInputError.at("text", f"is cut short: it has only {len(samples.times)} readings")
    reduced = (_by_steps if trace.reduction == "on-off" else _by_extrapolation)(trace, samples)
    if abs(reduced.mass) < 5 * max(reduced.u, reduced.noise / 2, 1e-12):
        raise InvalidInputError.at("text", "shows no step at the time of switching")
    if (reduced.mass < 0) != upward:
        raise InvalidInputError.at(
            "text",
            f"steps {'down' if reduced.mass < 0 else 'up'}, which does not fit the direction of the beam",
        )
    if scale_interval:
        _check_unit(trace, samples, reduced, scale_interval)
    return reduced


def _check_unit(trace: TraceSettings, samples: Samples, reduced: ReducedTrace, scale_interval: float) -> None:
    changes, step = np.abs(np.diff(samples.readings)), write_plain(abs(reduced.mass), "mg", 3)
    if reduced.noise < scale_interval / 50 and abs(reduced.mass) < 1:
        raise InvalidInputError.at(
            "unit",
            (
                f"is {trace.unit}, but the trace looks like grams: its step would be"
                f" {step}, in digits finer than the balance has"
            ),
        )
    if abs(reduced.mass) > 20_000 or changes[changes > 0].min() > 500 * scale_interval:
        raise InvalidInputError.at(
            "unit", f"is {trace.unit}, but the trace looks like a smaller unit: its step would be {step}"
        )


def switches_in(samples: Samples) -> list[float]:
    """The time of the last reading before each step."""
    readings, changes = samples.readings, np.diff(samples.readings)
    drift = float(np.median(changes))
    quantum = np.abs(changes[changes != 0]).min(initial=np.inf)
    noise = max(
        1.5 * float(np.median(np.abs(changes - drift))), quantum / 2 if np.count_nonzero(changes) > 3 else 0.0
    )
    # A balance takes some readings to follow a step.
    reach = max(1, min(len(readings) // 10, round(2 / float(np.median(np.diff(samples.times))))))
    jumps = readings[reach:] - readings[:-reach] - drift * reach
    largest = float(np.abs(jumps).max())
    if largest <= 8 * noise or not largest:
        return []
    switches: list[int] = []
    last_sign = 0.0
    for index in np.flatnonzero(np.abs(jumps) > largest / 2):
        if (sign := float(np.sign(jumps[index]))) != last_sign:
            start = int(index + np.argmax(sign * changes[index : index + reach]))
            while start > 0 and sign * (changes[start - 1] - drift) > max(4 * noise, largest / 100):
                start -= 1
            switches.append(start)
            last_sign = sign
    return [float(samples.times[index]) for index in switches]


@dataclass(frozen=True)
class _Fit:
    coefficients: Array
    origin: float
    u: float
    """Of its value at the origin."""
    deviation: float

    def curve(self, start: float, end: float) -> list[tuple[float, float]]:
        times = np.linspace(start, end, 2 if len(self.coefficients) == 2 else 60)
        return list(zip(times.tolist(), self.at(times).tolist(), strict=True))

    def at(self, times: Array) -> Array:
        return np.asarray(
            np.polynomial.polynomial.polyval(times - self.origin, self.coefficients), dtype=float
        )


def _fit(samples: Samples, chosen: np.typing.NDArray[np.bool_], origin: float, degree: int) -> _Fit:
    times, readings = samples.times[chosen] - origin, samples.readings[chosen]
    scales = np.abs(times).max() ** np.arange(degree + 1)
    terms = np.vander(times, degree + 1, increasing=True)
    inverse = np.linalg.pinv(terms / scales) / scales[:, None]
    coefficients = inverse @ readings
    deviation = float(np.linalg.norm(readings - terms @ coefficients) / np.sqrt(len(times) - degree - 1))
    return _Fit(coefficients, origin, deviation * float(np.linalg.norm(inverse[0])), deviation)


def _seconds(time: float) -> str:
    return write_plain(time, "s", 6)


def _by_extrapolation(trace: TraceSettings, samples: Samples) -> ReducedTrace:
    """The element heats once it is driven, so the reading that counts is that at the instant of switch-on."""
    times, switches = samples.times, switches_in(samples)
    if not switches:
        raise InvalidInputError.at(
            "text", "shows no step: the drive was never switched on, or the trace starts after that"
        )
    on = switches[0] if trace.switch_on is None else trace.switch_on
    off = next((time for time in switches[1:] if time > on), None)
    start = on + _TRANSIENT if trace.fit_from is None else trace.fit_from
    end = trace.fit_to
    if end is None:
        step = abs(np.interp(start, times, samples.readings) - np.interp(on, times, samples.readings))
        end = min(
            on + _LONGEST_ABOVE_ONE_WATT if step > _ONE_WATT else start + _WINDOW,
            times[-1] if off is None else off,
        )
    before, window = times < on, (times >= start - 1e-9) & (times <= end + 1e-9)
    if start <= on:
        raise InvalidInputError.at("fit_from", "must be after switch-on")
    step_at = min(switches, key=lambda time: abs(time - on))
    if on > step_at + 1.001 * float(np.median(np.diff(times))) or start <= step_at:
        field = "switch_on" if on > step_at else "fit_from"
        raise InvalidInputError.at(
            field, f"is on the wrong side of the step, which is at {_seconds(step_at)}"
        )
    if off is not None and end > off + 1e-9:
        raise InvalidInputError.at("fit_to", f"must not be after switch-off, at {_seconds(off)}")
    if end > times[-1] + 1e-9 or (window.sum() < _FEWEST_IN_WINDOW and end >= times[-1]):
        raise InvalidInputError.at(
            "text",
            f"is cut short: it ends at {_seconds(times[-1])}, before the fit has the readings that it needs",
        )
    if window.sum() < _FEWEST_IN_WINDOW:
        raise InvalidInputError.at(
            "fit_to", f"must leave at least {_FEWEST_IN_WINDOW} readings in the window, not {window.sum()}"
        )
    if before.sum() < _FEWEST_IN_BASELINE:
        raise InvalidInputError.at(
            "switch_on", f"needs at least {_FEWEST_IN_BASELINE} readings before it, not {before.sum()}"
        )
    baseline, driven = _fit(samples, before, on, 1), _fit(samples, window, on, 3)
    mass = float(driven.coefficients[0] - baseline.coefficients[0])
    return ReducedTrace(
        mass=mass,
        u=float(np.hypot(driven.u, baseline.u)),
        noise=driven.deviation,
        count=int(window.sum()),
        baseline=float(baseline.coefficients[0]),
        steps=[mass],
        settings={"switch_on": on, "fit_from": start, "fit_to": float(end)},
        curves=[baseline.curve(times[0], on), driven.curve(on, end)],
    )


def _by_steps(trace: TraceSettings, samples: Samples) -> ReducedTrace:
    words = re.findall(r"[^\s;]+", trace.switch_times)
    if not all(map(is_number, words)):
        raise InvalidInputError.at("switch_times", "must be numbers, with spaces between")
    switches, times = list(map(parse_number, words)) or switches_in(samples), samples.times
    if len(switches) < 2:
        raise InvalidInputError.at(
            "switch_times" if words else "text", "needs at least two steps" if switches else "shows no step"
        )
    settling = _SETTLING if trace.settling is None else trace.settling
    fits, curves = [], []
    for number, (start, end) in enumerate(zip([None, *switches], [*switches, None], strict=True), start=1):
        chosen = (times >= (-np.inf if start is None else start + settling - 1e-9)) & (
            times < (np.inf if end is None else end - 1e-9)
        )
        if chosen.sum() < 3:
            raise InvalidInputError.at(
                "switch_times",
                f"must leave at least 3 settled readings in part {number}: the trace may be cut short",
            )
        fits.append(_fit(samples, chosen, float(times[chosen].mean()), 1))
        curves.append(fits[-1].curve(times[0] if start is None else start, times[-1] if end is None else end))
    steps = [
        (-1) ** index * float((fits[index + 1].at(np.array([time])) - fits[index].at(np.array([time])))[0])
        for index, time in enumerate(switches)
    ]
    return ReducedTrace(
        mass=statistics.mean(steps),
        u=statistics.stdev(steps) / len(steps) ** 0.5,
        noise=float(np.sqrt(np.mean([fit.deviation**2 for fit in fits]))),
        count=len(steps),
        steps=steps,
        settings={"switch_times": " ".join(f"{time:.10g}" for time in switches), "settling": settling},
        curves=curves,
    )
