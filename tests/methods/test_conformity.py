import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.problems import InvalidInputError
from tests.methods.vacuum.worked import evaluate, inputs_of


def judged(value, expanded=0.5, **tolerance):
    inputs = {
        "model": "E = m",
        "quantities": {"m": {"value": value, "U": expanded, "k": 2}},
        "tolerance": tolerance,
    }
    return methods()["formula"].evaluate(inputs)


def verdicts(evaluation):
    return [result.conformity.verdict for result in evaluation.results.values() if result.conformity]


def test_no_specification_means_no_verdict():
    assert evaluate("direct-cdg").conformity is None


def test_limits_on_a_relative_error_are_in_percent_and_the_worst_point_decides():
    evaluation = evaluate(
        "direct-cdg", inputs_of("direct-cdg", tolerance={"lower": -0.8, "upper": 0.8, "rule": "simple"})
    )

    # The errors are 0.50, 0.49, 0.66, 0.76, 0.86 and 1.01 %.
    assert verdicts(evaluation) == ["pass"] * 4 + ["fail"] * 2
    assert evaluation.conformity.verdict == "fail"


def test_a_tolerance_can_grow_with_the_point():
    tolerance = {"lower": -0.1, "upper": 0.1, "proportional": 0.5, "rule": "simple"}

    results = evaluate("direct-cdg", inputs_of("direct-cdg", measurand="error", tolerance=tolerance)).results

    assert results["points.5.error"].conformity.upper == pytest.approx(0.1 + 0.005 * 1000.00971)
    with pytest.raises(InvalidInputError, match="proportional"):
        evaluate("direct-cdg", inputs_of("direct-cdg", tolerance=tolerance))


def test_a_guard_band_as_wide_as_the_tolerance_says_why_nothing_passes():
    evaluation = judged(0, lower=-0.5, upper=0.5, rule="binary")

    assert (verdicts(evaluation), [check.id for check in evaluation.checks]) == (
        ["fail"],
        ["guard-band-too-wide"],
    )


def test_unrounded_figures_decide_and_the_reviewer_is_warned_of_the_printed_ones():
    evaluation = judged(1.604, upper=1.6, rule="simple")

    assert (verdicts(evaluation), [check.id for check in evaluation.checks]) == (
        ["fail"],
        ["verdict-rounding"],
    )


@pytest.mark.parametrize(
    ("tolerance", "field"),
    [
        ({"upper": 1}, "rule"),
        ({"rule": "simple"}, "upper"),
        ({"lower": 2, "upper": 1, "rule": "simple"}, "upper"),
        ({"upper": 1, "rule": "binary", "guard_band": "dobbert"}, "guard_band"),
        ({"upper": 1, "rule": "binary", "guard_band": -1}, "guard_band"),
        ({"upper": 1, "rule": "simple", "result": "F"}, "result"),
    ],
)
def test_an_incomplete_tolerance_is_refused(tolerance, field):
    with pytest.raises(InvalidInputError) as refusal:
        judged(0, **tolerance)

    assert [problem.field for problem in refusal.value.problems] == [f"tolerance.{field}"]
