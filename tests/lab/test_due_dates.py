import dataclasses
import datetime
import time

import icalendar
import pytest

from gaugebook.lab.periodic import do_periodic_work
from tests.support.browsing import served_lab
from tests.support.laboratory import Lab, day
from tests.support.paper import pages_of, words_of

VALUE = {"kind": "value", "quantity": "Length", "value": {"value": 1, "U": 0.1, "k": 2}}


def due_in(lab, days, **fields):
    item = lab.register("material-measure", f"Block{days}", **fields)
    lab.certify({item: VALUE}, number=f"N-{item}", valid_until=day(days))
    return item


def later(lab, **time_span):
    return dataclasses.replace(
        lab.laboratory, clock=lambda: lab.laboratory.clock() + datetime.timedelta(**time_span)
    )


def reminded(inbox):
    return sorted(
        word
        for message in inbox.messages
        for word in message.get_content().split()
        if word.startswith("Block")
    )


def test_each_item_is_reminded_of_once_at_each_lead_time(database, inbox):
    lab = Lab.in_process(database, mailer=inbox.mailer)
    lab.user("viewer", email="quality@test.example", gets_reminders=True)
    for days in (-1, 0, 7, 31, 32):
        due_in(lab, days)
    do_periodic_work(lab.laboratory)
    do_periodic_work(lab.laboratory)
    assert reminded(inbox) == ["Block-1", "Block0", "Block31", "Block7"]
    assert [message["To"] for message in inbox.messages] == ["quality@test.example"]
    assert lab.admin.get("/due-dates?reminder_shown=true")["items"] == []
    inbox.messages.clear()
    do_periodic_work(later(lab, days=1))
    assert reminded(inbox) == ["Block0", "Block32"]


def test_a_refused_message_is_sent_later_and_a_customer_hears_only_of_its_own(database, inbox):
    lab = Lab.in_process(database, mailer=inbox.mailer)
    customer = lab.technician.post("/customers", {"name": "Customer"})["id"]
    for name, wanted in (("a", True), ("b", False)):
        contact = {"name": name, "email": f"{name}@customer.example", "gets_reminders": wanted}
        lab.technician.post(f"/customers/{customer}/contacts", contact)
    due_in(lab, 3, customer_id=customer)
    due_in(lab, 4)
    inbox.is_refusing = True
    do_periodic_work(lab.laboratory)
    assert "451" in lab.admin.get("/messages")["items"][0]["failure"]
    inbox.is_refusing = False
    for minutes in (11, 22):
        do_periodic_work(later(lab, minutes=minutes))
    assert (reminded(inbox), inbox.messages[0]["To"]) == (["Block3"], "a@customer.example")


def test_without_smtp_a_reminder_shows_until_it_is_dismissed(lab):
    due_in(lab, 5)
    do_periodic_work(lab.laboratory)
    [shown] = lab.admin.get("/due-dates?reminder_shown=true")["items"]
    lab.technician.post(f"/due-dates/{shown['id']}/dismiss")
    do_periodic_work(lab.laboratory)
    assert lab.admin.get("/due-dates?reminder_shown=true")["items"] == []


def test_the_embedded_worker_sends_reminders(processes, inbox):
    processes.environment |= {
        "GAUGEBOOK_SMTP_URL": inbox.mailer.url,
        "GAUGEBOOK_MAIL_FROM": inbox.mailer.sender,
    }
    lab = served_lab(processes)
    lab.user("viewer", email="quality@test.example", gets_reminders=True)
    due_in(lab, 2)
    lab.server.stop()
    processes.start("serve", "--port", "0")
    deadline = time.monotonic() + 60
    while not inbox.messages and time.monotonic() < deadline:
        time.sleep(0.1)
    assert reminded(inbox) == ["Block2"]


@pytest.mark.parametrize(
    ("calibrated", "due", "at_end_of_month"),
    [
        ("2025-01-31", "2025-02-28", "2025-02-28"),
        ("2024-01-31", "2024-02-29", "2024-02-29"),
        ("2025-02-28", "2025-03-28", "2025-03-31"),
    ],
)
def test_one_month_on(sqlite_lab, calibrated, due, at_end_of_month):
    lab = sqlite_lab
    item = lab.register("material-measure", interval_months=1)
    lab.certify({item: VALUE}, calibrated_on=calibrated)
    assert lab.admin.get(f"/equipment/{item}")["due_on"] == due
    lab.admin.patch("/settings", {"due_at_end_of_month": True})
    assert [each["due_on"] for each in lab.admin.get("/due-dates")["items"]] == [at_end_of_month]


def test_a_check_has_its_own_date_and_does_not_renew_the_calibration(lab):
    item = lab.register("material-measure", interval_months=24)
    lab.certify({item: VALUE}, calibrated_on="2026-01-15")
    lab.technician.post(f"/equipment/{item}/schedules", {"interval_months": 3, "counted_from": "2025-12-01"})

    def after(date, outcome):
        check = {"kind": "check", "date": date, "outcome": outcome, "description": "Against the master"}
        lab.technician.post(f"/equipment/{item}/history", check)
        return [(each["kind"], each["due_on"]) for each in lab.admin.get("/due-dates")["items"]]

    assert after("2026-03-01", "fail") == [("check", "2026-04-15"), ("calibration", "2028-01-15")]
    assert after("2026-03-31", "pass") == [("check", "2026-06-30"), ("calibration", "2028-01-15")]


def test_an_item_left_out_of_tolerance_gets_no_date_and_says_so_on_its_label(lab):
    good, bad = (lab.register(interval_months=12) for _ in range(2))
    agreed = {"recalibration_date": day(300), "recalibration_agreement": "By letter"}
    for item, upper in ((good, 1), (bad, 0.01)):
        approved = lab.approved(
            lab.inputs(item) | {"tolerance": {"upper": upper, "rule": "simple"}}, **agreed
        )
    assert lab.admin.get(f"/certificates/{approved['certificate_id']}/record")["recalibration_date"] is None
    views = [lab.admin.get(f"/equipment/{item}") for item in (good, bad)]
    assert [(each["validity"], bool(each["due_on"])) for each in views] == [
        ("valid", True),
        ("out-of-tolerance", False),
    ]
    job = lab.finish(lab.technician.post("/labels", {"equipment_ids": [good, bad]}))
    first, second = pages_of(lab.admin.get(f"/jobs/{job['id']}/pdf"))
    assert f"Due {views[0]['due_on']}" in first
    assert ("Out of tolerance" in second, "Due" in second) == (True, False)
    assert "reference-certificate" in [each["id"] for each in lab.draft(lab.inputs(reference=bad))["checks"]]


def test_a_sets_label_is_that_of_its_worst_member(sqlite_lab):
    lab = sqlite_lab
    whole, lacking = (lab.register("set") for _ in range(2))
    for parent, days in ((whole, 9), (whole, 30), (lacking, 9)):
        due_in(lab, days, parent_id=parent)
    lab.register("material-measure", parent_id=lacking)
    job = lab.finish(lab.technician.post("/labels", {"equipment_ids": [whole, lacking]}))
    first, second = pages_of(lab.admin.get(f"/jobs/{job['id']}/pdf"))
    assert f"Due {day(9)}" in first
    assert ("No certificate" in second, "Due" in second) == (True, False)


def test_a_customers_label_has_no_date_unless_one_was_agreed(sqlite_lab):
    lab = sqlite_lab
    item = lab.register(
        interval_months=12,
        customer_id=lab.technician.post("/customers", {"name": "C", "address": "Town"})["id"],
    )
    lab.approved(lab.inputs(item))
    job = lab.finish(lab.technician.post("/labels", {"equipment_ids": [item] * 3, "sheet": "a4", "skip": 22}))
    pdf = lab.admin.get(f"/jobs/{job['id']}/pdf")
    assert (len(pages_of(pdf)), "Due" in words_of(pdf)) == (2, False)


def test_the_calendar_feed_has_a_token_of_its_own(sqlite_lab):
    lab = sqlite_lab
    lab.technician.patch(f"/equipment/{due_in(lab, 9)}", {"name": "A, B; END:VEVENT"})
    token = lab.technician.post("/account/tokens", {"name": "Feed", "access": "calendar"})["token"]
    [event] = icalendar.Calendar.from_ical(lab.client.get(f"/calendar/{token}.ics").text).walk("VEVENT")
    assert (str(event["dtstart"].dt), event["summary"]) == (
        day(9),
        "Calibration due: EQ-0001 A, B; END:VEVENT",
    )
    lab.technician.with_headers({"Authorization": f"Bearer {token}"}).refused(401, "GET", "/equipment")
    assert lab.client.get(f"/calendar/{lab.technician.headers['Authorization'][7:]}.ics").status_code == 404
