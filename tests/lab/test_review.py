import dataclasses
import datetime
from concurrent.futures import ThreadPoolExecutor

from fastapi.testclient import TestClient

from gaugebook.app import create_web
from tests.support.laboratory import PASSWORD, day, slot, stated_points

SIGNED = {"password": PASSWORD}
YEAR = day()[:4]


def at(calibration, step=""):
    return f"/calibrations/{calibration['id']}" + (f"/{step}" if step else "")


def test_steps_come_in_order_and_from_the_right_people(lab):
    draft = lab.draft()
    lab.approver.refused(409, "POST", at(draft, "approve"), SIGNED)
    lab.user("viewer").refused(403, "POST", at(draft, "submit"))

    lab.technician.post(at(draft, "submit"))
    lab.technician.refused(409, "PATCH", at(draft), {"remarks": "Late"})
    lab.technician.refused(403, "POST", at(draft, "approve"), SIGNED)
    assert lab.approver.faults("POST", at(draft, "approve"), {"password": "wrong"}) == {
        "password": "is not your password"
    }
    assert lab.admin.get("/audit")["items"][0]["action"] == "user.password-refused"

    sent_back = lab.approver.post(at(draft, "send-back"), {"reason": "Add the flange"})
    assert (sent_back["status"], sent_back["status_reason"]) == ("draft", "Add the flange")
    approved = lab.approve(lab.technician.post(at(draft, "submit")))
    assert approved["certificate_number"] == f"{YEAR}-0001"
    lab.approver.refused(409, "POST", at(draft, "approve"), SIGNED)
    lab.approver.refused(409, "POST", at(draft, "send-back"), {"reason": "Too late"})


def test_whoever_touched_the_worksheet_cannot_approve_unless_the_laboratory_works_alone(lab):
    draft = lab.draft()
    lab.approver.patch(at(draft), {"remarks": "A small correction"})
    lab.technician.post(at(draft, "submit"))

    assert "someone else" in lab.approver.refused(403, "POST", at(draft, "approve"), SIGNED)["detail"]
    lab.admin.patch("/settings", {"works_alone": True})
    assert lab.approver.post(at(draft, "approve"), SIGNED)["status"] == "approved"


def test_a_block_stops_the_submission_and_says_why(lab):
    draft = lab.draft(lab.inputs() | {"base_pressure": 5})

    assert "base pressure is too high" in lab.technician.refused(409, "POST", at(draft, "submit"))["detail"]


def test_a_warning_needs_acknowledging_and_is_kept_in_the_record(lab):
    submitted = lab.submitted(lab.inputs() | {"gas_purity": 99})

    assert "gas-purity" in lab.approver.faults("POST", at(submitted, "approve"), SIGNED)["acknowledged"]
    record = lab.admin.get(f"/certificates/{lab.approve(submitted)['certificate_id']}/record")
    assert [check["id"] for check in record["checks"]] == ["gas-purity"]


def test_an_approver_signs_only_the_version_that_they_saw(lab):
    seen = lab.submitted()
    lab.technician.post(at(seen, "send-back"), {"reason": "A slip"})
    lab.technician.patch(at(seen), {"remarks": "Changed behind the approver's back"})
    lab.technician.post(at(seen, "submit"))

    lab.approver.having_read(seen).refused(412, "POST", at(seen, "approve"), SIGNED)


def test_a_change_in_the_register_makes_the_result_stale(lab):
    gauge = lab.register()
    submitted = lab.submitted(lab.inputs(gauge))
    lab.technician.patch(f"/equipment/{gauge}", {"properties": {"resolution": 1}})

    assert (
        "register has changed"
        in lab.approver.refused(409, "POST", at(submitted, "approve"), SIGNED)["detail"]
    )
    assert lab.approver.post(at(submitted, "send-back"), {"reason": "Stale"})["result_state"] == "stale"
    lab.technician.refused(409, "GET", at(submitted, "result"))
    lab.technician.refused(409, "POST", at(submitted, "submit"))
    assert lab.evaluated(lab.technician.post(at(submitted, "evaluate")))["result_state"] == "current"


def test_a_draft_keeps_wrong_input_and_names_it(lab):
    inputs = lab.inputs() | {"pointz": [], "thermometer": slot(999)}
    inputs["points"][1]["indication"]["value"] = "2O.02"

    draft = lab.draft(inputs, measurement_start_date=day(2), recalibration_date=day(400))

    assert draft["inputs"] == inputs
    faults = lab.technician.faults("POST", at(draft, "submit"))
    assert faults == {problem["field"]: problem["message"] for problem in draft["problems"]}
    assert faults.keys() == {
        "inputs.pointz",
        "inputs.thermometer",
        "inputs.points.1.indication.value",
        "measurement_start_date",
        "recalibration_agreement",
    }


def test_a_stored_calibration_takes_no_reference_or_limit_from_outside_the_register(lab):
    inline = {"kind": "primary-standard", "lowest_pressure": 1, "highest_pressure": 1e5}

    draft = lab.draft(lab.inputs() | {"reference": inline, "limits": {"base_pressure_ratio": 9}})

    assert {problem["field"] for problem in draft["problems"]} == {"inputs.reference", "inputs.limits"}


def test_the_laboratory_sets_its_own_limits(lab):
    lab.admin.patch("/settings/limits/vacuum", {"highest_room_temperature": 23})

    assert [check["id"] for check in lab.draft()["checks"]] == ["room-temperature"]


def test_a_reading_is_corrected_or_excluded_but_never_deleted(lab):
    inputs = lab.inputs()

    def with_readings(*readings):
        inputs["points"][0]["indication"] = {"observations": list(readings)}
        return {"inputs": inputs}

    draft = lab.draft(with_readings(10.0, 10.2, 19.9)["inputs"])
    for deletion in (
        with_readings(10.0, 10.2),
        {"inputs": None},
        {"inputs": inputs | {"points": inputs["points"][1:]}},
    ):
        assert "cannot be deleted" in lab.technician.refused(422, "PATCH", at(draft), deletion)["detail"]

    lab.evaluated(
        lab.technician.patch(
            at(draft), with_readings(10.0, 10.4, {"value": 19.9, "excluded": "Door slammed"})
        )
    )
    assert lab.results(draft)["points.0.indication"]["value"] == 10.2
    changes = lab.admin.get(f"/audit?subject=calibrations&subject_id={draft['id']}")["items"][0]["changes"]
    assert changes["inputs.points.0.indication.observations.1"] == {"before": 10.2, "after": 10.4}


def test_the_second_of_two_editors_is_told(lab):
    draft = lab.draft()
    lab.technician.having_read(draft).patch(at(draft), {"remarks": "First"})

    lab.approver.having_read(draft).refused(412, "PATCH", at(draft), {"remarks": "Second"})


def test_as_left_starts_from_the_settings_and_needs_its_story(lab):
    draft = lab.draft()

    second = lab.technician.post(at(draft, "as-left"))["inputs_after_adjustment"]

    assert second == {name: value for name, value in draft["inputs"].items() if name != "points"}
    lab.evaluated(
        lab.technician.patch(at(draft), {"inputs_after_adjustment": second | {"points": stated_points(1)}})
    )
    assert lab.technician.faults("POST", at(draft, "submit")).keys() == {"adjustment"}


def test_numbers_are_consecutive_under_concurrent_approvals(lab):
    inputs = lab.inputs(points=1)
    submitted = [lab.submitted(inputs) for _ in range(8)]
    approver = lab.approver

    with ThreadPoolExecutor(16) as threads:
        answers = list(
            threads.map(lambda each: approver.request("POST", at(each, "approve"), SIGNED), submitted * 2)
        )

    assert sorted(answer.status_code for answer in answers) == [202] * 8 + [409] * 8
    numbers = [each["number"] for each in lab.admin.get("/certificates")["items"]]
    assert numbers == [f"{YEAR}-{number:04d}" for number in range(8, 0, -1)]


def test_numbering_and_the_date_of_issue_follow_the_laboratory(lab):
    lab.admin.patch(
        "/settings", {"number_pattern": "V/{number}/{year}", "number_digits": 2, "time_zone": "Asia/Tokyo"}
    )
    inputs = lab.inputs()
    first, second = lab.approved(inputs), lab.submitted(inputs)
    new_year_in_tokyo = datetime.datetime(2099, 12, 31, 16, tzinfo=datetime.UTC)
    lab.approver.client = TestClient(
        create_web(dataclasses.replace(lab.laboratory, clock=lambda: new_year_in_tokyo))
    )

    certificate = lab.admin.get(f"/certificates/{lab.approve(second)['certificate_id']}")

    assert first["certificate_number"].startswith("V/01/")
    assert (certificate["number"], certificate["issued_on"]) == ("V/01/2100", "2100-01-01")


def test_issued_bytes_outlive_every_later_change(lab):
    gauge = lab.register()
    approved = lab.approved(lab.inputs(gauge))
    document, address = lab.pdf(approved), f"/certificates/{approved['certificate_id']}"
    record = lab.admin.get(f"{address}/record")

    lab.admin.patch("/settings", {"name": "Renamed", "rounding": "nearest"})
    lab.technician.patch(f"/equipment/{gauge}", {"serial_number": "changed"})
    lab.technician.refused(409, "POST", f"{address}/pdf")
    lab.technician.refused(403, "POST", at(approved, "withdraw"), {"reason": "Not mine to do"})
    lab.approver.post(at(approved, "withdraw"), {"reason": "Wrong gauge"})

    assert lab.admin.get(address)["status"] == "withdrawn"
    assert lab.admin.get(f"{address}/pdf") == document
    assert lab.admin.get(f"{address}/record") == record


def test_a_record_holds_all_that_is_needed_to_repeat_it(lab):
    approved = lab.approved()
    record = lab.admin.get(f"/certificates/{approved['certificate_id']}/record")
    [run] = record["runs"]

    again = lab.admin.post(
        "/evaluations", {"method": record["method"], "inputs": run["inputs"], "influences": run["influences"]}
    )

    assert again["results"] == run["evaluation"]["results"]


def test_a_reading_that_was_typed_over_still_cannot_be_cleared(lab):
    inputs = lab.inputs()
    draft = lab.draft(inputs)
    inputs["points"][0]["indication"] = {"observations": ["x"]}
    lab.technician.patch(at(draft), {"inputs": inputs})

    inputs["points"][0]["indication"] = {"observations": [None]}
    assert (
        "cannot be deleted" in lab.technician.refused(422, "PATCH", at(draft), {"inputs": inputs})["detail"]
    )


def test_an_approval_is_for_the_item_and_customer_that_were_submitted(lab):
    gauge = lab.register(serial_number="1")
    submitted = lab.submitted(lab.inputs(gauge))
    lab.technician.patch(f"/equipment/{gauge}", {"serial_number": "2"})

    assert (
        "have changed since" in lab.approver.refused(409, "POST", at(submitted, "approve"), SIGNED)["detail"]
    )


def test_both_runs_certify_the_same_quantity(lab):
    inputs = lab.inputs()

    draft = lab.draft(inputs, inputs_after_adjustment=inputs | {"measurand": "error"}, adjustment="Trimmed")

    assert [problem["field"] for problem in draft["problems"]] == ["inputs_after_adjustment"]
