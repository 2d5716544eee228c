import math

import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.ultrasound import examples

CONDUCTANCE, METER = methods()["radiation-conductance"], methods()["power-meter-calibration"]
RUN = examples.radiation_conductance(voltages=(2.1,))


@pytest.mark.parametrize(
    ("change", "check"),
    [
        ({"capacitance": 5}, "transducer-electrical"),
        ({"humidity": 30}, "ultrasound-conditions"),
        ({"oxygen": 6, "deviation_reason": "The pump failed"}, "ultrasound-conditions-override"),
        ({"resonances": []}, "resonance-missing"),
        ({"item": examples.TRANSDUCER | {"focal_length": 25}}, "field-not-focused"),
        ({"oxygen": 4}, "water-oxygen"),
        ({"observations": RUN["observations"][:5]}, "few-observations"),
        ({"target": examples.TARGET | {"radius": 15}}, "target-quality"),
        ({"attenuation": "none", "distance": 40}, "no-path-correction"),
        ({"resonances": [{"frequencies": {"value": 1.9, "u": 0.001}}]}, "detuning"),
        (
            {
                "item": examples.TRANSDUCER
                | {"trends": [{"year": -0.5, "value": 109, "series": "1.9\u00a0MHz"}]}
            },
            "conductance-unstable",
        ),
    ],
)
def test_each_check_fires_alone(change, check):
    assert [each.id for each in CONDUCTANCE.evaluate(RUN | change).checks] == [check]


def test_distances_are_extrapolated_in_place_of_the_table():
    rows = [
        {"frequency": 1.94, "voltage": 2, "distance": z, "mass": 30 * math.exp(-2 * 0.004 * z)}
        for z in (10, 15, 20, 25)
    ]
    evaluation = CONDUCTANCE.evaluate(
        RUN | {"observations": rows, "attenuation": "extrapolated", "field": "plane"}
    )
    assert evaluation.results["levels.0.power"].value == pytest.approx(30e-6 * 9.8107 * 1486.8938, rel=1e-6)
    assert evaluation.tables[-1].rows[0].texts["Fitted α"].value == pytest.approx(4)


def test_a_nonlinear_transducer_serves_only_at_its_levels():
    rows = [
        {"frequency": 1.94, "level": level, "voltage": level, "mass": mass}
        for level, mass in ((1, 6), (2, 32))
    ]
    certified = CONDUCTANCE.evaluate(RUN | {"observations": rows}).offers["item"].values["points"]
    transducer = {"points": [row | {"conductance": row["conductance"]["value"]} for row in certified]}
    points = [{"frequency": 1.94, "voltage": voltage, "readings": 0.47} for voltage in (2, 1.5)]
    evaluation = METER.evaluate(
        examples.meter_calibration() | {"transducers": [{"transducer": transducer}], "points": points}
    )
    assert evaluation.results["points.0.reference_power"].value == pytest.approx(
        32e-6 * 9.8107 * 1486.894 * 1.00625 * 1.00183, rel=1e-4
    )
    assert "points.1.reference_power" not in evaluation.results
    assert evaluation.checks[0].id == "reference-range"


def test_a_transfer_is_blocked_at_a_level_that_the_certificate_does_not_cover():
    inputs = examples.unit_transfer()
    inputs["transducer"]["points"][0]["highest_power"] = 0.1

    evaluation = methods()["unit-transfer"].evaluate(inputs)

    assert [each.id for each in evaluation.checks if each.severity == "block"] == ["reference-range"]


def test_a_conductance_that_is_corrected_for_detuning_holds_at_the_resonance():
    rows = [row | {"frequency": 1.97} for row in RUN["observations"]]
    [point] = CONDUCTANCE.evaluate(RUN | {"observations": rows}).offers["item"].values["points"]
    assert point["frequency"] == pytest.approx(1.94, abs=0.002)


def meter_power(transducer, **point):
    inputs = {"transducers": [{"transducer": transducer}], "points": [{"readings": 0.6, **point}]}
    return METER.evaluate(examples.meter_calibration() | inputs).results.get("points.0.reference_power")


def test_a_certificate_serves_at_its_nearest_level_and_only_within_the_dead_band():
    levels = [
        {"frequency": 5.28, "voltage": volts, "conductance": each} for volts, each in ((2.0, 100), (2.3, 125))
    ]
    crystal = {"element": "crystal", "points": levels}
    assert meter_power(crystal, frequency=5.28, voltage=2.3).value == pytest.approx(0.125 * 2.3**2)
    assert meter_power(crystal, frequency=5.30, voltage=2.3) is None
