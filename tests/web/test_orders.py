import base64
from pathlib import Path

from playwright.sync_api import expect

from gaugebook.api.examples import EXAMPLES
from tests.support.browsing import choose, field, fill, paste, press, settled, sign_in, switch_to
from tests.support.laboratory import PASSWORD
from tests.support.paper import words_of

ROOM = {
    "Gas purity": "99.999",
    "Gas temperature": "23",
    "Lowest room temperature": "22.8",
    "Highest room temperature": "23.2",
    "Warm-up time": "12",
    "Base pressure": "1e-6",
}


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return words_of(Path(download.value.path()).read_bytes())


def test_three_items_go_from_receipt_to_dispatch_and_the_customer_gets_their_certificates(served, page):
    lab = served
    lab.technician.post("/customers", {"name": "Imaginary Coatings", "address": "Town"})
    lab.technician.post("/customers/1/contacts", {"name": "Buyer", "email": "buyer@customer.example"})
    names = ["Etcher", "Coater", "Load lock"]
    for name in names:
        lab.register(name=name, model="CD-13", customer_id=1)
    usual = lab.draft()
    lab.technician.post(
        "/worksheet-templates", {"name": "Usual", "model": "CD-13", "calibration_id": usual["id"]}
    )
    lab.user("approver")

    sign_in(page, lab.server.url, "approver")
    press(page, "New order")
    choose(page, "Customer", "Imaginary")
    press(page, "Continue")
    for row, name in enumerate(names, start=1):
        choose(page, f"Item, row {row}", name)
    press(page, "Add")
    press(page, "Review the order")
    page.get_by_label("has the methods").check()
    press(page, "Accept")
    expect(page.locator(".headline")).to_contain_text("Accepted")
    order = page.url

    switch_to(page, lab, "technician")
    page.goto(order)
    press(page, "Receive items")
    field(page, "Condition").fill("Capped and clean")
    press(page, "Receive")
    press(page, "Photo")
    picture = base64.b64decode(EXAMPLES["PhotoData"]["file"]["content_base64"])
    field(page, "Photo").set_input_files({"name": "box.png", "mimeType": "image/png", "buffer": picture})
    page.locator("dialog[open]").get_by_role("button", name="Add").click()
    expect(page.get_by_alt_text("box.png")).to_be_visible()
    for _ in names:
        press(page, "Calibrate")
        expect(field(page, "Set point, row 2")).to_have_value("20")
        fill(page, ROOM)
        paste(
            page,
            field(page, "Set point, row 1"),
            "p_cal\tU\tk\tp_ind\tU\tk\n10\t0.004\t2\t10.01\t0.003\t2\n20\t0.008\t2\t20.02\t0.006\t2",
        )
        press(page, "Paste")
        settled(page)
        press(page, "Submit for review")
        expect(page.get_by_text("It is waiting for an approver")).to_be_visible()
        press(page, "Order")

    switch_to(page, lab, "approver")
    press(page, "Review and sign")
    for name in names:
        page.get_by_role("checkbox", name=name).check()
    field(page, "Your password").fill(PASSWORD)
    press(page, "Approve and sign")
    page.wait_for_url("**/certificates")
    page.goto(order)
    press(page, "Dispatch items")
    press(page, "Dispatch")
    note = downloaded(page, page.get_by_role("link", name="Delivery note"))
    assert all(name in note for name in names)
    press(page, "Imaginary Coatings")
    press(page, "Invite")
    press(page, "Make a link")

    page.goto(field(page, "To copy").input_value())
    field(page, "Password").fill("the buyer's password")
    press(page, "Save and sign in")
    expect(page.get_by_role("link", name="PDF of")).to_have_count(3)
    for name in names:
        paper = downloaded(
            page, page.get_by_role("row").filter(has_text=name).get_by_role("link", name="PDF of")
        )
        assert name in paper
        assert "Capped and clean" in paper


def test_the_second_of_two_editors_sees_the_conflict_and_keeps_what_they_typed(served, page):
    lab = served
    draft = lab.draft()
    sign_in(page, lab.server.url, "admin")

    page.goto(f"{lab.server.url}/equipment/1/edit")
    lab.technician.patch("/equipment/1", {"location": "Theirs", "model": "CD-13"})
    field(page, "Location").fill("Mine")
    press(page, "Save")
    expect(page.get_by_role("alert").filter(visible=True)).to_contain_text(
        "Location is now “Theirs”, and yours would replace that"
    )
    assert lab.admin.get("/equipment/1")["location"] == "Theirs"
    press(page, "Save")
    page.wait_for_url("**/equipment/1")
    assert [lab.admin.get("/equipment/1")[name] for name in ("location", "model")] == ["Mine", "CD-13"]

    address = f"/calibrations/{draft['id']}"
    page.goto(lab.server.url + address)
    lab.technician.patch(address, {"inputs": draft["inputs"] | {"flange": "DN 40"}})
    field(page, "Orientation").fill("Sideways")
    expect(page.locator("#alert")).to_contain_text("“technician” has changed this calibration")
    expect(field(page, "Orientation")).to_have_value("Sideways")
    press(page, "Save mine")
    settled(page)
    assert [lab.admin.get(address)["inputs"][name] for name in ("flange", "orientation")] == [
        "DN 40",
        "Sideways",
    ]
