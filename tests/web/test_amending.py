from playwright.sync_api import expect

from tests.support.browsing import field, press, settled, sign_in


def test_amending_a_certificate_and_verifying_the_old_one(served, page):
    lab = served
    old = lab.approved()
    pdf = lab.pdf(old)
    sign_in(page, lab.server.url, "admin")
    press(page, "Settings")
    expect(page.get_by_text(f"leads to {lab.server.url}, which no customer can open")).to_be_visible()
    page.goto(address := f"{lab.server.url}/certificates/{old['certificate_id']}")

    press(page, "Amend")
    field(page, "Reason").fill("The flange was wrong")
    press(page, "Start the draft")
    field(page, "Flange").fill("DN 40 CF")
    settled(page)
    press(page, "Submit for review")
    expect(page.get_by_role("button", name="Submit for review")).to_have_count(0)
    new = lab.approve(lab.technician.get(page.url.removeprefix(lab.server.url)))

    page.goto(address)
    public = page.get_by_role("link", name="Whether it is valid").get_attribute("href")
    press(page, new["certificate_number"])
    expect(page.get_by_text("The flange was wrong")).to_be_visible()
    expect(page.get_by_text("DN 16 KF → DN 40 CF")).to_be_visible()
    expect(page.get_by_role("link", name="Download PDF")).to_be_visible()
    page.context.clear_cookies()
    page.goto(public)
    expect(page.get_by_text(f"Superseded by {new['certificate_number']}")).to_be_visible()
    field(page, "Check your PDF of it").set_input_files(
        {"name": "a.pdf", "mimeType": "application/pdf", "buffer": pdf}
    )
    press(page, "Check the file")
    expect(page.get_by_role("status")).to_contain_text("byte for byte")
