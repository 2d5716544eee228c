import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaugebook.methods.catalogue import methods
from gaugebook.methods.mass import examples, solving
from gaugebook.methods.mass.design_templates import TEMPLATES
from gaugebook.methods.problems import InvalidInputError

METHOD = methods()["mass-weighing-design"]


def matrix_of(template):
    return np.array([[{"+": 1, "-": -1, "0": 0}[sign] for sign in row] for row in template.rows], dtype=float)


def test_the_solution_matrix_of_nist_design_2_2_2_1_1():
    published = [
        [4, -4, 0, 0, 0],
        [2, -2, -6, -1, -1],
        [-2, 2, -6, -1, -1],
        [2, -2, -2, -3, -3],
        [-2, 2, -2, -3, -3],
        [0, 0, 4, -2, -2],
        [0, 0, 0, 8, -8],
    ]
    solution = solving.solve_restrained(
        matrix_of(TEMPLATES["2-2-2-1-1"]), np.ones(7), np.array([1.0, 1, 0, 0, 0])
    )
    np.testing.assert_allclose(16 * solution.by_row.T, published, atol=1e-9)
    np.testing.assert_allclose(solution.by_restraint, [0.5, 0.5, 0.5, 0.25, 0.25])


@pytest.mark.parametrize("template", TEMPLATES.values(), ids=TEMPLATES)
def test_every_template_balances_and_ties_each_weight_to_the_first(template):
    design = matrix_of(template)
    np.testing.assert_allclose(design @ template.nominals, 0, atol=1e-12)
    assert np.linalg.matrix_rank(design[:, 1:]) == design.shape[1] - 1


def document(nominals, comparisons, differences, references=1, **more):
    weights = [
        {"nominal_value": grams, "volume": {"value": grams / 8 + 0.1 * n, "u": 0.002}}
        for n, grams in enumerate(nominals)
    ]
    certified = {"basis": "true", "deviation": {"value": 0.1, "u": 0.02}, "long_term_instability": 0}
    return {
        "basis": "true",
        "references": [{"weight": each | certified} for each in weights[:references]],
        "items": [{"weight": each} for each in weights[references:]],
        "comparator": {},
        "indication_factor": 1,
        "air_source": "stated",
        "air_density": {"value": 1.19, "u": 0.003},
        "comparisons": comparisons,
        "cycles": [
            {"comparison": n, "difference": {"value": each, "u": 0.001 * n, "dof": 5}}
            for n, each in enumerate(differences, start=1)
        ],
        **more,
    }


@given(st.lists(st.floats(-1, 1), min_size=6, max_size=6))
def test_observation_mode_is_generalised_least_squares(differences):
    template = TEMPLATES["pairs-4"]
    inputs = document(
        [1000] * 4, template.comparisons(["R1", "R2", "T1", "T2"]), differences, 2, mode="observation"
    )
    evaluation = METHOD.evaluate(inputs)

    design = matrix_of(template)
    volumes = design @ (125 + 0.1 * np.arange(4))
    covariance = np.diag([*(0.001 * np.arange(1, 7)) ** 2, 0.02**2, 0.02**2])
    covariance[:6, :6] += 0.003**2 * np.outer(volumes, volumes) + (1.19 * 0.002) ** 2 * design @ design.T
    extended, weights = np.vstack([design, np.eye(4)[:2]]), np.linalg.inv(covariance)
    expected = np.linalg.inv(extended.T @ weights @ extended)
    masses = expected @ extended.T @ weights @ [*(differences + 1.19 * volumes), 0.1, 0.1]
    for index in (0, 1):
        result = evaluation.results[f"items.{index}.deviation"]
        assert (result.value, result.u**2) == pytest.approx(
            (masses[index + 2], expected[index + 2, index + 2]), abs=1e-10
        )
    assert evaluation.correlations[0].r == pytest.approx(
        expected[2, 3] / (expected[2, 2] * expected[3, 3]) ** 0.5
    )


def test_a_step_carries_its_covariance_into_the_next():
    halves = [{"plus": "T1", "minus": "T2 T3", "step": 2}, {"plus": "T2", "minus": "T3", "step": 2}]
    inputs = document(
        [1000, 1000, 500, 500], [{"plus": "T1", "minus": "R1"}, *halves], [0.2, 0.1, 0.04], air_density=0
    )
    evaluation = METHOD.evaluate(inputs | {"sums": [{"weights": "T2 + T3"}]})
    whole = 0.02**2 + 0.001**2
    assert evaluation.results["items.1.deviation"].value == pytest.approx(0.12)
    assert evaluation.results["items.1.deviation"].u ** 2 == pytest.approx((whole + 0.002**2 + 0.003**2) / 4)
    assert evaluation.results["sums.0.deviation"].u ** 2 == pytest.approx(whole + 0.002**2)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"plus": "R1", "minus": "T1"}, "does not balance"),
        ({"plus": "R1", "minus": "T9"}, "not among"),
        ({"plus": "T1", "minus": "T1"}, "twice"),
    ],
)
def test_a_wrong_row_is_named(row, message):
    inputs = examples.weighing_design()
    inputs["comparisons"][3] = row
    with pytest.raises(InvalidInputError, match=f"comparisons.3: .*{message}"):
        METHOD.evaluate(inputs)


def test_a_check_standard_that_has_moved_is_reported():
    inputs = examples.weighing_design()
    inputs["check_standards"][0]["weight"]["deviation"]["value"] += 0.03
    assert [check.id for check in METHOD.evaluate(inputs).checks] == ["check-standard"]


def test_equal_rows_that_close_exactly_keep_the_scatter_of_their_cycles():
    inputs = document(
        [1000] * 3, TEMPLATES["pairs-3"].comparisons(["R1", "T1", "T2"]), [0.1, 0.2, 0.1], air_density=0
    )
    found = METHOD.evaluate(inputs).results["items.0.type_a"].value
    assert found == pytest.approx((2 / 3 * (1 + 4 + 9) / 3) ** 0.5 * 0.001)
    inputs["cycles"][0]["difference"]["value"] = 10
    assert "design-gross-error" in [check.id for check in METHOD.evaluate(inputs).checks]
