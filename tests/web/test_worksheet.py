import pytest
from playwright.sync_api import expect

from gaugebook.methods.vacuum import examples
from tests.support.browsing import choose, field, fill, paste, press, served_lab, settled, sign_in
from tests.support.laboratory import CONDITIONS, day, slot


@pytest.fixture
def lab(served):
    return served


def open_worksheet(lab, page, inputs, method="vacuum-direct-comparison"):
    draft = lab.draft(inputs, method)
    sign_in(page, lab.server.url, "technician")
    page.goto(f"{lab.server.url}/calibrations/{draft['id']}")
    return lambda: lab.technician.get(f"/calibrations/{draft['id']}")


def against_a_table(lab):
    reference = lab.standard("diaphragm-gauge", examples.diaphragm_certificate())
    return {**CONDITIONS, "item": slot(lab.register()), "reference": slot(reference)}


def test_typing_moving_correcting_and_excluding(lab, page):
    stored = open_worksheet(lab, page, against_a_table(lab))
    keys = page.keyboard

    field(page, "Reference reading, reading 1, row 1").focus()
    for text, key in (("1.0243", "ArrowRight"), ("1,0243", "Tab"), ("1.0243", "Enter")):
        keys.type(text)
        keys.press(key)
    expect(field(page, "Reference reading, reading 2, row 2")).to_be_focused()
    for key in ("ArrowRight", "Shift+Enter", "Enter"):
        keys.press(key)
    expect(field(page, "Reference reading, reading 3, row 2")).to_be_focused()
    field(page, "Indication, reading 1, row 1").focus()
    for text in ("1.01", "1.O2", "9.9"):
        keys.type(text)
        keys.press("Tab")

    wrong = field(page, "Indication, reading 2, row 1")
    expect(wrong).to_have_attribute("aria-invalid", "true")
    page.locator("#problems").get_by_role("button", name="“1.O2” is not a number").click()
    expect(wrong).to_be_focused()
    keys.type("1.03")
    keys.press("ArrowRight")
    settled(page)

    keys.press("Delete")
    keys.press("Enter")
    page.get_by_role("dialog").get_by_label("Reason").fill("The door slammed")
    keys.press("Enter")
    expect(page.locator("#results")).to_contain_text("reading 3 is excluded: The door slammed")
    assert stored()["inputs"]["points"] == [
        {
            "reference_reading": {"observations": ["1.0243", "1,0243", "1.0243"]},
            "indication": {
                "observations": ["1.01", "1.03", {"value": "9.9", "excluded": "The door slammed"}]
            },
        }
    ]

    page.reload()
    expect(field(page, "Indication, reading 3, row 1")).to_have_css("text-decoration-line", "line-through")
    page.locator(".budget").get_by_label("Reference pressure: certificate").check()
    expect(page.locator(".budget .inherited")).to_contain_text("EXT-1: Relative error")


def test_pasting_by_position_by_heading_and_into_one_series(lab, page):
    stored = open_worksheet(lab, page, against_a_table(lab))

    paste(
        page, field(page, "Reference reading, reading 1, row 1"), "1,01\t1,02\t1,03\r\n2,01\t2,02\t2,03\r\n"
    )
    press(page, "Paste")
    paste(
        page,
        field(page, "Indication, reading 1, row 1"),
        "Note;p_ind 1 / mbar;p_ind 2 / mbar\n7;0.0101;0.0102\n8;0.0201;",
    )
    press(page, "Paste")
    paste(page, field(page, "Zero of the reference, reading 1"), "0.001\n0.002\n0.003")
    press(page, "Paste")
    paste(page, field(page, "Indication, reading 1, row 1"), "p_ind / kg\tx\n1\t2")
    press(page, "Paste")
    expect(page.get_by_role("dialog")).to_contain_text("in a unit that does not fit")
    press(page, "Cancel")
    settled(page)

    inputs = stored()["inputs"]
    assert inputs["reference_zero"] == {"observations": ["0.001", "0.002", "0.003"]}
    assert inputs["points"][1] == {
        "reference_reading": {"observations": ["2.01", "2.02", "2.03"]},
        "indication": {"observations": ["0.0201"], "unit": "mbar"},
    }
    assert lab.results(stored())["points.0.indication"]["value"] == pytest.approx(1.015)


def test_a_run_as_left_a_preview_and_a_review(lab, page):
    stored = open_worksheet(lab, page, lab.inputs() | {"gas_purity": 99})

    press(page, "Add a run as left")
    expect(page.get_by_role("button", name="As left", exact=True)).to_have_attribute("aria-pressed", "true")
    paste(
        page, field(page, "Calibration pressure, row 1"), "p_cal\tU\tk\tp_ind\tU\tk\n10\t0.01\t2\t10\t0.01\t2"
    )
    press(page, "Paste")
    press(page, "Submit for review")
    expect(field(page, "Adjustment or repair")).to_be_focused()
    page.keyboard.type("Span trimmed")
    with page.expect_download(timeout=90_000) as download:
        press(page, "Preview PDF")
    assert download.value.suggested_filename == "Preview of calibration 1.pdf"
    expect(page.get_by_role("heading", name="Results, as left")).to_be_visible()
    press(page, "Submit for review")
    expect(page.get_by_text("It is waiting for an approver")).to_be_visible()

    sign_in(page, lab.server.url, lab.approver.get("/account")["username"])
    page.goto(f"{lab.server.url}/calibrations/1")
    expect(field(page, "Indication, row 1")).not_to_be_editable()
    press(page, "Approve and sign")
    expect(page.get_by_text("Acknowledge each warning first")).to_be_visible()
    page.get_by_role("button", name="Send back").click()
    page.get_by_role("dialog").get_by_label("Reason").fill("Use purer gas")
    page.get_by_role("dialog").get_by_role("button", name="Send back").click()
    expect(page.get_by_text("Sent back: Use purer gas")).to_be_visible()
    assert stored()["status"] == "draft"


def test_nothing_typed_is_lost_while_the_server_is_down_or_someone_else_edits(processes, page):
    lab = served_lab(processes)
    stored = open_worksheet(lab, page, lab.inputs())
    port = lab.server.url.rsplit(":", 1)[1]
    lab.server.kill()

    field(page, "Warm-up time").fill("48")
    expect(page.locator("#saving")).to_have_text("Not saved")
    assert processes.start("serve", "--port", port).url
    settled(page)
    assert stored()["inputs"]["warm_up_time"] == "48"

    lab.approver.patch("/calibrations/1", {"remarks": "Theirs"})
    field(page, "Warm-up time").fill("49")
    expect(page.locator("#alert")).to_contain_text("has changed this calibration since you opened it")
    expect(field(page, "Warm-up time")).to_have_value("49")
    assert stored()["remarks"] == "Theirs"


def test_an_outside_certificate_with_a_table_and_a_value(lab, page):
    gauge, rotor = lab.register(name="Table gauge"), lab.rotor()
    sign_in(page, lab.server.url, "technician")
    page.goto(f"{lab.server.url}/external-certificates/new?equipment_id={gauge}")

    fill(page, {"Issued by": "Institute", "Certificate number": "N-1", "Date of calibration": day(-3)})
    choose(page, "Route to the SI", "National")
    paste(page, field(page, "Indication, row 1"), "p_ind / mbar\te / %\tU(e) / %\n1\t0.5\t0.2\n10\t0.4\t0.1")
    field(page, "Coverage factor k of the pasted U").fill("2.5")
    press(page, "Paste")
    press(page, "Add another item")
    field(page, "Item").last.select_option(str(rotor))
    expect(field(page, "Rotor diameter")).to_have_value("4.5")
    fill(page, {"Accommodation factor": "0.98", "Accommodation factor: uncertainty": "0.003"})
    field(page, "The certificate's file").set_input_files(
        {"name": "a.pdf", "mimeType": "text/plain", "buffer": b"x"}
    )
    press(page, "Enter the certificate")
    expect(field(page, "Accommodation factor: coverage factor")).to_be_focused()
    expect(page.locator("[aria-invalid]")).to_have_count(1)
    page.keyboard.type("2")
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    press(page, "Enter the certificate")

    expect(page.get_by_role("heading", name="External certificate N-1")).to_be_visible()
    summaries = [
        " ".join(each["summary"].split()) for each in lab.admin.get("/external-certificates/1")["items"]
    ]
    assert (
        summaries[0] == "Relative error 0.4 % to 0.5 % from 100 Pa to 1 000 Pa; U = 0.1 % to 0.2 %, k = 2.5"
    )
    assert summaries[1].endswith("0.980 ± 0.003, k = 2")
