import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from gaugebook.metrology.decisions import (
    Limits,
    decide,
    dobbert_guard_band,
    global_risks,
    specific_risk,
    worst,
)
from gaugebook.metrology.fits import fit_polynomial
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.samples import Sample, one_way_anova
from gaugebook.metrology.uncertain import Uncertain, UndefinedError, covariance_matrix


@given(st.integers(0, 1000), st.integers(0, 3), st.booleans())
def test_fits_agree_with_numpy(seed, degree, weighted):
    random = np.random.default_rng(seed)
    x, y, u = (
        np.linspace(-2, 5, 9) + random.uniform(0, 0.5, 9),
        random.normal(size=9),
        random.uniform(0.1, 1, 9),
    )
    numbers = [Uncertain.input(y[n], {Influence(str(n)): u[n] * weighted}, label="y") for n in range(9)]

    fit = fit_polynomial(x.tolist(), numbers, degree, weighted=weighted, influence_id="fit", label="Fit")

    expected, covariance = np.polyfit(
        x, y, degree, w=1 / u if weighted else None, cov="unscaled" if weighted else True
    )
    assert [each.value for each in fit.coefficients[::-1]] == pytest.approx(expected, abs=1e-10)
    assert covariance_matrix(fit.coefficients[::-1]) == pytest.approx(covariance, abs=1e-10)


def test_a_fit_that_the_points_do_not_determine_is_refused():
    y = [Uncertain(float(each)) for each in range(6)]
    for x in ([1, 1, 1, 2, 2, 2], [1e9 + each for each in range(6)]):
        with pytest.raises(UndefinedError):
            fit_polynomial(x, y, 3, weighted=False, influence_id="fit", label="Fit")


def test_an_unbalanced_anova_agrees_with_scipy():
    groups = [[10.1, 10.3, 10.2], [10.6, 10.4, 10.5, 10.8, 10.3], [10.0, 10.2]]

    anova = one_way_anova([Sample.of(group) for group in groups])

    assert (anova.f_ratio, anova.p_value) == pytest.approx(tuple(stats.f_oneway(*groups)))
    assert anova.u_without_group_effect == pytest.approx(stats.sem(np.concatenate(groups)))


@pytest.mark.parametrize(
    ("value", "limits", "verdict"),
    [
        (100.1 - 100, Limits(-0.3, 0.15), "pass"),
        (0.1001, Limits(-0.3, 0.15), "conditional-pass"),
        (-0.3, Limits(-0.3, 0.15), "conditional-pass"),
        (-0.35, Limits(-0.3, 0.15), "conditional-fail"),
        (-1e9, Limits(None, 0.15), "pass"),
        (0.09, Limits(0.15, None), "fail"),
        (0, Limits(-0.05, 0.05), "conditional-pass"),
    ],
)
def test_asymmetric_and_one_sided_limits_with_a_guard_band_of_0_05(value, limits, verdict):
    assert decide(value, limits, "four-way", 0.05) == verdict


def test_specific_risk_and_the_worst_verdict():
    assert specific_risk(1, 0.5, Limits(None, 2)) == pytest.approx(stats.norm.sf(2))
    assert specific_risk(1, 0.5, Limits(0.5, 2)) == pytest.approx(stats.norm.sf(2) + stats.norm.sf(1))
    assert worst(["pass", "conditional-fail", "conditional-pass"]) == "conditional-fail"


@pytest.mark.parametrize(
    ("multiple", "bound"), [(3, 1e-6), (1.5, 0.0016), (1, 0.025), (0.83, 0.05), (0, 0.5)]
)
def test_the_usual_guard_bands_keep_to_the_bounds_of_ilac_g8(multiple, bound):
    assert specific_risk(10 - multiple * 1.0, 0.5, Limits(None, 10)) <= bound


@given(st.floats(1.1, 10), st.floats(0.3, 0.99))
def test_global_risk_agrees_with_quadrature_and_dobbert_holds_two_percent(ratio, in_tolerance):
    u, spread = 0.5 / ratio, 1 / stats.norm.ppf((1 + in_tolerance) / 2)
    limit = 1 - dobbert_guard_band(1, 2 * u)

    accepted, _ = global_risks(1, limit, u, in_tolerance)

    true = np.linspace(1, 1 + 10 * u, 2001)
    density = stats.norm.pdf(true, scale=spread) * (
        stats.norm.cdf((limit - true) / u) - stats.norm.cdf((-limit - true) / u)
    )
    assert accepted == pytest.approx(2 * integrate.simpson(density, x=true), rel=1e-5)
    assert accepted <= 0.02
