import re

from playwright.sync_api import expect

from tests.support.browsing import choose, field, press, sign_in, violations
from tests.support.records import fill

MARKUP = "<i id=injected>'\"{{7*7}}</i>"
OWN_LINKS = "[...document.links].filter((it) => it.origin === origin).map((it) => it.pathname + it.search)"


def test_every_page_opens_keeps_text_as_text_and_passes_axe(served, page):
    lab = served
    lab.admin.patch("/settings", {"name": MARKUP})
    fill(lab, MARKUP)
    sign_in(page, lab.server.url, "admin")

    waiting, shapes = (
        [
            "/",
            "/calibrations/1",
            "/search?q=injected",
            "/calibrations/3",
            "/jobs/1",
            "/nowhere",
            "/equipment/new?kind=spinning-rotor-gauge",
            "/tools/formula",
            "/results/1",
        ],
        set(),
    )
    for address in waiting:
        response = page.goto(lab.server.url + address, wait_until="networkidle")
        assert response.status == (404 if address == "/nowhere" else 200), address
        assert page.locator("#injected").count() == 0, address
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)"), address
        for export in page.locator(".export a, .exports a").evaluate_all(
            "links => links.map((each) => each.href)"
        )[-1:]:
            assert "/evaluations/" in export or page.request.get(export).ok, export
        assert violations(page) == [], address
        for link in page.evaluate(OWN_LINKS):
            shape = re.sub(r"\d+|\?.*|(?<=/tools/).*", "", link)
            if not link.startswith("/api") and shape not in shapes:
                shapes.add(shape)
                waiting.append(link)

    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert [rule for rule, _ in violations(page)] == ["label"]
    assert {"/certificates//traceability", "/equipment//edit", "/procedures//edit", "/plans/"} <= shapes


def test_forms_keep_what_was_typed_and_say_what_is_wrong(served, page):
    lab = served
    rotor = lab.rotor(location="Shelf 1")
    sign_in(page, lab.server.url, "admin")

    page.goto(f"{lab.server.url}/equipment/{rotor}/edit")
    field(page, "Rotor density").fill("7.7")
    field(page, "Location").fill("")
    press(page, "Save")
    expect(page.get_by_text("Rotor density must be at least 500")).to_be_visible()
    field(page, "Rotor density: unit").select_option("g/cm³")
    field(page, "Long-term instability").fill("0.001")
    press(page, "Save")
    expect(page.get_by_text("± 0.001 (rectangular)")).to_be_visible()
    assert lab.admin.get(f"/equipment/{rotor}")["location"] == ""

    press(page, "Record an event")
    choose(page, "What happened", "Check")
    choose(page, "Outcome", "Failed")
    page.locator("#event").get_by_label("Description").fill("Reads 2 % high")
    press(page, "Record")
    expect(page.locator(".headline")).to_contain_text("Out of service")

    page.goto(f"{lab.server.url}/account")
    press(page, "New token")
    field(page, "What will use it").fill("Bench")
    press(page, "Create")
    token = field(page, "To copy").input_value()
    assert (
        lab.client.get("/api/v1/account", headers={"Authorization": f"Bearer {token}"}).json()["username"]
        == "admin"
    )
