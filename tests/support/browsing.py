import httpx
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from gaugebook.lab.database import Database
from gaugebook.lab.laboratory import Laboratory
from tests.support.laboratory import PASSWORD, Lab

expect.set_options(timeout=30_000)


def served_lab(processes):
    server = processes.start("serve", "--port", "0")
    client = httpx.Client(base_url=server.url, timeout=90)
    url = processes.environment.get(
        "GAUGEBOOK_DATABASE_URL", f"sqlite:///{processes.folder}/gaugebook.sqlite3"
    )
    lab = Lab(Laboratory(Database(url)), client, has_worker=True)
    lab.server = server
    return lab


def sign_in(page, url, username, password=PASSWORD):
    page.goto(f"{url}/sign-in")
    page.get_by_label("User name").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def switch_to(page, lab, username):
    press(page, "Sign out")
    sign_in(page, lab.server.url, username)


def field(page, label):
    """The visible control with this label, whether or not it is marked as required."""
    return page.get_by_label(label, exact=True).filter(visible=True)


def fill(page, values):
    for label, value in values.items():
        field(page, label).fill(value)


def choose(page, label, containing):
    option = field(page, label).locator("option", has_text=containing)
    field(page, label).select_option(option.get_attribute("value"))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).or_(
        page.get_by_role("link", name=name, exact=True)
    ).last.click()


def paste(page, cell, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    cell.focus()
    page.keyboard.press("Control+V")


def settled(page):
    expect(page.locator("#saving")).to_have_text("Saved")
    expect(page.locator("#results[data-evaluated]:not([data-stale])")).to_be_visible()


def violations(page):
    """Of axe's rules. Only they leave the browser, since its whole report is slow to pass over."""
    page.evaluate(f"() => {{ {Axe().axe_script} }}")
    return page.evaluate(
        """async () => (await axe.run({resultTypes: ["violations"]})).violations.map(
            (each) => [each.id, each.nodes[0].html]
        )"""
    )
