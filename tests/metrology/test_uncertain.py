import math
import operator

import GTC
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from gaugebook.metrology import uncertain
from gaugebook.metrology.budget import budget
from gaugebook.metrology.correlated import correlate
from gaugebook.metrology.coverage import coverage_factor
from gaugebook.metrology.fits import fit_line
from gaugebook.metrology.influence import Influence, effective_dof
from gaugebook.metrology.uncertain import Uncertain, UndefinedError, correlation


def number(name, value, u, dof=None):
    return Uncertain.input(value, {Influence(name, dof=dof): u}, label=name)


BINARY = [operator.add, operator.sub, operator.mul, operator.truediv]
# Each keeps its argument inside its domain, in the same way for both libraries.
UNARY = [
    lambda lib, x: -x,
    lambda lib, x: lib.sqrt(1 + x * x),
    lambda lib, x: lib.log(2 + x * x),
    lambda lib, x: lib.exp(1 / (1 + x * x)),
    lambda lib, x: (1 + x * x) ** -1.5,
    lambda lib, x: 2.5 - x,
    lambda lib, x: (1 + x * x) ** (1 / (2 + x * x)),
]
expressions = st.recursive(
    st.integers(0, 3),
    lambda inner: st.tuples(st.sampled_from(UNARY), inner) | st.tuples(st.sampled_from(BINARY), inner, inner),
    max_leaves=12,
)
leaves = st.lists(
    st.tuples(st.floats(0.5, 5), st.floats(1e-4, 0.1), st.none() | st.integers(2, 50)), min_size=4, max_size=4
)


def compute(expression, inputs, lib):
    if isinstance(expression, int):
        return inputs[expression]
    function, *operands = expression
    values = [compute(each, inputs, lib) for each in operands]
    if function is operator.truediv:
        assume(abs(values[1].value if lib is uncertain else values[1].x) > 1e-3)
    return function(*values) if len(values) == 2 else function(lib, *values)


@given(expressions, expressions, leaves)
def test_random_expressions_agree_with_gtc(first, second, given_inputs):
    ours = [number(f"x{index}", *each) for index, each in enumerate(given_inputs)]
    theirs = [GTC.ureal(value, u, dof or math.inf) for value, u, dof in given_inputs]
    a, b = (compute(each, ours, uncertain) for each in (first, second))
    gtc_a, gtc_b = (compute(each, theirs, GTC) for each in (first, second))

    assert a.value == pytest.approx(gtc_a.x, rel=1e-9, abs=1e-12)
    assert a.u == pytest.approx(gtc_a.u, rel=1e-8, abs=1e-12)
    if min(a.u, b.u) > 1e-8:
        assert 1 / (effective_dof(a.components) or math.inf) == pytest.approx(
            1 / gtc_a.df, rel=1e-6, abs=1e-9
        )
        assert correlation(a, b) == pytest.approx(GTC.get_correlation(gtc_a, gtc_b), abs=1e-6)
        assert sum(row.share for row in budget(a)) == pytest.approx(1)


@given(expressions, leaves, st.floats(-1, 1))
def test_correlated_inputs_agree_with_gtc(expression, given_inputs, r):
    ours = [number(f"x{index}", value, u) for index, (value, u, _) in enumerate(given_inputs)]
    ours[:2] = correlate(ours[:2], [[1, r], [r, 1]])
    theirs = [GTC.ureal(value, u, independent=False) for value, u, _ in given_inputs]
    GTC.set_correlation(r, theirs[0], theirs[1])

    variance = GTC.variance(compute(expression, theirs, GTC))
    assert compute(expression, ours, uncertain).u ** 2 == pytest.approx(variance, rel=1e-7, abs=1e-14)


def test_gum_h1_end_gauge():
    length, alpha = number("l", 50000623, 25, 18), number("alpha", 11.5e-6, 1.2e-6)
    difference = number("d", 215, 5.8, 24) + number("d1", 0, 3.9, 5) + number("d2", 0, 6.7, 8)
    theta = number("theta", -0.1, 0.41)
    d_alpha, d_theta = number("da", 0, 0.58e-6, 50), number("dt", 0, 0.029, 2)

    result = length + difference - length * (d_alpha * theta + alpha * d_theta)

    assert (round(result.value), round(result.u)) == (50000838, 32)
    assert coverage_factor(effective_dof(result.components), 0.99) == pytest.approx(2.92, abs=0.005)


def test_gum_h3_thermometer_line():
    readings = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    corrections = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]

    line = fit_line([each - 20 for each in readings], corrections, influence_id="fit", label="Fit")

    assert (round(line.intercept.value, 4), round(line.intercept.u, 4)) == (-0.1712, 0.0029)
    assert (round(line.slope.value, 5), round(line.slope.u, 5)) == (0.00218, 0.00067)
    assert round(correlation(line.intercept, line.slope), 3) == -0.930
    assert (round(line.at(10).value, 4), round(line.at(10).u, 4)) == (-0.1494, 0.0041)
    assert effective_dof(line.at(10).components) == pytest.approx(9)


@pytest.mark.parametrize(
    ("dof", "k"), [(4, 2.87), (10, 2.28), (50, 2.05), (9.999999999999998, 2.28), (None, 2)]
)
def test_coverage_factors_of_gum_table_g2(dof, k):
    assert round(coverage_factor(dof), 2) == k


def test_an_uncertainty_is_never_dropped_silently():
    x = number("x", 4, 0.1)
    for dropping in (float, math.sqrt, np.sqrt, lambda x: x < 5):
        with pytest.raises(TypeError):
            dropping(x)
    assert (np.float64(2) * x).u == pytest.approx(0.2)


@pytest.mark.parametrize(
    "undefined",
    [lambda x: 1 / (x - 4), lambda x: uncertain.sqrt(-x), lambda x: uncertain.log(x - 4), lambda x: x**1e4],
)
def test_undefined_operations_raise(undefined):
    with pytest.raises(UndefinedError):
        undefined(number("x", 4, 0.1))


def test_contradictory_correlations_are_refused():
    numbers = [number(name, 1, 0.1) for name in "abc"]
    with pytest.raises(UndefinedError, match="contradict"):
        correlate(numbers, [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]])
