import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from gaugebook.methods.vacuum import examples, instrument_examples, verification_examples
from tests.support.browsing import choose, field, fill, paste, press, settled, sign_in, violations
from tests.support.laboratory import CONDITIONS, PASSWORD, slot
from tests.support.paper import words_of


def test_a_mcleod_verification_from_the_empty_worksheet_to_its_pdf(served, page):
    lab, example = served, verification_examples.mcleod()
    lab.standard(statement=instrument_examples.PRIMARY)
    gauge = lab.register("mcleod-gauge", properties=verification_examples.MCLEOD)
    assert lab.approver
    sign_in(page, lab.server.url, "technician")
    page.goto(f"{lab.server.url}/equipment/{gauge}")
    press(page, "Calibrate")
    page.get_by_role("button", name="Verification of a McLeod gauge").click()

    choose(page, "Reference", "Standard")
    expect(page.get_by_text("Certificate EXT-1")).to_be_visible()
    typed = {
        "Error limit of the reference": "1",
        "Room temperature": "20.6",
        "Its change in an hour": "0.2",
        "Air pressure": "755",
    }
    fill(page, typed | {"Relative humidity": "58", "Time in place": "8", "Local gravity": "9.8127"})
    for answer in page.get_by_role("radio", name="Yes").all():
        answer.check()
    page.get_by_label("The mercury was filled in").check()
    field(page, "Errors of the scale against the line standard, reading 1").fill("0.03")
    for name in ("depression", "steps", "constant", "points"):
        cell = page.locator(f'[data-field="inputs.{name}"] tbody input').first
        paste(page, cell, "\n".join("\t".join(map(str, row.values())) for row in example[name]))
        press(page, "Paste")
    settled(page)
    expect(page.locator("#results")).to_contain_text("fit for use as a reference McLeod gauge of grade 1")
    assert violations(page) == []
    press(page, "Submit for review")
    expect(page.get_by_text("It is waiting for an approver")).to_be_visible()
    press(page, "Sign out")

    sign_in(page, lab.server.url, "approver")
    page.goto(f"{lab.server.url}/calibrations/1")
    field(page, "Your password").fill(PASSWORD)
    press(page, "Approve and sign")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download PDF").click()
    paper = words_of(Path(download.value.path()).read_bytes())
    assert "Verification certificate" in paper
    # The readings were simulated with k = 0.002 62/m.
    assert float(re.search(r"=\((0\.002\d+)±", paper.replace(" ", ""))[1]) == pytest.approx(
        0.00262, rel=0.003
    )


def test_a_controllers_replies_fill_a_series_and_are_kept(served, page):
    lab = served
    rotor = lab.standard("spinning-rotor-gauge", examples.rotor_certificate(), examples.ROTOR)
    draft = lab.draft({**CONDITIONS, "item": slot(lab.register()), "reference": slot(rotor)})
    sign_in(page, lab.server.url, "technician")
    page.goto(f"{lab.server.url}/calibrations/{draft['id']}")
    replies = " 8.0112E-06 \n> 8.0931E-06 \n> 8.0931E-06 \n>> 8.0948E-06 \n"

    page.get_by_role("heading", name="Replies of a rotor's controller").click()
    press(page, "Import a controller’s replies…")
    fill(page, {"Sampling time in s": "30", "Time between polls in s": "15", "Replies": replies + "Overflow"})
    choose(page, "Into", "Reference deceleration rate, row 1")
    press(page, "Import")
    expect(page.get_by_role("dialog")).to_contain_text("line 5 is no reply")
    field(page, "Replies").fill(replies)
    press(page, "Import")
    expect(field(page, "Reference deceleration rate, reading 2, row 1")).to_have_value("8.0948E-06")

    page.get_by_role("heading", name="Further references and gases").click()
    press(page, "Add to the further references and gases")
    page.get_by_role("group", name="Further references and gases 1").get_by_label(
        "Reference", exact=True
    ).select_option(str(rotor))
    expect(field(page, "Reference no., row 1")).to_be_visible()
    expect(page.locator("#saving")).to_have_text("Saved")
    inputs = lab.admin.get(f"/calibrations/{draft['id']}")["inputs"]
    assert inputs["points"] == [{"reference_deceleration": {"observations": ["8.0931E-06", "8.0948E-06"]}}]
    assert inputs["controller_replies"][0]["text"] == replies
