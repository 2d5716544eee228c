import math

import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.vacuum import examples
from tests.methods.vacuum.worked import evaluate


def test_method_b_keeps_the_correlation_of_its_constants():
    evaluation = evaluate("srg-b")

    factor = evaluation.results["accommodation_factor"]
    assert (round(factor.value, 5), round(factor.u, 5)) == (0.97125, 0.00232)
    assert evaluation.correlations[0].r == pytest.approx(0.8435, abs=0.002)
    deviation = evaluation.figures["residual_standard_deviation"].value
    assert deviation == pytest.approx(0.00013913, rel=1e-4)


def test_points_of_one_run_are_correlated_in_the_stored_result():
    points = evaluate("direct-cdg").offers["item"].values["points"]
    first, last = (points[index]["relative_error"]["components"] for index in (0, -1))

    covariance = sum(size * last.get(name, 0) for name, size in first.items())
    r = covariance / math.hypot(*first.values()) / math.hypot(*last.values())
    assert r == pytest.approx(0.4619, abs=0.002)


@pytest.mark.parametrize("name", ["srg-a", "srg-b"])
def test_the_budget_names_what_iso_24477_asks_for(name):
    budget = evaluate(name).results["accommodation_factor"].budget

    labels = " | ".join(row.label for row in budget)
    for required in (
        "Reference pressure",
        "Residual drag: scatter",
        "Residual drag: drift",
        "Indication: scatter",
        "Extrapolation to zero pressure",
        "Gas purity",
        "Temperature",
    ):
        assert required in labels
    assert sum(row.share for row in budget) == pytest.approx(1)


@pytest.mark.parametrize("method", methods().values(), ids=lambda method: method.id)
def test_every_example_evaluates_without_a_finding(method):
    evaluation = method.evaluate(method.example())

    assert evaluation.results or evaluation.figures or evaluation.tables
    assert evaluation.checks == []


@pytest.mark.parametrize("method", ["srg-method-a", "srg-method-b"])
def test_a_simulated_rotor_is_recovered(method):
    declaration = methods()[method]
    result = declaration.evaluate(declaration.example()).results["accommodation_factor"]

    assert result.value == pytest.approx(examples.ITEM_ROTOR.accommodation_factor, abs=0.2 * result.U)
