from pathlib import Path

from playwright.sync_api import expect

from tests.support.browsing import choose, field, fill, paste, press, settled, sign_in
from tests.support.laboratory import PASSWORD
from tests.support.paper import words_of


def evaluated(page):
    expect(page.locator("#results[data-evaluated]:not([data-stale])")).to_be_visible()
    return page.locator("#results")


def test_a_metrologist_writes_a_procedure_and_issues_a_certificate_with_it(served, page):
    lab = served
    url = lab.server.url
    lab.standard(
        "material-measure",
        {"kind": "value", "quantity": "R", "unit": "kΩ", "value": {"value": 0.100002, "U": 1e-6, "k": 2}},
    )
    lab.register("material-measure", "Resistor")
    sign_in(page, url, "technician")

    press(page, "Procedures")
    press(page, "Write a procedure")
    fill(page, {"Title": "Resistor by ratio", "Equations": "R = r*R_s + dR"})
    expect(page.locator(".equations sub")).to_have_text("s")
    declared = (
        ("r", "Ratio", "Other readings", ""),
        ("R_s", "Standard resistor", "Reference", "Ω"),
        ("dR", "Leads", "Correction", "mV"),
    )
    for number, (name, label, role, unit) in enumerate(declared, start=1):
        if number > 1:
            press(page, "Add to the inputs")
        entry = page.get_by_role("group", name=f"Inputs {number}")
        fill(entry, {"Name in the equations": name, "What it is": label, "Unit": unit})
        choose(entry, "Where it comes from", role)
    field(entry, "Value and uncertainty: uncertainty").fill("1.5")
    fill(
        page.get_by_role("group", name="Results to print 1"),
        {"Name in the equations": "R", "What it is": "Resistance", "Unit": "Ω"},
    )
    fill(
        page,
        {
            "Lower limit": "99.99",
            "Upper limit": "100.01",
            "How the certificate describes the method": "On a bridge.",
        },
    )
    choose(page, "Decision rule", "four verdicts")
    press(page, "Save the draft")
    expect(page.get_by_text("Ω and V cannot be added")).to_be_visible()
    field(entry, "Unit").fill("mΩ")
    press(page, "Save the draft")
    expect(page.get_by_text("an approver who did not write it")).to_be_visible()

    sign_in(page, url, lab.approver.get("/account")["username"])
    page.goto(f"{url}/procedures/1")
    page.get_by_role("button", name="Approve", exact=True).click()
    field(page, "Your password").fill(PASSWORD)
    press(page, "Approve and sign")
    expect(page.get_by_text("Approved by Approver")).to_be_visible()

    sign_in(page, url, "technician")
    page.goto(f"{url}/calibrations/new?equipment_id=2")
    page.get_by_role("button", name="Resistor by ratio").click()
    choose(page, "Standard resistor", "Standard")
    paste(page, field(page, "Ratio, reading 1, row 1"), "1.00003\t1.00003\t1.00003")
    press(page, "Paste")
    field(page, "Room temperature").fill("20.2")
    page.get_by_text("Coverage and Monte Carlo").click()
    choose(page, "Monte Carlo trials", "Until stable")
    expect(page.get_by_text("Differs from first order")).to_be_visible()
    settled(page)
    press(page, "Submit for review")
    expect(page.get_by_text("It is waiting for an approver")).to_be_visible()

    sign_in(page, url, "approver")
    page.goto(f"{url}/calibrations/1")
    page.get_by_label("I acknowledge: Monte Carlo does not confirm").check()
    expect(page.get_by_label("The first-order result")).to_be_checked()
    field(page, "Your password").fill(PASSWORD)
    press(page, "Approve and sign")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Download PDF").click(timeout=90_000)

    text = words_of(Path(download.value.path()).read_bytes()).replace(" ", "")
    # R = 1.000 03 × 100.002 Ω, and U = 2√(0.5² + 1.5²/3) mΩ, which the ratio takes just above 2.0 mΩ.
    for printed in (
        "Resistorbyratio",
        "Onabridge.",
        "(100.0050±0.0021)Ω",
        "Verdict:pass",
        "99.99Ωto100.01Ω",
        "EXT-1",
    ):
        assert printed in text


def test_tools_run_a_method_without_making_a_record(served, page):
    lab = served
    sign_in(page, lab.server.url, lab.user("viewer").get("/account")["username"])
    entries = lab.admin.get("/audit")["items"]

    for method in lab.admin.get("/methods?limit=500")["items"]:
        page.goto(f"{lab.server.url}/tools/{method['id']}")
        evaluated(page)
    page.goto(f"{lab.server.url}/tools/formula?empty=1")
    field(page, "Equations").fill("A = a*b")
    fill(page, {"a": "2.0; 2.2; 2.1", "a: unit": "cm", "b": "30", "b: unit": "mm"})
    # 2.1 cm × 30 mm, and U = 4.53 × 0.0577 cm × 30 mm for two degrees of freedom.
    expect(evaluated(page).locator(".summary")).to_contain_text("(0.000 630 ± 0.000 079) m²")
    page.get_by_text("Export, unrounded").click()
    with page.expect_download() as download:
        press(page, "Budgets as CSV")
    assert "Share of the variance" in download.value.path().read_text("utf-8")
    page.get_by_text("Units", exact=True).click()
    field(page, "Unit of A").fill("kg")
    expect(page.locator("#problems")).to_contain_text("does not fit “A”, which comes out in m²")

    assert lab.admin.get("/audit")["items"] == entries


def test_a_plan_from_its_first_iteration(served, page):
    lab = served
    sign_in(page, lab.server.url, "admin")
    press(page, "Plans")
    page.get_by_role("button", name="New plan").click()
    field(page, "What is to be measured").fill("A length")
    page.keyboard.press("Enter")

    fill(page, {"Target U": "1", "Component, row 1": "Scale", "Limit, row 1": "3"})
    page.keyboard.press("Enter")
    expect(evaluated(page)).to_contain_text("Reduce the uncertainty")
    press(page, "Save as iteration 1")
    press(page, "Save")

    expect(page.get_by_role("row", name="Iteration 1")).to_contain_text("3.464")
