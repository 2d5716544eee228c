import math

import numpy as np
import pytest
from scipy import stats

from gaugebook.metrology import monte_carlo, uncertain
from gaugebook.metrology.correlated import correlate
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.monte_carlo import TooMuchWorkError, simulate
from gaugebook.metrology.program import Program
from gaugebook.metrology.uncertain import Uncertain, UndefinedError, covariance_matrix

ROOT_3, ROOT_6, ROOT_2 = math.sqrt(3), math.sqrt(6), math.sqrt(2)
SHAPES = {
    ("normal", None): stats.norm(),
    ("rectangular", None): stats.uniform(-ROOT_3, 2 * ROOT_3),
    ("triangular", None): stats.triang(0.5, -ROOT_6, 2 * ROOT_6),
    ("arcsine", None): stats.arcsine(-ROOT_2, 2 * ROOT_2),
    ("t", 1): stats.t(1),
    ("t", 5): stats.t(5),
}


def standard(name, distribution="normal", dof=None, **more):
    return Uncertain.input(0.0, {Influence(name, name, distribution, dof, **more): 1.0}, label=name)


def draws(*numbers, count=200_000):
    return [each.copy() for each in next(Program(numbers).chunks(range(len(numbers)), seed=7, size=count))]


def run(*numbers, **options):
    return simulate(numbers, **{"trials": 100_000, "seed": 1, "probability": 0.95} | options)


@pytest.mark.parametrize("shape", SHAPES)
def test_draws_follow_their_distribution_alone_and_correlated(shape):
    alone = standard("x", *shape)
    correlated, _ = correlate([alone, standard("y", "triangular")], [[1, 0.6], [0.6, 1]])

    for sample in draws(alone, correlated, count=50_000):
        assert stats.kstest(sample, SHAPES[shape].cdf).pvalue > 0.001


def test_a_curvilinear_trapezoid_has_the_variance_of_jcgm_101_6_4_3():
    alone = standard("x", "curvilinear_trapezoid", relative_half_width_limit=0.5)
    correlated, _ = correlate([alone, standard("y")], [[1, 0.3], [0.3, 1]])

    for sample in draws(alone, correlated):
        assert sample.var() == pytest.approx(1 + 0.5**2 / 3, rel=0.01)
        assert np.abs(sample).max() <= 1.5 * ROOT_3


@pytest.mark.parametrize(
    "shapes", [("normal", "normal"), ("rectangular", "rectangular"), ("arcsine", "normal")]
)
def test_correlated_draws_have_the_stated_coefficient(shapes):
    pair = correlate(
        [standard(f"x{index}", shape) for index, shape in enumerate(shapes)], [[1, -0.6], [-0.6, 1]]
    )

    assert np.corrcoef(draws(*pair))[0, 1] == pytest.approx(-0.6, abs=0.005)


def test_jointly_observed_inputs_are_multivariate_t():
    first, second = correlate([standard("a", "t", 4), standard("b", "t", 4)], [[1, 0.5], [0.5, 1]])

    [difference] = draws(first - second, count=50_000)

    assert stats.kstest(difference, stats.t(4).cdf).pvalue > 0.001


def test_every_operation_is_repeated_on_the_draws():
    x, y = 0.5 + 0.05 * standard("x", "rectangular"), 2 + 0.1 * standard("y", "arcsine")
    names = [
        "sqrt",
        "exp",
        "log",
        "log10",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
    ]
    mixed = (
        abs(-x) ** 1.5 / y + 2**x - x**y + uncertain.atan2(x, y) + uncertain.mean([x, y, 3]).as_input("Mean")
    )

    xs, ys, mixture, *values = draws(x, y, mixed, *(getattr(uncertain, name)(x) for name in names), count=100)

    assert mixture == pytest.approx(xs**1.5 / ys + 2**xs - xs**ys + np.arctan2(xs, ys) + (xs + ys + 3) / 3)
    for name, sample in zip(names, values, strict=True):
        assert sample == pytest.approx([getattr(math, name)(each) for each in xs])
        slope = (getattr(math, name)(0.5 + 1e-6) - getattr(math, name)(0.5 - 1e-6)) / 2e-6
        assert getattr(uncertain, name)(x).u == pytest.approx(abs(slope) * 0.05, rel=1e-6)


def test_simplifying_the_model_keeps_what_is_shared():
    a, b, c = standard("a"), standard("b"), standard("c")
    shared = a + 2 * b
    outputs = [shared + c, 3 - shared / 2, (a + 2 * b) - shared, standard("d") + standard("e") * 2 + a]

    assert np.cov(draws(*outputs)) == pytest.approx(covariance_matrix(outputs), abs=0.06)


def test_intervals_of_a_skewed_distribution():
    square = standard("a") ** 2 + standard("b") ** 2

    [symmetric], [shortest] = (
        run(square, trials=10**6, interval=kind).summaries for kind in ("symmetric", "shortest")
    )

    assert (symmetric.low, symmetric.high) == pytest.approx(stats.chi2(2).ppf([0.025, 0.975]), rel=0.02)
    assert (shortest.low, shortest.high) == pytest.approx((0, stats.chi2(2).ppf(0.95)), abs=0.04)
    assert sum(shortest.histogram.fractions) == pytest.approx(0.999, abs=0.001)


def test_a_seed_repeats_a_run_however_the_outputs_are_grouped(monkeypatch):
    outputs = [standard("a") + index * standard(f"b{index}", "t", 3) for index in range(4)]
    together = run(*outputs).summaries
    monkeypatch.setattr(monte_carlo, "_MOST_DRAWS_HELD", 1)

    assert run(*outputs).summaries == together
    assert run(*outputs, seed=2).summaries != together


def test_an_adaptive_run_stops_when_it_is_stable():
    total = sum(standard(name) for name in "abcd")

    coarse, fine = (run(total, trials=None, digits=digits) for digits in (2, 3))

    assert coarse.settled
    assert coarse.trials < fine.trials
    assert fine.summaries[0].high == pytest.approx(3.92, abs=0.01)


def test_a_large_value_loses_no_digits_and_a_constant_needs_no_draws():
    large, constant = run(1e9 + 1e-3 * standard("a"), Uncertain(3.0)).summaries

    assert large.u == pytest.approx(1e-3, rel=0.01)
    assert (constant.value, constant.u, constant.low, constant.high) == (3, 0, 3, 3)


def test_progress_can_cancel():
    seen = []

    def watch(done):
        seen.append(done)
        if done > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(standard("a"), progress=watch)
    assert seen == sorted(seen)


def test_refusals():
    with pytest.raises(UndefinedError, match="no finite real value in 16 %"):
        run(uncertain.sqrt(1 + standard("a")))
    with pytest.raises(TooMuchWorkError, match="at least 2000"):
        run(standard("a"), trials=1999)
    with pytest.raises(TooMuchWorkError, match="at most"):
        run(sum(standard(str(index), "rectangular") for index in range(3000)), trials=10**7)


def test_the_covariance_matrix():
    a, b = standard("a"), standard("b")

    assert covariance_matrix([2 * a + b, a - 3 * b, Uncertain(1.0)]).tolist() == [
        [5, -1, 0],
        [-1, 10, 0],
        [0, 0, 0],
    ]
