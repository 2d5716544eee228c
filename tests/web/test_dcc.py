import re

from playwright.sync_api import expect

from tests.conftest import sample
from tests.support.browsing import choose, field, press, sign_in

UPLOAD = "DCC, as XML or embedded in a PDF"


def test_a_dcc_is_read_assigned_and_entered_without_typing(served, page):
    file, lab = sample("dcc/dcc_gp_humidity_v1.0.xml"), served
    lab.register("auxiliary-instrument", "Hygrometer", serial_number="Fs 135792468 Hu")
    lab.register("climate-sensor", "Climate station")
    sign_in(page, lab.server.url, "technician")
    page.goto(f"{lab.server.url}/external-certificates/new")

    field(page, UPLOAD).set_input_files({"name": "a.xml", "mimeType": "text/xml", "buffer": b"p;e"})
    expect(page.get_by_text("The file is neither XML nor a PDF.")).to_be_visible()
    field(page, UPLOAD).set_input_files(file)
    expect(page.get_by_text("By serial number")).to_be_visible()
    expect(field(page, "Route to the SI")).to_have_value("")
    choose(page, "Route to the SI", "Accredited")
    choose(page, "Item", "Hygrometer")

    page.get_by_text("Assign values from the DCC").click()
    choose(page, "From the DCC’s quantity", "Reference value relative humidity")
    press(page, "Assign")
    press(page, "Add another item")
    second = page.locator("section", has=page.get_by_role("heading", name="Item 2"))
    choose(second, "Item", "Climate station")
    choose(second, "Fill the field", "relative humidity")
    choose(second, "From the DCC’s quantity", "Measurement error: -0.001")
    press(second, "Assign")
    press(page, "Enter the certificate")

    expect(page).to_have_url(re.compile("/external-certificates/1$"))
    table, sensor = (each["statement"] for each in lab.technician.get("/external-certificates/1")["items"])
    assert len(table["points"]) == 7
    assert table["points"][0] == {"indication": "0.201", "error": {"value": -0.004, "U": 0.006, "k": 2}}
    assert sensor["humidity_error"] == {"value": -0.1, "U": 0.8, "k": "2"}
    assert lab.technician.get("/external-certificates/1/file") == file.read_bytes()
