"""Propagation of distributions (JCGM 101 and 102), from the same numbers as the first-order result."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gaugebook.metrology.program import CHUNK, Program
from gaugebook.metrology.rounding import significant, to_decimal
from gaugebook.metrology.uncertain import Array, Uncertain, UndefinedError

IntervalKind = Literal["symmetric", "shortest"]
Progress = Callable[[float], None]
"""Told the fraction that is done. It cancels the run by raising."""

MOST_TRIALS = 10**7
MOST_OPERATIONS = 2 * 10**10

_MOST_DRAWS_HELD = 2 * 10**7
_PICTURE_DRAWS, _PICTURE_BINS = 100_000, 50
_MOST_CORRELATED = 50


class TooMuchWorkError(UndefinedError):
    pass


@dataclass(frozen=True, kw_only=True)
class Histogram:
    low: float
    high: float
    fractions: list[float]
    """Of the draws, in equal bins from `low` to `high`."""
    fraction_below: float


@dataclass(frozen=True, kw_only=True)
class Summary:
    value: float
    u: float
    low: float
    high: float
    symmetric: tuple[float, float]
    sampling_error: float
    """The standard deviation that the finite number of trials gives an end of the symmetric interval."""
    skewness: float
    excess_kurtosis: float
    """These two and the histogram are from the first 100,000 trials."""
    histogram: Histogram


@dataclass(frozen=True, kw_only=True)
class Simulation:
    trials: int
    settled: bool
    """False if an adaptive run reached its limit first."""
    summaries: list[Summary]
    correlations: Array | None
    """From the first 100,000 trials, for at most 50 outputs."""


def numerical_tolerance(u: float, digits: int) -> float:
    """Half a unit in the last of these significant digits (JCGM 101 7.9.2)."""
    return 0.5 * 10.0 ** (significant(to_decimal(u), digits).adjusted() - digits + 1) if u else 0.0


def simulate(
    outputs: Sequence[Uncertain],
    *,
    trials: int | None,
    seed: int,
    probability: float,
    interval: IntervalKind = "symmetric",
    digits: int = 2,
    progress: Progress = lambda done: None,
) -> Simulation:
    """With no number of `trials`, it runs until the results are stable to `digits` digits of u."""
    program = Program(outputs)
    affordable = min(MOST_TRIALS, MOST_OPERATIONS // (program.cost + 10 * len(outputs) + 1))
    fewest = math.ceil(round(100 / (1 - probability), 6))
    if max(trials or 0, fewest) > affordable:
        raise TooMuchWorkError(f"a model of this size allows at most {affordable} trials")
    if trials is not None and trials < fewest:
        raise TooMuchWorkError(f"this coverage probability needs at least {fewest} trials")
    settled, start = True, 0.0
    if trials is None:
        batch = max(10_000, fewest)
        trials, settled = _adapt(
            program, outputs, seed, probability, interval, digits, batch, affordable, progress
        )
        start = 0.5

    summaries, beginnings = [], []
    together = max(1, _MOST_DRAWS_HELD // trials)
    for first in range(0, len(outputs), together):
        group = range(first, min(first + together, len(outputs)))
        draws = np.empty((len(group), trials))
        for done, chunk in zip(range(0, trials, CHUNK), program.chunks(group, seed), strict=False):
            progress(start + (1 - start) * (first + len(group) * done / trials) / len(outputs))
            _store(chunk, draws[:, done : done + CHUNK], [outputs[index] for index in group])
        for row, index in zip(draws, group, strict=True):
            if 1 < len(outputs) <= _MOST_CORRELATED:
                beginnings.append(row[:_PICTURE_DRAWS].copy())
            summaries.append(_summarise(row, outputs[index].value, probability, interval))
        del draws, row
    with np.errstate(all="ignore"):
        correlations = np.nan_to_num(np.corrcoef(beginnings)) if beginnings else None
    return Simulation(trials=trials, settled=settled, summaries=summaries, correlations=correlations)


def _store(chunk: list[Array | float], target: Array, outputs: Sequence[Uncertain]) -> None:
    """As deviations from the estimate, whose squares lose no digits to a large value."""
    for draws, row, output in zip(chunk, target, outputs, strict=True):
        np.subtract(draws[: len(row)] if isinstance(draws, np.ndarray) else draws, output.value, out=row)


def _adapt(
    program: Program,
    outputs: Sequence[Uncertain],
    seed: int,
    probability: float,
    interval: IntervalKind,
    digits: int,
    batch: int,
    most: int,
    progress: Progress,
) -> tuple[int, bool]:
    """JCGM 101 7.9.4: how many trials it takes until each figure's mean over the batches is stable."""
    figures = []
    draws = np.empty((len(outputs), batch))
    chunks = program.chunks(range(len(outputs)), seed, batch)
    for count in range(1, most // batch + 1):
        _store(next(chunks), draws, outputs)
        figures.append([(*_moments(row), *_intervals(row, probability)[interval]) for row in draws])
        progress(0.5 * count * batch / most)
        # The standard allows a stop after two batches, when their scatter is still mostly luck.
        if count >= 10 and count % max(1, count // 20) == 0:
            table = np.array(figures)
            tolerances = [numerical_tolerance(float(u), digits) for u in table[:, :, 1].mean(axis=0)]
            if (2 * table.std(axis=0, ddof=1).max(axis=1) / math.sqrt(count) <= tolerances).all():
                return count * batch, True
    return most // batch * batch, False


def _moments(draws: Array) -> tuple[float, float]:
    with np.errstate(all="ignore"):
        mean = float(draws.mean())
        squares = float(np.einsum("i,i", draws, draws))
    if not math.isfinite(squares):
        share = 100 * (1 - np.count_nonzero(np.abs(draws) < 1e150) / len(draws))
        raise UndefinedError(
            f"the model has no finite real value in {share:.2g} % of the trials: an input's"
            " distribution reaches"
            " where a root, a logarithm or a power is undefined"
        )
    return mean, math.sqrt(max(0.0, squares - len(draws) * mean * mean) / (len(draws) - 1))


def _intervals(draws: Array, probability: float) -> dict[str, tuple[float, float]]:
    """JCGM 101 7.7. It leaves only the two tails of `draws` sorted, which is all that any interval needs."""
    count = len(draws)
    inside = int(probability * count + 0.5)
    outside = count - inside
    if 2 * outside >= count:
        draws.sort()
    else:
        draws.partition(outside)
        draws[outside:].partition(inside - outside)
        draws[:outside].sort()
        draws[inside:].sort()
    lows, highs = draws[:outside], draws[inside:]
    starts = {"symmetric": (outside + 1) // 2 - 1, "shortest": int(np.argmin(highs - lows))}
    return {kind: (float(lows[start]), float(highs[start])) for kind, start in starts.items()}


def _summarise(draws: Array, estimate: float, probability: float, interval: IntervalKind) -> Summary:
    mean, u = _moments(draws)
    sample = draws[:_PICTURE_DRAWS].copy()
    intervals = _intervals(draws, probability)
    (low, high), symmetric = intervals[interval], intervals["symmetric"]

    tail = (1 - probability) / 2 * len(draws)
    below, above = int(tail - math.sqrt(tail)), int(tail + math.sqrt(tail))
    sampling_error = max(draws[above] - draws[below], draws[-1 - below] - draws[-1 - above]) / 2
    rare = int(tail / 25)
    standard = (sample - mean) / (u or 1.0)
    squares = standard * standard
    return Summary(
        value=estimate + mean,
        u=u,
        low=estimate + low,
        high=estimate + high,
        symmetric=(estimate + symmetric[0], estimate + symmetric[1]),
        sampling_error=float(sampling_error),
        skewness=float(np.einsum("i,i", squares, standard)) / len(sample),
        excess_kurtosis=float(np.einsum("i,i", squares, squares)) / len(sample) - 3 if u else 0.0,
        histogram=_histogram(
            sample, min(low, float(draws[rare])), max(high, float(draws[-1 - rare])), estimate
        ),
    )


def _histogram(sample: Array, low: float, high: float, estimate: float) -> Histogram:
    if high <= low:
        return Histogram(low=estimate + low, high=estimate + low, fractions=[], fraction_below=0.0)
    sample -= low
    sample *= _PICTURE_BINS / (high - low)
    sample += 1
    bins = sample.clip(0, _PICTURE_BINS + 1, out=sample).astype(np.intp)
    fractions = (np.bincount(bins, minlength=_PICTURE_BINS + 2) / len(sample)).tolist()
    return Histogram(
        low=estimate + low, high=estimate + high, fractions=fractions[1:-1], fraction_below=fractions[0]
    )
