"""Analyses beyond a plain chain of weights."""

import pytest

from gaugebook.methods.formula.examples import MULTIMETER
from gaugebook.methods.vacuum import examples
from tests.support.impact import ThreeLevels, amendment_of, cases, decide, finished, issue
from tests.support.laboratory import PASSWORD, day, slot
from tests.support.weighing import MassLab, abba, mass, stated


def what_if(lab, item, **assumption):
    return finished(lab, lab.technician.post("/analyses", {"equipment_id": item, **assumption}))


def test_a_shift_reaches_work_that_used_a_weights_predicted_value(sqlite_lab):
    lab, bench = sqlite_lab, MassLab(sqlite_lab)
    top, customers = bench.weight(drift_mode="predicted"), bench.weight()
    # 0.01 mg in 300 days, so the line is at 0.125 mg on the day of measuring.
    for on, deviation in ((-760, 0.10), (-460, 0.11), (-160, 0.12)):
        lab.certify({top: mass(1000, deviation, 0.04)}, number=f"EXT{on}", calibrated_on=day(on))
    approved = bench.approved([customers], [top], abba(0.499, 0.5, 0.501), on=-10)
    assert what_if(lab, top, shift=0)[0]["shifts"][0]["shift"] == 0

    case = lab.technician.post("/cases", {"equipment_id": top, "shift": 0.3, "description": "Heavier"})

    [shift] = finished(lab, case["analysis"])[0]["shifts"]
    assert (shift["before"], shift["after"]) == pytest.approx((0.625, 0.925), abs=1e-6)
    decide(lab, case, "amend", approved)
    amended = lab.results(amendment_of(lab, case, approved))["items.0.deviation"]
    assert amended["value"] == pytest.approx(0.925, abs=1e-6)


@pytest.mark.parametrize("is_withdrawn", [False, True])
def test_work_on_a_replaced_certificate_is_found_when_the_replacement_falls(sqlite_lab, is_withdrawn):
    lab, chain = sqlite_lab, ThreeLevels(sqlite_lab)

    def amended(calibration, **changes):
        draft = lab.technician.post(
            f"/certificates/{calibration['certificate_id']}/amend", {"reason": "Slip"}
        )
        return issue(lab, lab.evaluated(lab.technician.patch(f"/calibrations/{draft['id']}", changes)))

    first = amended(chain.middle, remarks="Spelt right")
    assert cases(lab) == []
    if is_withdrawn:
        lab.approver.post(f"/calibrations/{first['id']}/withdraw", {"reason": "Wrong weight"})
    else:
        amended(first, inputs=first["inputs"] | {"cycles": abba(0.399, 0.4, 0.401)})

    [case] = cases(lab)
    [impact] = finished(lab, case["analysis"])
    assert impact["certificate_id"] == chain.bottom["certificate_id"]
    assert [each["after"] for each in impact["shifts"]] == pytest.approx([] if is_withdrawn else [1.3])
    traced = lab.technician.get(f"/certificates/{chain.bottom['certificate_id']}/traceability")
    assert traced["is_unbroken"] is not is_withdrawn


def test_a_shift_is_not_applied_to_a_certificate_in_another_unit(sqlite_lab):
    def errors(unit, expanded):
        points = [{"indication": each, "error": stated(0, expanded)} for each in (0, 1e5)]
        return {"kind": "error-table", "unit": "mV", "error_unit": unit, "points": points}

    lab, calibrator = sqlite_lab, sqlite_lab.standard("measuring-instrument", errors("µV", 10))
    procedure = lab.technician.post("/procedures", {"definition": MULTIMETER})
    lab.approver.post(f"/procedures/{procedure['id']}/approve", {"password": PASSWORD})
    inputs = {
        "item": slot(lab.register()),
        "input_E_cal": slot(calibrator),
        "points": [{"input_V_set": 10, "input_V_ind": 10}],
    }
    lab.approved(inputs, procedure["method"], measurement_start_date=day(-50))
    lab.certify({calibrator: errors("mV", 0.01)}, number="MILLIVOLTS", calibrated_on=day(-10))

    [impact] = what_if(lab, calibrator, shift=2, since=day(-60))

    assert (impact["is_known"], impact["shifts"]) == (False, [])


def test_a_shift_applies_to_the_kind_of_result_that_has_served(sqlite_lab):
    lab, rotor = sqlite_lab, sqlite_lab.rotor()
    standard = lab.standard("spinning-rotor-gauge", examples.rotor_certificate(), examples.ROTOR)
    lab.certify({rotor: examples.rotor_certificate()}, number="SIGMA")
    lab.approved(
        examples.srg_reading_error() | {"item": slot(rotor), "reference": slot(standard)}, "srg-reading-error"
    )
    approved = lab.approved(
        examples.direct_comparison() | {"item": slot(lab.register()), "reference": slot(rotor)}
    )

    [impact] = what_if(lab, rotor, shift=0.001)

    # At 0.06 Pa, the pressure is inverse to the factor of 0.9862 within 0.2 %.
    [shift] = (each for each in impact["shifts"] if each["name"] == "points.0.relative_error")
    assert impact["certificate_id"] == approved["certificate_id"]
    assert shift["shift"] == pytest.approx((1 + shift["before"]) * 0.001 / 0.9862, rel=2e-3)


def test_a_case_on_a_set_lists_what_rests_on_its_members(sqlite_lab):
    lab, chain = sqlite_lab, ThreeLevels(sqlite_lab)
    box = lab.register("set", "Set")
    lab.technician.patch(f"/equipment/{chain.top}", {"parent_id": box})

    case = lab.technician.post("/cases", {"equipment_id": box, "description": "The box was dropped."})

    assert {each["certificate_id"] for each in finished(lab, case["analysis"])} == {
        each["certificate_id"] for each in (chain.middle, chain.bottom)
    }


def test_no_shift_reproduces_work_on_a_certificate_of_the_whole_mass(sqlite_lab):
    lab, bench = sqlite_lab, MassLab(sqlite_lab)
    top = bench.weight()
    lab.certify(
        {top: mass(1000, 0, 0) | {"deviation": None, "mass": stated(1000.00012, 0.00004)}}, number="WHOLE"
    )
    bench.approved([bench.weight()], [top])

    none, some = (what_if(lab, top, shift=each)[0]["shifts"][0]["shift"] for each in (0, 0.3))

    assert (none, some) == (0, pytest.approx(0.3, abs=1e-9))
