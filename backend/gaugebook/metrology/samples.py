"""Type A statistics of several samples (JCGM 100 4.2.4 and H.5)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import fdtrc

from gaugebook.metrology.uncertain import UndefinedError


@dataclass(frozen=True)
class Sample:
    count: int
    mean: float
    standard_deviation: float

    @classmethod
    def of(cls, readings: Sequence[float]) -> "Sample":
        return cls(
            len(readings), statistics.mean(readings), statistics.stdev(readings) if len(readings) > 1 else 0.0
        )


def pooled_standard_deviation(samples: Sequence[Sample]) -> tuple[float, int]:
    """The standard deviation of one reading, and its degrees of freedom."""
    dof = sum(sample.count - 1 for sample in samples)
    if dof == 0:
        raise UndefinedError("a standard deviation needs at least two readings in one group")
    squares = math.fsum((sample.count - 1) * sample.standard_deviation**2 for sample in samples)
    return math.sqrt(squares / dof), dof


@dataclass(frozen=True, kw_only=True)
class Anova:
    grand_mean: float
    """Of all readings."""
    mean_of_means: float
    standard_deviation_of_means: float
    within_standard_deviation: float
    between_standard_deviation: float
    """Of the groups' true values; 0 where the scatter within them explains all."""
    f_ratio: float | None
    """None if no group has any scatter."""
    p_value: float | None
    u_without_group_effect: float


def one_way_anova(samples: Sequence[Sample]) -> Anova:
    if len(samples) < 2:
        raise UndefinedError("an analysis of variance needs at least two groups")
    count, between_dof = sum(sample.count for sample in samples), len(samples) - 1
    within, within_dof = pooled_standard_deviation(samples)
    grand_mean = math.fsum(sample.count * sample.mean for sample in samples) / count
    between_square = (
        math.fsum(sample.count * (sample.mean - grand_mean) ** 2 for sample in samples) / between_dof
    )
    typical_count = (count - sum(sample.count**2 for sample in samples) / count) / between_dof
    f_ratio = between_square / within**2 if within else None
    return Anova(
        grand_mean=grand_mean,
        mean_of_means=statistics.mean(sample.mean for sample in samples),
        standard_deviation_of_means=statistics.stdev(sample.mean for sample in samples),
        within_standard_deviation=within,
        between_standard_deviation=math.sqrt(max(0.0, between_square - within**2) / typical_count),
        f_ratio=f_ratio,
        p_value=None if f_ratio is None else float(fdtrc(between_dof, within_dof, f_ratio)),
        u_without_group_effect=math.sqrt(
            (between_dof * between_square + within_dof * within**2) / (count * (count - 1))
        ),
    )
