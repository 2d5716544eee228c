import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from gaugebook.methods.ultrasound import examples
from tests.support.browsing import choose, field, fill, paste, press, settled, sign_in, violations
from tests.support.paper import words_of
from tests.support.sound import SoundLab

ROOM = {
    "Room temperature": "21.7",
    "Relative humidity": "52",
    "Air pressure": "99.4",
    "Warm-up time": "1",
    "Water temperature": "21.5",
    "Oxygen in the water": "2",
}


def as_file(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def issue(lab, page):
    press(page, "Submit for review")
    expect(page.get_by_text("It is waiting for an approver")).to_be_visible()
    approved = lab.approve(lab.admin.get(page.url.removeprefix(lab.server.url)))
    page.goto(f"{lab.server.url}/certificates/{approved['certificate_id']}")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download PDF").click()
    return approved, words_of(Path(download.value.path()).read_bytes())


def test_ten_traces_certify_a_transducer_which_then_verifies_a_meter(served, page):
    lab = served
    sound = SoundLab(lab)
    sign_in(page, lab.server.url, "technician")
    page.goto(f"{lab.server.url}/equipment/{sound.transducer}")
    press(page, "Calibrate")
    page.get_by_role("button", name="Radiation conductance").click()
    for label, name in (("Force balance", "Standard"), ("Target", "Absorber"), ("Voltmeter", "Standard")):
        choose(page, label, name)
    fill(
        page,
        ROOM
        | {
            "Distance to the target": "10",
            "Capacitance": "6.8",
            "Loss tangent": "0.014",
            "Insulation resistance": "800",
        },
    )

    field(page, "Upload traces").set_input_files(as_file("idle.csv", examples.trace(0, seed=1)))
    press(page, "Import")
    expect(page.get_by_role("dialog")).to_contain_text("idle.csv: The trace shows no step")
    press(page, "Cancel")
    field(page, "Upload traces").set_input_files(
        [as_file(f"{n}.csv", examples.trace(examples.indication(2.1), n)) for n in range(1, 11)]
    )
    fill(page, {"Frequency in MHz": "1.94", "Voltage in V": "2.1"})
    press(page, "Import")
    settled(page)

    expect(field(page, "Fit from, row 1")).to_have_value("15")
    page.locator(".trace svg").scroll_into_view_if_needed()
    box = page.locator('[data-handle="Fit from"] .grip').bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 40, box["y"] + 100, steps=3)
    page.mouse.up()
    expect(field(page, "Fit from, row 1")).to_have_value(re.compile(r"^(1[7-9]|2\d)"))
    settled(page)
    assert violations(page) == []
    approved, paper = issue(lab, page)
    assert lab.results(approved)["frequencies.0.conductance"]["value"] == pytest.approx(
        examples.CONDUCTANCE, rel=0.001
    )
    for text in (
        "hold at switch-on",
        "Shape of the field;",
        "attenuation; voltage",
        "They are not uncertainties",
    ):
        assert text in paper

    meter = lab.register("ultrasonic-power-meter", properties=examples.meter_calibration()["item"])
    page.goto(f"{lab.server.url}/equipment/{meter}")
    press(page, "Calibrate")
    page.get_by_role("button", name="Ultrasonic power meter").click()
    choose(page, "Voltmeter", "Standard")
    choose(page, "Reference transducer, row 1", "Transducer")
    for answer in page.get_by_role("radio", name="Yes").all():
        answer.check()
    fill(page, ROOM)
    paste(page, field(page, "Frequency, row 1"), "1.94\t2.0\t0.48\t0.481\t0.479")
    press(page, "Paste")
    settled(page)
    verified, paper = issue(lab, page)
    assert lab.results(verified)["points.0.error"]["value"] == pytest.approx(0.48 - 0.1179 * 4, abs=0.0005)
    assert "found fit for use" in paper
    assert approved["certificate_number"] in paper
