import re

import pytest

from gaugebook.lab.periodic import do_periodic_work
from tests.support.laboratory import PASSWORD, Lab, day, sign_in
from tests.support.paper import proofread, words_of

TOLERANCE = {"lower": -1, "upper": 1, "rule": "simple"}
ACCEPTED = {"is_able": True, "rule_is_agreed": True}


def ordered(lab, count=1, **fields):
    lab.technician.post("/customers", {"name": "Customer", "address": "Town"})
    items = [{"equipment_id": lab.register(customer_id=1), "tolerance": TOLERANCE} for _ in range(count)]
    return lab.technician.post("/orders", {"customer_id": 1, "items": items, **fields})


def measured(lab, draft, **changes):
    inputs = lab.inputs(draft["inputs"]["item"]["equipment_id"]) | draft["inputs"] | changes
    return lab.evaluated(lab.technician.patch(f"/calibrations/{draft['id']}", {"inputs": inputs}))


def checks(calibration):
    return [check["id"] for check in calibration["checks"]]


def test_work_waits_for_review_receipt_and_the_customers_decision(lab):
    ordered(lab, recalibration_months=6, customer_reference="PO-7")
    technician, start = lab.technician, ("POST", "/order-items/1/calibration")
    assert "reviewed" in technician.refused(409, *start)["detail"]
    assert lab.approver.faults("POST", "/orders/1/accept", {"is_able": True}).keys() == {"rule_is_agreed"}
    lab.approver.post("/orders/1/accept", ACCEPTED)
    assert "arrived" in technician.refused(409, *start)["detail"]
    damaged = {"condition_on_receipt": "Dented", "receipt_deviation": "The flange is bent.", "item_ids": [1]}
    technician.post("/orders/1/receipt", damaged)
    assert "customer" in technician.refused(409, *start)["detail"]
    technician.post(
        "/orders/1/receipt", damaged | {"customer_decision": "Go on.", "affected_results": "Those below 1 Pa"}
    )
    draft = measured(lab, technician.post(start[1]))
    worksheet = f"/calibrations/{draft['id']}"
    assert checks(technician.patch(worksheet, {"receipt_deviation": ""})) == ["order-agreement"]
    technician.patch(worksheet, {"receipt_deviation": draft["receipt_deviation"], "opinions": "Fit for use."})
    paper = words_of(lab.pdf(lab.approve(technician.post(f"/calibrations/{draft['id']}/submit"))))
    for text in (
        "Dented",
        "Opinions and interpretations Fit for use.",
        "The flange is bent.",
        "Those below 1 Pa",
        "PO-7",
        "Verdict: pass",
        "Recalibration, as agreed",
    ):
        assert text in paper
    assert technician.get("/orders/1")["status"] == "ready"


def test_a_worksheet_follows_its_order_and_a_changed_order_is_reviewed_again(lab):
    ordered(lab)
    lab.approver.post("/orders/1/accept", ACCEPTED)
    lab.technician.post("/orders/1/receipt", {"condition_on_receipt": "Good"})
    wider = TOLERANCE | {"upper": 5}
    draft = measured(lab, lab.technician.post("/order-items/1/calibration"), tolerance=wider)
    assert checks(draft) == ["order-agreement"]
    lab.technician.patch("/order-items/1", {"tolerance": wider})
    assert (checks(lab.evaluated(draft)), lab.admin.get("/orders/1")["status"]) == (
        ["order-review"],
        "requested",
    )
    lab.approver.post("/orders/1/accept", ACCEPTED)
    assert checks(lab.evaluated(draft)) == []

    lab.technician.patch("/equipment/1", {"customer_id": None})
    assert "the owner of its item" in lab.evaluated(draft)["checks"][0]["message"]
    lab.technician.patch("/equipment/1", {"customer_id": 1})
    lab.admin.patch("/settings", {"requires_order": True})
    assert checks(lab.draft(draft["inputs"])) == ["order-missing"]
    lab.approve(lab.technician.post(f"/calibrations/{draft['id']}/submit"))
    amendment = lab.evaluated(lab.technician.post("/certificates/1/amend", {"reason": "Asked for"}))
    assert checks(amendment) == []
    assert checks(measured(lab, amendment, tolerance=TOLERANCE)) == ["order-amended-rule"]


def test_an_order_can_go_back_in_parts(lab):
    ordered(lab, 2, requested_on=day(-9), promised_on=day(-1))
    technician = lab.technician
    lab.approver.post("/orders/1/accept", ACCEPTED)
    technician.post("/orders/1/receipt", {"condition_on_receipt": "Good", "received_on": day(-5)})
    technician.refused(409, "POST", "/orders/1/cancel", {"reason": "No"})
    technician.refused(409, "POST", "/orders/1/deliveries", {})
    technician.post("/order-items/2/cancel", {"reason": "Beyond repair"})
    lab.finish(technician.post("/orders/1/deliveries", {})["job"])
    note = proofread(technician.get("/deliveries/1/pdf"))
    assert "Not calibrated: Beyond repair" in note
    assert "To follow: EQ-0001" in note
    for figure in technician.get("/dashboard")["figures"][:-1]:
        assert (
            len(technician.get(figure["list"])["items"]) == figure["value"] == (figure["id"] == "late-orders")
        )
    draft = measured(lab, technician.post("/order-items/1/calibration"))
    lab.approve(technician.post(f"/calibrations/{draft['id']}/submit"))
    technician.post("/orders/1/deliveries", {})
    order = technician.get("/orders/1")
    assert (order["status"], order["turnaround_days"], order["is_late"]) == ("dispatched", 5, False)
    assert technician.get("/dashboard")["figures"][-1]["value"] == 5


@pytest.mark.parametrize(
    ("item", "field"),
    [
        ({"equipment_id": 2}, "equipment_id"),
        ({"method": "srg-method-a"}, "method"),
        ({"tolerance": {"upper": 1}}, "tolerance.rule"),
        ({"state_conformity": True}, "state_conformity"),
        ({"assignee_id": 99}, "assignee_id"),
    ],
)
def test_a_wrong_item_leaves_no_order(sqlite_lab, item, field):
    lab = sqlite_lab
    lab.technician.post("/customers", {"name": "Customer", "address": "Town"})
    lab.register(customer_id=1)
    lab.register()
    body = {"customer_id": 1, "items": [{"equipment_id": 1} | item]}
    assert lab.technician.faults("POST", "/orders", body).keys() == {f"items.0.{field}"}
    assert lab.technician.post("/orders", {"customer_id": 1})["number"].endswith("-0001")


def test_calibrating_again_keeps_settings_points_and_references_and_no_reading(lab):
    inputs = lab.inputs(lab.register(model="CD-13")) | {"gas": "N2"}
    approved = lab.approved(inputs)
    kept = ("item", "reference", "gas", "orientation", "flange", "bake_out", "offset_procedure")
    expected = {name: inputs[name] for name in kept} | {"points": [{"set_point": 10}, {"set_point": 20}]}
    assert lab.technician.post(f"/calibrations/{approved['id']}/repeat")["inputs"] == expected
    lab.technician.post(
        "/worksheet-templates", {"name": "Usual", "model": "cd-13", "calibration_id": approved["id"]}
    )
    twin, other = lab.register(model="CD-13"), lab.register(model="CD-14")
    first = [lab.admin.get(f"/equipment/{each}/starts")["items"][0] for each in (1, twin, other)]
    assert [each["basis"] for each in first] == ["earlier", "template", "empty"]
    assert first[1]["inputs"] == expected | {"item": {"equipment_id": twin}}


def test_a_batch_is_signed_whole_or_not_at_all(lab):
    first, second = lab.submitted(), lab.submitted(lab.inputs() | {"flange": None})
    batch = {
        "password": PASSWORD,
        "calibrations": [{"id": each["id"], "revision": each["revision"]} for each in (first, second)],
    }
    assert lab.approver.faults("POST", "/calibrations/approve", batch).keys() == {
        "calibrations.1.acknowledged"
    }
    assert lab.admin.get("/certificates")["items"] == []
    batch["calibrations"][1]["acknowledged"] = checks(second)
    signed = lab.approver.post("/calibrations/approve", batch)["items"]
    assert [each["certificate_number"][-4:] for each in signed] == ["0001", "0002"]


def test_search_takes_numbers_names_and_a_scanned_label(lab):
    order = ordered(lab)
    item = lab.register(serial_number="00417-b", asset_number="VAC-9")

    def first(text):
        hit = lab.admin.get(f"/search?q={text}")["items"][0]
        return hit["resource"], hit["id"], hit["is_exact"]

    assert {first(text) for text in ("00417-B", "vac-9", f"https://lab.example/equipment/{item}")} == {
        ("equipment", item, True)
    }
    assert (first(order["number"]), first("custom")) == (("orders", 1, True), ("customers", 1, False))


@pytest.mark.parametrize("sort", ["name", "-name", "due_on", "-due_on"])
def test_a_sorted_list_pages_through_ties_and_blanks(lab, sort):
    for name in "bABcab":
        lab.register(name=name)
    for _ in range(3):
        lab.standard()
    seen, address = [], f"/equipment?limit=2&sort={sort}"
    while address:
        page = lab.admin.get(address)
        seen, address = seen + page["items"], (page["next"] or "").partition("/api/v1")[2]
    values = [(each[sort.strip("-")] or "").lower() for each in seen]
    assert sorted(each["id"] for each in seen) == list(range(1, 10))
    assert values == sorted(filter(None, values), reverse=sort[0] == "-") + [""] * values.count("")


def test_an_invitation_and_a_reset_each_work_once(database, inbox):
    lab = Lab.in_process(database, mailer=inbox.mailer)
    ordered(lab)
    lab.technician.post("/customers/1/contacts", {"name": "Buyer", "email": "Buyer@customer.example"})
    lab.approver.post("/contacts/1/invitation")
    for password in ("the first password", "the second password"):
        do_periodic_work(lab.laboratory)
        link = re.search(r"http://testserver/password/\S+", inbox.messages.pop().get_content())[0]
        assert lab.client.post(link, data={"password": "short"}).status_code == 422
        assert "O-2" in lab.client.post(link, data={"password": password}).text
        assert lab.client.post(link, data={"password": password}).status_code == 404
        assert sign_in(lab, "buyer@customer.example", password)
        answers = {
            lab.client.post("/forgotten", data={"username": name}).text
            for name in ("buyer@customer.example", "nobody")
        }
        assert len(answers) == 1
    lab.technician.patch("/contacts/1", {"active": False})
    assert lab.client.get("/api/v1/orders").status_code == 401
