import math

import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.vacuum import examples

DIRECT = methods()["vacuum-direct-comparison"]
CONSTANTS = {
    "constant": 0.002621,
    "depression": 0.21,
    "end_correction": 0.34,
    "closed_end": 200,
    "scale_error": 0.05,
    "gravity": 9.8192,
}
VOLUMES = {
    "first_small_volume": 100,
    "first_large_volume": 9850,
    "second_small_volume": 50,
    "second_large_volume": 19_950,
}
HEATED = {
    "kind": "pressure-errors",
    "head_temperature": 45,
    "gas_temperature": 23,
    "points": [
        {"indication": at, "relative_error": {"value": error, "u": 0.001}}
        for at, error in ((1, 0.0231), (100, 0.0008))
    ],
}


def run(reference, *points, **more):
    rows = [{"indication": {"value": 1, "u": 0.001}} | point for point in points]
    return DIRECT.evaluate(
        {"item": {}, "reference": reference, "gas_temperature": 22, "points": rows, **more}
    )


@pytest.mark.parametrize(
    ("reference", "point", "pressure"),
    [
        (
            {"kind": "mcleod-constants", **CONSTANTS},
            {"reference_comparison_level": 199.85, "reference_measuring_level": 149.6},
            0.873086276,
        ),
        (
            {"kind": "membrane-coefficient", "coefficient": 2500, "voltmeter_error_limit": 0.8},
            {"reference_voltage": 55},
            1.21,
        ),
        (
            {"kind": "expansion-volumes", **VOLUMES},
            {"reference_initial_pressure": 40_000},
            1 / (1 - 5.1e-6 * 40_000 / 8.314462618 / 295.15),
        ),
        (
            {"kind": "strain-frequency-constants", "conversion_factor": 1e-5, "natural_frequency": 500},
            {"reference_plate_frequency": 600},
            1.1,
        ),
        (
            {"kind": "ion-sensitivity", "sensitivity": 0.1, "emission_current": 0.1},
            {"reference_current": 1e-5},
            295.15 / 296.15,
        ),
    ],
    ids=lambda each: each.get("kind", "") if isinstance(each, dict) else "",
)
def test_each_instrument_gives_its_pressure_as_a_reference(reference, point, pressure):
    assert run(reference, point).results["points.0.calibration_pressure"].value == pytest.approx(
        pressure, rel=1e-8
    )
    with pytest.raises(InvalidInputError, match=r"reference_reading: does not go with"):
        run(reference, point | {"reference_reading": 1})


def test_a_heated_reference_is_moved_to_todays_temperature():
    point = {"reference_reading": {"value": 1, "u": 1e-4}, "gas_temperature": 20}
    assert "transpiration-temperature" in [check.id for check in run(HEATED, point).checks]
    moved = run(HEATED, point, move_to_gas_temperature=True)
    error = 0.0008 + 0.0223 * (math.sqrt(318.15 / 293.15) - 1) / (math.sqrt(318.15 / 296.15) - 1)
    assert moved.results["points.0.calibration_pressure"].value == pytest.approx(1 / (1 + error))
    assert "transpiration-temperature" not in [check.id for check in moved.checks]


def test_references_by_range_and_gas_and_the_customers_unit():
    inputs = examples.direct_comparison()
    further = [{"reference": HEATED}, {"reference": HEATED, "gas": "Ar"}]
    above = [
        {
            "reference_number": n,
            "reference_reading": {"value": 100, "u": 0.01},
            "indication": {"value": 101, "u": 0.01},
        }
        for n in (2, 3)
    ]

    evaluation = DIRECT.evaluate(
        inputs | {"further_references": further, "points": inputs["points"] + above, "customer_unit": "Torr"}
    )

    assert evaluation.results["points.8.calibration_pressure"].value == pytest.approx(100 / 1.0008)
    assert (
        evaluation.results["points.0.relative_error"]
        == DIRECT.evaluate(inputs).results["points.0.relative_error"]
    )
    assert {offer.values["gas"]: len(offer.values["points"]) for offer in evaluation.offers.values()} == {
        "N2": 9,
        "Ar": 1,
    }
    points, served, converted = evaluation.tables
    assert [row.texts["Reference"].text for row in points.rows[-3:]] == ["1", "2", "3"]
    assert [row.texts["Gas"].text for row in served.rows] == ["Nitrogen", "Nitrogen", "Argon"]
    assert converted.rows[8].texts["Calibration pressure"].value == pytest.approx(100 / 1.0008 / 133.322368)
    with pytest.raises(InvalidInputError, match="serves no point"):
        DIRECT.evaluate(inputs | {"further_references": further})
