"""What is learnt about a standard apart from its own certificate, and what that means for work with it."""

import pytest

from tests.support.impact import cases, finished, issue
from tests.support.laboratory import PRIMARY, day, slot
from tests.support.weighing import MassLab, abba, mass

WHY = {"reason": "It was another item."}


@pytest.fixture
def bench(sqlite_lab):
    return MassLab(sqlite_lab)


def checks(calibration):
    return {each["id"]: each["message"] for each in calibration["checks"] if "reference" in each["id"]}


def record(lab, item, kind, on, **fields):
    """Gives the address that withdraws it."""
    history = f"/equipment/{item}/history"
    lab.technician.post(history, {"kind": kind, "date": day(on), "description": "Seen", **fields})
    newest = max(each["event_id"] or 0 for each in lab.technician.get(history)["items"])
    return f"{history}/{newest}/withdraw"


def test_a_later_certificate_that_finds_it_moved_warns_of_work_not_yet_issued(bench):
    for deviation, warnings in ((0.11, set()), (0.4, {"reference-suspect"})):
        reference = bench.reference(deviation=0.1, expanded=0.04)
        draft = bench.draft([bench.weight()], [reference], on=-10)
        bench.lab.certify({reference: mass(1000, deviation, 0.04)}, f"N-{deviation}", calibrated_on=day(-5))
        assert checks(bench.lab.evaluated(draft)).keys() == warnings
    assert cases(bench.lab) == []


def test_work_on_a_reference_that_has_failed_since_waits_for_a_judgement(bench):
    lab, checked, certified = bench.lab, bench.reference(), bench.reference()
    drafts = [bench.draft([bench.weight()], [each], on=-10) for each in (checked, certified)]
    record(lab, checked, "check", -5, outcome="fail")
    failed = {"equipment_id": certified, "verdict": "fail", "statement": mass(1000, 0.11, 0.04)}
    lab.certify({}, "NEW", calibrated_on=day(-5), items=[failed])
    for draft in drafts:
        assert (
            "failed since"
            in lab.technician.refused(409, "POST", f"/calibrations/{draft['id']}/submit")["detail"]
        )
    judgement = "It was dropped after the weighing."
    judged = lab.technician.patch(f"/calibrations/{drafts[0]['id']}", {"reference_judgement": judgement})
    signed = lab.technician.get(f"/certificates/{issue(lab, judged)['certificate_id']}/record")
    assert judgement in checks(signed)["reference-suspect"]


def test_a_laboratory_can_have_each_entry_checked_by_a_second_person(sqlite_lab):
    lab, check = sqlite_lab, "/external-certificates/1/check"
    draft = lab.draft()
    lab.admin.patch("/settings", {"requires_checked_entries": True})
    assert checks(lab.evaluated(draft)).keys() == {"reference-unchecked"}
    lab.technician.refused(403, "POST", check)
    assert lab.approver.post(check)["checked_by"] == "approver"
    lab.admin.refused(409, "POST", check)
    assert checks(lab.evaluated(draft)) == {}


def test_an_older_certificate_of_another_kind_does_not_outlast_a_failure(bench):
    reference = bench.reference()
    failed = {"equipment_id": reference, "verdict": "fail", "statement": mass(1000, 9, 0.04, "true")}
    bench.lab.certify({}, "NEW", calibrated_on=day(-5), items=[failed])
    assert "NEW left" in checks(bench.draft([bench.weight()], [reference]))["reference-certificate"]


def test_its_own_tolerance_counts_whatever_the_supplier_says(bench):
    lab, weight = bench.lab, bench.weight()
    lab.technician.patch(f"/equipment/{weight}", {"upper_tolerance": 0.5})
    lab.certify(
        {}, "NEW", items=[{"equipment_id": weight, "verdict": "pass", "statement": mass(1000, 0.6, 0.04)}]
    )
    assert lab.technician.get(f"/equipment/{weight}")["validity"] == "out-of-tolerance"


def test_results_as_found_tell_of_an_adjustment_that_no_drift_is_fitted_across(bench):
    lab, weight = bench.lab, bench.weight()
    lab.technician.patch(f"/equipment/{weight}", {"lower_tolerance": -1, "upper_tolerance": 1})
    for years, deviation in ((3, 0.1), (2, 0.16), (1, 0.19)):
        lab.certify({weight: mass(1000, deviation, 0.04)}, f"Y-{years}", calibrated_on=day(-365 * years))
    assert len(lab.technician.get(f"/equipment/{weight}/interval")["drifts"]) == 1
    stages = [
        {"equipment_id": weight, "stage": stage, "statement": mass(1000, deviation, 0.04)}
        for stage, deviation in (("as_found", 0.27), ("as_left", 0.0))
    ]
    lab.certify({}, "ADJUSTED", calibrated_on=day(-5), items=stages)
    assert lab.technician.get(f"/equipment/{weight}/interval")["drifts"] == []
    assert checks(bench.draft([bench.weight()], [weight])) == {}


def test_an_adjustment_counts_before_its_calibration_is_approved(bench):
    lab, working = bench.lab, bench.reference()
    adjusted = bench.draft([working], [bench.reference()], on=-5)
    adjusted = lab.technician.patch(
        f"/calibrations/{adjusted['id']}", {"adjustment": "Polished", "as_found_missing": "Dirty"}
    )
    assert checks(bench.draft([bench.weight()], [working], on=-6)) == {}
    after = bench.draft([bench.weight()], [working], on=-4)
    assert "not yet approved" in checks(after)["reference-certificate"]
    issue(lab, lab.evaluated(adjusted))
    assert checks(lab.evaluated(after)) == {}


def test_an_overdue_check_warns_until_it_is_recorded(bench):
    lab, reference = bench.lab, bench.reference()
    schedule = {"kind": "check", "interval_months": 1, "counted_from": day(-90)}
    lab.technician.post(f"/equipment/{reference}/schedules", schedule)
    assert checks(bench.draft([bench.weight()], [reference], on=-70)) == {}
    draft = bench.draft([bench.weight()], [reference], on=-10)
    assert checks(draft).keys() == {"reference-check-overdue"}
    record(lab, reference, "check", -20, outcome="pass")
    assert checks(lab.evaluated(draft)) == {}


@pytest.mark.parametrize("event", [{"kind": "repair"}, {"kind": "status", "status": "out-of-service"}])
def test_an_event_that_is_entered_late_opens_a_case_on_the_work_since(bench, event):
    lab, reference = bench.lab, bench.reference()
    _, since = (bench.approved([bench.weight()], [reference], on=on) for on in (-30, -10))
    record(lab, reference, on=-5, **event)
    assert cases(lab) == []
    record(lab, reference, on=-20, **event)
    [case] = cases(lab)
    assert case["cause"] == "late-entry"
    assert [each["certificate_id"] for each in finished(lab, case["analysis"])] == [since["certificate_id"]]


def test_an_event_that_was_a_mistake_is_withdrawn_and_stays_on_the_timeline(sqlite_lab):
    lab = sqlite_lab
    standard = lab.standard()
    draft, item = lab.draft(lab.inputs(reference=standard)), f"/equipment/{standard}"
    repair, damage = (record(lab, standard, kind, -5) for kind in ("repair", "damage"))
    assert checks(lab.evaluated(draft)).keys() == {"reference-certificate", "reference-status"}
    lab.technician.refused(403, "POST", repair, WHY)
    lab.approver.refused(404, "POST", repair.replace(item, "/equipment/2"), WHY)
    assert lab.approver.post(repair, WHY)["validity"] == "valid"
    assert lab.approver.post(damage, WHY)["status"] == "in-service"
    lab.approver.refused(409, "POST", damage, WHY)
    assert checks(lab.evaluated(draft)) == {}
    events = [each for each in lab.technician.get(f"{item}/history")["items"] if each["event_id"]]
    assert [each["status"] for each in events] == ["withdrawn", "withdrawn"]
    assert (
        lab.admin.get(f"/audit?subject=equipment&subject_id={standard}")["items"][0]["reason"]
        == WHY["reason"]
    )


def test_a_return_to_service_needs_proof_and_its_withdrawal_puts_the_work_since_in_question(bench):
    lab, reference = bench.lab, bench.reference()
    record(lab, reference, "damage", -20)
    unproven = {"kind": "status", "date": day(-10), "description": "Looks fine", "status": "in-service"}
    assert lab.technician.faults("POST", f"/equipment/{reference}/history", unproven).keys() == {"status"}
    returned = record(lab, reference, "check", -10, outcome="pass", status="in-service")
    bench.approved([bench.weight()], [reference], on=-10)
    assert lab.approver.post(returned, WHY)["status"] == "out-of-service"
    assert [each["cause"] for each in cases(lab)] == ["late-entry"]


def test_only_an_approver_makes_an_overdue_standard_valid_by_its_interval(sqlite_lab):
    lab = sqlite_lab
    standard = f"/equipment/{lab.standard(statement=PRIMARY, calibrated_on=day(-400))}"
    for months in (24, None):
        assert lab.technician.faults("PATCH", standard, {"interval_months": months}).keys() == {
            "interval_months"
        }
    assert lab.technician.patch(standard, {"interval_months": 6})["validity"] == "overdue"
    assert lab.approver.post(f"{standard}/interval", {"interval_months": 24} | WHY)["validity"] == "valid"


def test_an_amendment_cannot_rest_on_what_rests_on_it(bench):
    lab, first, second = bench.lab, bench.weight(), bench.weight()
    original = bench.approved([first], [bench.reference()], on=-10)
    bench.approved([second], [first], on=-10)
    draft = lab.technician.post(f"/certificates/{original['certificate_id']}/amend", WHY)
    inputs = draft["inputs"] | {"references": [{"weight": slot(second)}]}
    changed = lab.technician.patch(f"/calibrations/{draft['id']}", {"inputs": inputs})
    assert "reference-circular" in checks(changed)


@pytest.mark.parametrize("proof", ["check", "certificate"])
def test_a_return_to_service_falls_with_its_proof(bench, proof):
    lab, reference = bench.lab, bench.reference()
    record(lab, reference, "check", -5, outcome="fail")
    if proof == "check":
        record(lab, reference, "check", -2, outcome="pass")
        history = lab.technician.get(f"/equipment/{reference}/history")["items"]
        passed = next(each["event_id"] for each in history if each["title"] == "Check passed")
        address = f"/equipment/{reference}/history/{passed}"
    else:
        entered = lab.certify({reference: mass(1000, 0.1, 0.04)}, "NEW", calibrated_on=day(-2))
        address = f"/external-certificates/{entered}"
    bench.approved([bench.weight()], [reference], on=0)

    lab.approver.post(f"{address}/withdraw", WHY)

    assert "reference-status" in checks(bench.draft([bench.weight()], [reference], on=0))
    assert "late-entry" in {each["cause"] for each in cases(lab)}


def test_a_return_to_service_outlasts_an_amendment_that_still_passes(bench):
    lab, working = bench.lab, bench.reference()
    record(lab, working, "check", -5, outcome="fail")
    passed = bench.approved([working], [bench.reference()], on=-2)
    again = amended(lab, passed, lambda _: {"remarks": "Only the wording changes."})
    assert lab.technician.get(f"/equipment/{working}")["status"] == "in-service"
    assert lab.approver.post(f"/calibrations/{again['id']}/withdraw", WHY)["status"] == "withdrawn"
    assert lab.technician.get(f"/equipment/{working}")["status"] == "out-of-service"


def amended(lab, approved, changes):
    draft = lab.technician.post(f"/certificates/{approved['certificate_id']}/amend", WHY)
    return issue(lab, lab.evaluated(lab.technician.patch(f"/calibrations/{draft['id']}", changes(draft))))


def test_an_amendment_that_finds_a_standard_out_of_tolerance_opens_a_case(bench):
    lab, working = bench.lab, bench.reference()
    lab.technician.patch(f"/equipment/{working}", {"lower_tolerance": -1, "upper_tolerance": 1})
    earlier = bench.approved([bench.weight()], [working], on=-50)
    misread = bench.approved([working], [bench.reference()], abba(0, 0.001, -0.001), on=-10)
    assert cases(lab) == []

    corrected = amended(lab, misread, lambda it: {"inputs": it["inputs"] | {"cycles": abba(5, 5.001, 4.999)}})
    amended(lab, corrected, lambda _: {"remarks": "Only the wording changes."})

    [case] = cases(lab)
    assert [each["certificate_id"] for each in finished(lab, case["analysis"])] == [earlier["certificate_id"]]


def test_an_adjustment_moves_with_the_amended_date(bench):
    lab, working = bench.lab, bench.reference()
    draft = bench.draft([working], [bench.reference()], on=-20)
    adjustment = {"adjustment": "Polished", "as_found_missing": "Dirty"}
    adjusted = issue(lab, lab.evaluated(lab.technician.patch(f"/calibrations/{draft['id']}", adjustment)))

    amended(lab, adjusted, lambda _: {"measurement_start_date": day(-21)})

    history = lab.technician.get(f"/equipment/{working}/history")["items"]
    adjustments = {each["date"]: each["status"] for each in history if each["kind"] == "adjustment"}
    assert adjustments == {day(-20): "withdrawn", day(-21): None}
    assert checks(bench.draft([bench.weight()], [working])) == {}


def test_a_second_fault_opens_a_case_only_on_work_that_the_first_does_not_cover(bench):
    lab, reference = bench.lab, bench.reference()
    bench.approved([bench.weight()], [reference], on=-50)
    for on in (-41, -40):
        record(lab, reference, "check", on, outcome="fail")
    assert len(cases(lab)) == 1
    lab.certify({reference: mass(1000, 0.1, 0.04)}, "NEW", calibrated_on=day(-30))
    record(lab, reference, "check", -29, outcome="pass", status="in-service")
    later = bench.approved([bench.weight()], [reference], on=-20)

    record(lab, reference, "check", 0, outcome="fail")

    newest = max(cases(lab), key=lambda each: each["id"])
    assert [each["certificate_id"] for each in finished(lab, newest["analysis"])] == [later["certificate_id"]]


@pytest.mark.parametrize("order", [1, -1])
def test_the_worst_result_of_a_certificate_counts(bench, order):
    lab, reference = bench.lab, bench.reference()
    earlier = bench.draft([bench.weight()], [reference], on=-10)
    failed = {"equipment_id": reference, "verdict": "fail", "statement": mass(1000, 9, 0.04, "true")}
    items = [failed, {"equipment_id": reference, "statement": mass(1000, 0.1, 0.04)}][::order]
    lab.certify({}, "NEW", calibrated_on=day(-5), items=items)

    assert lab.technician.get(f"/equipment/{reference}")["validity"] == "out-of-tolerance"
    assert "reference-failed-since" in checks(lab.evaluated(earlier))
    assert "reference-certificate" in checks(bench.draft([bench.weight()], [reference]))


def test_later_damage_and_a_failure_of_its_set_hold_work_too(bench):
    lab, damaged, member = bench.lab, bench.reference(), bench.reference()
    lab.technician.patch(f"/equipment/{member}", {"parent_id": (whole := lab.register("set", "Set"))})
    drafts = [bench.draft([bench.weight()], [each], on=-10) for each in (damaged, member)]
    record(lab, damaged, "damage", -5)
    record(lab, whole, "check", -5, outcome="fail")
    assert all("reference-failed-since" in checks(lab.evaluated(each)) for each in drafts)

    record(lab, member, "check", -7, outcome="pass")
    assert checks(lab.evaluated(drafts[1])) == {}


def test_a_stoppage_entered_late_for_the_day_of_measuring_opens_a_case(bench):
    for on, count in ((0, 0), (-5, 1)):
        reference = bench.reference()
        bench.approved([bench.weight()], [reference], on=on)
        record(bench.lab, reference, "status", on, status="out-of-service")
        assert len(cases(bench.lab)) == count


def test_a_container_s_fault_is_withdrawn_from_what_it_held(bench):
    lab, weight, container = bench.lab, bench.reference(), bench.lab.register("storage-container")
    bench.record(weight, "transfer", -20, medium="vacuum", container_id=container)
    lab.approver.post(record(lab, container, "damage", -10), WHY)
    newest = lab.technician.get(f"/equipment/{weight}/history")["items"][0]
    assert (newest["title"], newest["status"]) == ("Its container failed", "withdrawn")


def test_only_an_approver_makes_a_customer_s_item_a_standard(sqlite_lab):
    lab = sqlite_lab
    address = f"/equipment/{lab.standard(calibrated_on=day(-400))}"
    lab.technician.patch(address, {"customer_id": lab.technician.post("/customers", {"name": "Other"})["id"]})
    lab.technician.refused(422, "PATCH", address, {"customer_id": None, "interval_months": 60})
    assert lab.approver.patch(address, {"customer_id": None})["validity"] == "overdue"
