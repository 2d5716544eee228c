from playwright.sync_api import expect

from tests.support.browsing import choose, field, press, settled, sign_in, switch_to
from tests.support.impact import ThreeLevels
from tests.support.laboratory import PASSWORD
from tests.support.paper import words_of


def test_from_the_finding_to_the_amended_certificate(served, page):
    lab = served
    chain = ThreeLevels(lab)
    chain.come_back()
    sign_in(page, lab.server.url, "approver")
    page.get_by_role("link", name="Open cases").click()
    page.get_by_role("link", name="N-").click()
    worst = page.locator(".impacts > li").first
    expect(worst).to_contain_text("Verdict changes")
    for words in ("1.00", "1.30", chain.bottom["certificate_number"]):
        expect(worst).to_contain_text(words)
    case = page.url

    for calibration in (chain.middle, chain.bottom):
        number = calibration["certificate_number"]
        page.get_by_role("button", name=f"Decide on {number}").click()
        choose(page, "Outcome", "Amend")
        field(page, "Reason").fill("Our reference was 0.30 mg heavier than certified.")
        press(page, "Record")
        press(page, "The amendment’s draft")
        draft = page.url
        switch_to(page, lab, "technician")
        page.goto(draft)
        settled(page)
        press(page, "Submit for review")
        expect(page.get_by_text("It is waiting for an approver")).to_be_visible()
        switch_to(page, lab, "approver")
        page.goto(draft)
        expect(page.get_by_role("button", name="Approve and sign")).to_be_visible()
        for warning in page.get_by_role("checkbox", name="I acknowledge").all():
            warning.check()
        field(page, "Your password").fill(PASSWORD)
        press(page, "Approve and sign")
        page.wait_for_url("**/certificates/*")
        expect(page.locator(".headline")).to_contain_text("Issued")
        replacement = page.url.rpartition("/")[2]
        page.goto(case)

    paper = words_of(lab.technician.get(f"/certificates/{replacement}/pdf"))
    for words in ("1.30", number, "0.30 mg heavier"):
        assert words in paper
    press(page, "Close the case")
    field(page, "Conclusion").fill("Both certificates are replaced.")
    field(page, "How and when the customers were told").fill("By e-mail, today.")
    press(page, "Close it")
    expect(page.locator(".headline")).to_contain_text("Closed")
