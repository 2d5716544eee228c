import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.mass import examples
from gaugebook.methods.problems import InvalidInputError

CONVENTIONAL, TRUE = methods()["mass-conventional-comparison"], methods()["mass-true-comparison"]


def cycles(*rows):
    return [{"readings": {"observations": row}} for row in rows]


def climate(**second):
    return [examples.CLIMATE[0], examples.CLIMATE[1] | second]


@pytest.mark.parametrize(
    ("change", "check"),
    [
        ({"barometer": None}, "sensor-missing"),
        ({"climate": climate(temperature=22.2)}, "temperature-change"),
        ({"climate": climate(humidity=61)}, "humidity"),
        ({"air_source": "altitude", "altitude": 1500}, "air-far"),
        ({"sealed_chamber": True}, "sensor-outside"),
        ({"comparator": {"scale_interval": 0.001, "maximum_load": 600}}, "comparator-load"),
        ({"comparator": {}}, "comparator-resolution"),
        (
            {
                "comparator": {
                    "scale_interval": 0.001,
                    "loads": [{"up_to": 1000, "pooled_standard_deviation": 0.001, "pooled_dof": 30}],
                }
            },
            "comparator-scatter",
        ),
        ({"references": [examples.reference(1000, 0.1, 0.2, accuracy_class="F1")]}, "reference-class"),
        ({"cycle": "AB1..BnA", "cycles": cycles([0, 1, 0], [0, 1.1, 0])}, "cycle-kind"),
    ],
)
def test_each_check_fires_alone(change, check):
    assert [
        each.id for each in CONVENTIONAL.evaluate(examples.conventional_comparison() | change).checks
    ] == [check]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cycles": cycles([0, 1, 1])}, "cycles.0.readings: needs all 4"),
        ({"cycles": cycles([0, 1, 1, 0])}, "one cycle shows no scatter"),
        ({"comparator": {"electrical_range": 1}}, "electrical range"),
        ({"references": [examples.reference(500, 0, 0.1)]}, "references add up to 500"),
        ({"coverage_factor": 1}, "state_conformity: needs a coverage"),
        (
            {"cycle": "circular", "cycles": cycles(*[[0, 50]] * 3), "comparator": {"electrical_range": 10}},
            "electrical range",
        ),
        ({"medium": "vacuum"}, "must be true mass"),
        ({"climate": [{"temperature": 20}]}, "needs the pressure"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InvalidInputError, match=message):
        CONVENTIONAL.evaluate(examples.conventional_comparison() | change)


@pytest.mark.parametrize(
    ("cycle", "readings"),
    [
        ("AB1..BnA", [[0, 0.3, -0.2, 0], [0, 0.3, -0.2, 0]]),
        ("circular", [[0, 0.31, -0.18], [0.03, 0.34, -0.15], [0.06, 0.37, -0.12]]),
    ],
)
def test_several_weights_in_one_cycle(cycle, readings):
    inputs = examples.conventional_comparison() | {
        "air_source": "stated",
        "air_density": 1.2,
        "cycle": cycle,
        "cycles": cycles(*readings),
    }
    results = CONVENTIONAL.evaluate(inputs | {"items": inputs["items"] * 2}).results
    assert [results[f"items.{index}.deviation"].value for index in (0, 1)] == pytest.approx([0.42, -0.08])


def test_an_added_weight_counts_with_its_buoyancy():
    plain = examples.true_comparison() | {"air_source": "stated", "air_density": 1.2}
    added = examples.reference(0.1, 0.004, 0.002, "true") | {"side": "B"}
    without, found = (
        TRUE.evaluate(each).results["items.0.deviation"].value
        for each in (plain, plain | {"added_weights": [added]})
    )
    assert found - without == pytest.approx(-(100.004 - 1.2 * 0.0125))


def test_artefacts_give_the_air_density_and_are_checked_against_the_formula():
    def weighed_at(density):
        difference = (1.07597 + density * 84.57) / 0.99985
        artefacts = examples.ARTEFACTS | {
            "expansion_coefficient": 0,
            "buoyancy_constant": {"value": 1.07597, "u": 1e-4},
        }
        air = {
            "air_source": "artefacts",
            "artefacts": artefacts,
            "artefact_cycles": cycles(*[[0, difference, difference, 0]] * 2),
        }
        return TRUE.evaluate(examples.true_comparison() | air)

    agreeing = weighed_at(1.1891)
    assert [fact.value for fact in agreeing.facts if fact.label == "Air density"] == [
        pytest.approx(1.1891, abs=1e-9)
    ]
    assert agreeing.checks == []
    assert [each.id for each in weighed_at(1.19).checks] == ["air-disagrees"]


def test_a_mass_in_vacuum_from_air_loses_the_sorbed_layer():
    inputs = examples.true_comparison()
    inputs["items"][0]["weight"]["surface_area"] = 150
    inputs["references"][0]["weight"]["surface_area"] = 70
    in_air = TRUE.evaluate(inputs).results["items.0.deviation"].value
    inputs["references"][0]["weight"]["medium"] = "vacuum"
    in_vacuum = TRUE.evaluate(inputs | {"medium": "vacuum", "sorption": {"sorption": 0.1}})
    assert in_vacuum.results["items.0.deviation"].value - in_air == pytest.approx(-0.008)
    assert in_vacuum.offers["items.0.weight"].values["medium"] == "vacuum"


def stated_air(**change):
    return examples.conventional_comparison() | {"air_source": "stated", "air_density": 1.2} | change


def test_references_that_share_no_certificate_add_linearly():
    halves = [examples.reference(500, 0, 0.08, long_term_instability=0)] * 2
    inputs = stated_air(references=halves, cycles=cycles([0, 1, 1, 0], [0, 1, 1, 0]), comparator={})
    assert CONVENTIONAL.evaluate(inputs).results["items.0.deviation"].u == pytest.approx(0.08)


def test_weights_in_one_cycle_share_the_scatter_of_the_reference():
    inputs = stated_air(
        cycle="AB1..BnA", cycles=cycles(*([a, 0.1, 0.2, a] for a in (0, 0.05, -0.05, 0.02))), comparator={}
    )
    offers = CONVENTIONAL.evaluate(inputs | {"items": inputs["items"] * 2}).offers
    first, second = (offers[f"items.{index}.weight"].values["deviation"]["components"] for index in (0, 1))
    assert [first[name] - second.get(name, 0) for name in first] == pytest.approx([0] * len(first), abs=1e-7)


def test_the_density_is_that_of_the_mass_as_weighed():
    inputs = examples.true_comparison(deviation=78.41)
    [row] = TRUE.evaluate(inputs).tables[1].rows
    assert row.texts["Density (k = 2)"].value == pytest.approx(1_000_078.41 / 125.786, abs=1e-4)
    inputs["items"][0]["weight"] = {"nominal_value": 1000, "density": 1_000_078.41 / 125.786}
    assert TRUE.evaluate(inputs).results["items.0.deviation"].value == pytest.approx(78.41, abs=1e-3)


def test_warm_air_expands_steel_more_than_platinum_in_conventional_mass_too():
    inputs = stated_air(
        climate=[{"temperature": 23}],
        references=[examples.reference(1000, 0, 0.1, volume=46.4, expansion_coefficient=2.6e-5)],
    )
    inputs["items"] = [{"weight": {"nominal_value": 1000, "volume": 125, "expansion_coefficient": 4.8e-5}}]
    buoyancy = CONVENTIONAL.evaluate(inputs | {"state_conformity": False}).results["items.0.buoyancy"]
    assert buoyancy.value == pytest.approx(1.2 * 3 * (125 * 4.8e-5 - 46.4 * 2.6e-5))
