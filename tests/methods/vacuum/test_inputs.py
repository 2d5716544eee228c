import math

import GTC
import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.problems import InvalidInputError
from tests.methods.vacuum.worked import CASES, evaluate, inputs_of

DIRECT = methods()["vacuum-direct-comparison"]
STANDARD = {"kind": "primary-standard", "lowest_pressure": 1, "highest_pressure": 1e5}


def one_point(indication, pressure=None, **more):
    point = {"calibration_pressure": pressure or {"value": 100, "u": 0.1}, "indication": indication}
    return {"item": {}, "reference": STANDARD, "points": [point], **more}


def result(inputs, name="indication"):
    return DIRECT.evaluate(inputs).results[f"points.0.{name}"]


@pytest.mark.parametrize(
    ("written", "u", "dof"),
    [
        (101, 0, None),
        ("1,01e2", 0, None),
        ({"value": 101, "u": 0.3, "dof": 7}, 0.3, 7),
        ({"value": 101, "U": 0.9, "k": 3}, 0.3, None),
        ({"value": 1.01, "U": 0.006, "k": 2, "unit": "mbar"}, 0.3, None),
        ({"value": 101, "half_width": 0.3}, 0.3 / math.sqrt(3), None),
        ({"value": 101, "half_width": 0.3, "distribution": "triangular"}, 0.3 / math.sqrt(6), None),
        ({"value": 101, "half_width": 0.3, "distribution": "arcsine"}, 0.3 / math.sqrt(2), None),
        ({"observations": [100, 101, 102]}, 1 / math.sqrt(3), 2),
        ({"observations": [100, None, 101, {"value": -7, "excluded": "Slip"}, 102]}, 1 / math.sqrt(3), 2),
        ({"observations": [101] * 3}, 0, None),
    ],
)
def test_ways_to_write_a_quantity(written, u, dof):
    indication = result(one_point(written))

    assert (indication.value, indication.u, indication.dof) == pytest.approx((101, u, dof))


@pytest.mark.parametrize(
    ("written", "field", "cause"),
    [
        ({"value": 101, "U": 0.3}, ".k", "coverage factor"),
        ({"value": 101, "u": 0.3, "half_width": 1}, "", "only one"),
        ({"value": 101, "u": -1}, ".u", "greater than or equal to 0"),
        ({"u": 1}, ".value", "required"),
        ({"value": 101, "unit": "kg"}, ".unit", "does not fit"),
        ({"observations": [101, "10l"]}, ".observations.1", "“10l” is not a number"),
        ({"observations": [{"value": 101, "excluded": "Slip"}]}, "", "at least one reading"),
        ("1,010", "", "ambiguous"),
        (float("nan"), "", "finite"),
        (True, "", "must be a number"),
        (-3, "", "above 0 Pa"),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(written, field, cause):
    with pytest.raises(InvalidInputError) as refusal:
        DIRECT.evaluate(one_point(written))

    [problem] = refusal.value.problems
    assert problem.field == f"points.0.indication{field}"
    assert cause in problem.message


def test_kelvins_are_converted_and_not_taken_for_degrees_celsius():
    in_kelvin = inputs_of("srg-a")
    for point in in_kelvin["points"]:
        point["gas_temperature"] = {"value": point["gas_temperature"] + 273.15, "unit": "K"}

    expected = CASES["srg-a"].figures["points.0.calibration_pressure.value"].expected
    assert evaluate("srg-a", in_kelvin).results["points.0.calibration_pressure"].value == pytest.approx(
        expected
    )
    with pytest.raises(InvalidInputError, match="at most 150"):
        DIRECT.evaluate(one_point(101, gas_temperature=296.15))


def test_a_lone_reading_takes_the_known_repeatability_and_the_resolution():
    inputs = one_point({"observations": [101]}, item={"resolution": 0.1, "repeatability": 0.04})

    assert result(inputs).u == pytest.approx(math.hypot(0.04, 0.05 / math.sqrt(3)))


@pytest.mark.parametrize(
    ("stated", "u"), [(100, 0.2), ({"value": 100, "u": 0.1}, 0.2), ({"value": 100, "u": 0.5}, 0.5)]
)
def test_a_primary_standard_is_never_better_than_its_record(stated, u):
    inputs = one_point(101, stated, reference=STANDARD | {"relative_uncertainty": {"u": 0.002}})

    assert result(inputs, "calibration_pressure").u == pytest.approx(u)


def test_a_calibration_pressure_needs_an_uncertainty_from_somewhere():
    with pytest.raises(InvalidInputError, match="needs its uncertainty"):
        DIRECT.evaluate(one_point(101, 100))


def test_the_sensitivity_of_an_output_in_volts():
    output = {"value": 7.5, "u": 0.003, "unit": "V"}
    inputs = one_point(output, measurand="sensitivity", zero={"value": 20, "u": 1, "unit": "mV"})

    expected = (GTC.ureal(7.5, 0.003) - GTC.ureal(0.02, 0.001)) / GTC.ureal(100, 0.1)
    sensitivity = result(inputs, "sensitivity")
    assert (sensitivity.value, sensitivity.u, sensitivity.unit) == pytest.approx(
        (expected.x, expected.u, "V/Pa")
    )
    with pytest.raises(InvalidInputError, match="measurand"):
        DIRECT.evaluate(one_point(output))


def test_a_controller_reading_in_pascal_converts_back():
    inputs = inputs_of("srg-b", temperature_setting=23, offset_setting=0.001)
    for point in inputs["points"]:
        # K = 2575.0 Pa s for this rotor in nitrogen at 23 °C.
        shown = [2575.0 * each - 0.001 for each in point["deceleration"]["observations"]]
        point["deceleration"] = {"observations": shown, "unit": "Pa"}

    assert evaluate("srg-b", inputs).results["accommodation_factor"].value == pytest.approx(0.97125, abs=3e-5)


def test_a_thermometer_certificate_corrects_the_temperature():
    errors = [{"indication": each, "error": {"value": 3, "U": 0.02, "k": 2}} for each in (20, 30)]
    inputs = inputs_of("srg-reading-error", thermometer={"points": errors})

    uncorrected = CASES["srg-reading-error"].figures["points.0.calibration_pressure.value"].expected
    pressure = evaluate("srg-reading-error", inputs).results["points.0.calibration_pressure"]
    assert pressure.value == pytest.approx(uncorrected * math.sqrt(293.22 / 296.22), rel=1e-6)


def test_an_excluded_point_may_be_unfinished():
    inputs = one_point(101)
    inputs["points"].insert(0, {"indication": "?", "excluded": "The valve stuck"})

    evaluation = DIRECT.evaluate(inputs)

    assert [row.number for row in evaluation.tables[0].rows] == [2]
    assert [(each.what, each.reason) for each in evaluation.exclusions] == [("Row 1", "The valve stuck")]


def test_nothing_of_an_excluded_cycle_counts():
    spoiled, unfinished = inputs_of("srg-a"), inputs_of("srg-a")
    spoiled["points"][1] |= {
        "excluded": "The rotor dropped",
        "residual_drag_after": {"observations": [9.87e-7] * 5},
    }
    unfinished["points"][1] = {"excluded": "The rotor dropped"}

    assert evaluate("srg-a", spoiled).results == evaluate("srg-a", unfinished).results


def test_a_whole_series_or_a_cell_without_a_number_can_be_excluded():
    inputs = one_point({"observations": [100, {"value": "OVR", "excluded": "Over range"}, 102]})
    inputs["points"][0]["reference_reading"] = {"value": 5, "U": 1, "k": 2, "excluded": "Wrong column"}

    assert result(inputs).value == 101
    assert [each.reason for each in DIRECT.evaluate(inputs).exclusions] == ["Wrong column", "Over range"]


def test_the_resolution_of_a_rotor_counts_when_its_readings_are_all_alike():
    inputs = inputs_of("srg-reading-error")
    inputs["item"]["resolution"] = 1e-4
    inputs["points"][3]["indication"] = {"observations": [0.495] * 5}

    assert evaluate("srg-reading-error", inputs).results["points.3.raw_indication"].u == pytest.approx(
        1e-4 / 12**0.5
    )
