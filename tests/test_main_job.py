"""From published readings to an issued PDF, on a real server with a real worker."""

import csv
import io
from pathlib import Path

from playwright.sync_api import expect

from tests.support.browsing import choose, field, fill, paste, press, served_lab, settled, sign_in
from tests.support.laboratory import PASSWORD, day
from tests.support.paper import assert_matches_publication, words_of


def test_in_the_browser_from_an_empty_laboratory(processes, page, published_readings):
    server = processes.start("serve", "--port", "0")
    url, link = server.url, server.expect(r"Create the administrator at (\S+)")
    page.goto(link)
    fill(page, {"Name of the laboratory": "Vacuum bench", "Full name": "Administrator", "User name": "admin"})
    fill(page, {"Country code": "de", "Password": PASSWORD})
    press(page, "Create the administrator")
    assert page.request.get(link).status == 404
    assert page.request.get(f"{url}/api/v1/settings").json()["country"] == "DE"

    press(page, "Add a colleague")
    fill(page, {"Full name": "Approver", "User name": "approver", "Password": PASSWORD})
    choose(page, "Role", "Approver")
    press(page, "Add")
    expect(page.get_by_role("heading", name="Approver", exact=True)).to_be_visible()

    press(page, "Equipment")
    press(page, "Register equipment")
    press(page, "Primary pressure standard")
    fill(page, {"Name": "Expansion system", "Calibration interval in months": "36"})
    press(page, "Register")
    press(page, "Enter an external certificate")
    fill(
        page, {"Issued by": "Test institute", "Certificate number": "TI-77", "Date of calibration": day(-30)}
    )
    choose(page, "Route to the SI", "Primary realisation")
    field(page, "The certificate's file").set_input_files(
        {"name": "TI-77.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    )
    fill(page, {"Lowest pressure": "1", "Highest pressure": "1e5"})
    press(page, "Enter the certificate")
    expect(page.get_by_role("heading", name="External certificate TI-77")).to_be_visible()

    page.goto(f"{url}/equipment/new")
    press(page, "Capacitance diaphragm gauge")
    fill(page, {"Name": "Diaphragm gauge", "Serial number": "0012345"})
    press(page, "Register")
    press(page, "Calibrate")
    page.get_by_role("button", name="Vacuum gauge by direct comparison").click()
    choose(page, "Reference", "Expansion system")
    paste(page, field(page, "Calibration pressure, row 1"), published_readings)
    field(page, "Coverage factor k of the pasted U").fill("2")
    press(page, "Paste")
    fill(
        page,
        {"Gas temperature": "23.0", "Lowest room temperature": "22.9", "Highest room temperature": "23.2"},
    )
    settled(page)
    expect(page.locator("#results .results tbody tr")).to_have_count(14)
    press(page, "Submit for review")
    expect(page.get_by_text("someone else must approve it")).to_be_visible()
    press(page, "Sign out")

    sign_in(page, url, "approver")
    press(page, "EQ-0002 Diaphragm gauge")
    page.get_by_label("I acknowledge: Not recorded").check()
    field(page, "Your password").fill("not the password")
    press(page, "Approve and sign")
    expect(page.get_by_text("is not your password")).to_be_visible()
    field(page, "Your password").fill(PASSWORD)
    press(page, "Approve and sign")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Download PDF").click(timeout=90_000)

    pdf = Path(download.value.path()).read_bytes()
    runs = page.request.get(f"{url}/api/v1/calibrations/1/result").json()["runs"]
    assert_matches_publication(published_readings, runs[0]["evaluation"]["results"], pdf)
    for printed in ("Vacuum bench", "0012345", "TI-77", "Reviewed and approved by", "Approver"):
        assert printed in words_of(pdf)


def test_over_rest(processes, published_readings):
    lab = served_lab(processes)
    points = [
        {
            "calibration_pressure": {
                "value": float(row["p_cal / Pa"]),
                "U": float(row["U(p_cal) / Pa"]),
                "k": 2,
            },
            "indication": {"value": float(row["p_ind / Pa"]), "U": float(row["U(p_ind) / Pa"]), "k": 2},
        }
        for row in csv.DictReader(io.StringIO(published_readings))
    ]

    approved = lab.approved(lab.inputs() | {"points": points})

    assert_matches_publication(published_readings, lab.results(approved), lab.pdf(approved))
    assert lab.server.stop() == 0
