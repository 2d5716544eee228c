import io

import openpyxl
from playwright.sync_api import expect

from tests.support.browsing import field, press, settled, sign_in


def give(page, button, name, content):
    with page.expect_file_chooser() as chooser:
        button.click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def test_a_register_and_readings_come_in_from_files(served, page):
    lab = served
    sign_in(page, lab.server.url, "admin")
    page.goto(f"{lab.server.url}/imports/new")
    register = "Register\nID;Gerät;S/N;Last calibrated\nG-1;Prüfgerät;00417;03/04/2024\n".encode("cp1252")
    give(page, page.get_by_role("button", name="Choose a CSV"), "register.csv", register)
    field(page, "Column B holds").select_option("name")
    expect(page.get_by_role("group", name="Problems")).to_contain_text("row 3, column D")
    field(page, "Order of dates").select_option("dmy")
    press(page, "Import 1 row")
    expect(page.locator(".chip", has_text="Imported")).to_be_visible()
    assert lab.admin.get("/equipment/1")["calibrated_on"] == "2024-04-03"

    draft = lab.draft(lab.inputs(points=1))
    page.goto(f"{lab.server.url}/calibrations/{draft['id']}")
    grid = page.locator(".grid", has=page.get_by_role("table", name="Points", exact=True)).first
    template = page.request.get(
        lab.server.url + grid.get_by_role("link", name="Template").get_attribute("href")
    )
    workbook, filled = openpyxl.load_workbook(io.BytesIO(template.body())), io.BytesIO()
    cells = {"Calibration pressure / Pa": "1,234", "Indication 1 / Pa": 1.25, "Indication 2 / Pa": 1.26}
    cells |= {"U(Calibration pressure) / Pa": 0.004, "k": 2}
    workbook.active.append([cells.get(heading.value) for heading in workbook.active[1]])
    workbook.save(filled)
    give(page, grid.get_by_role("button", name="From a file"), "readings.xlsx", filled.getvalue())
    expect(page.get_by_role("dialog")).to_contain_text("could be 1.234 or 1234")
    field(page, "Decimal mark").select_option("comma")
    press(page, "Import")
    expect(page.get_by_role("dialog")).to_be_hidden()
    settled(page)

    assert lab.admin.get(f"/calibrations/{draft['id']}")["inputs"]["points"][1] == {
        "calibration_pressure": {"value": "1.234", "U": "0.004", "k": "2"},
        "indication": {"observations": ["1.25", "1.26"]},
    }
