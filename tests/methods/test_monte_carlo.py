import numpy as np
import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.formula.examples import PROCEDURES
from gaugebook.methods.formula.procedure import method_from

EVERY_METHOD = {
    **{name: method for name, method in methods().items() if "monte_carlo" in method.inputs.model_fields},
    **{name: method_from(definition) for name, definition in PROCEDURES.items()},
}
# Each of these has a test of its own below.
EXPLAINED = {"gauge-block", "thermometer", "multimeter", "target-uncertainty-design"}
FAR_FROM_NORMAL = {
    "force-balance-check",
    "ion-gauge-sensitivity",
    "mcleod-verification",
    "membrane-gauge-verification",
    "power-meter-calibration",
    "radiation-conductance",
    "strain-frequency-calibration",
}


def simulated(name):
    method = EVERY_METHOD[name]
    evaluation = method.evaluate(method.example() | {"monte_carlo": {"trials": 200_000}})
    results = [result for result in evaluation.results.values() if result.certified]
    assert results
    return results


def half_width(result):
    return (result.monte_carlo.high - result.monte_carlo.low) / 2


@pytest.mark.parametrize("name", sorted(EVERY_METHOD.keys() - EXPLAINED - FAR_FROM_NORMAL))
def test_monte_carlo_and_first_order_agree_to_5_percent_of_u(name):
    for result in simulated(name):
        drawn = result.monte_carlo
        assert (drawn.low + drawn.high) / 2 == pytest.approx(result.value, abs=0.05 * result.U)
        assert half_width(result) == pytest.approx(result.U, rel=0.05)


def test_the_gauge_block_gains_the_product_of_two_zero_valued_inputs():
    [result] = simulated("gauge-block")

    # EA-4/02 S4 gives 11.8 nm for that product.
    assert (result.monte_carlo.u**2 - result.u**2) ** 0.5 == pytest.approx(11.8, rel=0.05)


@pytest.mark.parametrize("name", ["thermometer", "multimeter", "target-uncertainty-design"])
def test_a_dominant_rectangular_term_keeps_u_and_narrows_the_interval(name):
    [result] = simulated(name)

    assert (result.budget[0].distribution, result.budget[0].share > 0.5) == ("rectangular", True)
    assert result.monte_carlo.u == pytest.approx(result.u, rel=0.01)
    assert 0.9545 * 3**0.5 < half_width(result) / result.u < 2


@pytest.mark.parametrize("name", sorted(FAR_FROM_NORMAL))
def test_rectangular_and_t_terms_give_the_interval_of_their_sum(name):
    """The same sum of influences, drawn with NumPy's own generators."""
    method, random, count = EVERY_METHOD[name], np.random.default_rng(1), 200_000
    computation = method.compute(method.example() | {"monte_carlo": {"trials": count}})
    draws = {
        "normal": lambda influence: random.standard_normal(count),
        "rectangular": lambda influence: random.uniform(-(3**0.5), 3**0.5, count),
        "t": lambda influence: random.standard_t(influence.dof, count),
    }
    certified = {key: each for key, each in computation.evaluation().results.items() if each.certified}
    assert certified
    for key, result in certified.items():
        components = computation.report.measured[key].number.components
        summed = sum(
            size * draws[influence.distribution](influence) for influence, size in components.items()
        )
        assert half_width(result) == pytest.approx(np.quantile(abs(summed), 0.9545), rel=0.05)
