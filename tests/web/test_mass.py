import re

import pytest
from playwright.sync_api import expect

from gaugebook.methods.mass import examples
from tests.support.browsing import choose, field, fill, paste, press, settled, sign_in, violations
from tests.support.weighing import MassLab


@pytest.fixture
def bench(served, page):
    lab = served
    bench = MassLab(lab, scale_interval=1e-4)
    sign_in(page, lab.server.url, "technician")
    return bench


def start(page, title):
    press(page, "Calibrate")
    page.get_by_role("button", name=title).click()
    choose(page, "Comparator", "Standard")


def test_a_comparators_log_gives_the_vacuum_constants(comparator_log, bench, page):
    lab = bench.lab
    page.goto(
        f"{lab.server.url}/equipment/{lab.register('weighing-artefacts', properties=examples.ARTEFACTS)}"
    )
    start(page, "Vacuum constants")
    places = {"solid cylinder": "3", "hollow cylinder": "5", "dumbbell": "7"}
    fill(
        page,
        {f"Position of the {name}": place for name, place in places.items()}
        | {"Pressure in the chamber": "2e-4"},
    )
    field(page, "Upload a log").set_input_files(comparator_log)
    blocks = page.get_by_role("dialog").locator("tbody tr")
    expect(blocks.nth(3)).to_contain_text(re.compile(r"5, 7.*1\.07603.*0\.08"))
    flagged = [row.inner_text().count("Agrees") == 0 for row in blocks.all()]
    press(page, "Import")
    settled(page)

    expect(page.locator("#results")).to_contain_text(
        re.compile(r"Dumbbell − hollow\s*6\s*1\.076\s03\smg\s*0\.08\sµg")
    )
    assert (
        lab.admin.get("/calibrations/1")["inputs"]["logs"][0]["text"] == comparator_log.read_bytes().decode()
    )
    evaluation = lab.admin.get("/calibrations/1/result")["runs"][0]["evaluation"]
    printed = comparator_log.read_text()
    footers = list(
        zip(re.findall(r"Mean += +(\S+)", printed), re.findall(r"Std.Dev. = +(\S+)", printed), strict=True)
    )
    dumbbell_less_hollow = []
    for row, (mean, deviation), is_flagged in zip(
        evaluation["tables"][0]["rows"], footers, flagged, strict=True
    ):
        texts = row["texts"]
        agrees = (
            abs(texts["Mean"]["value"] - 1000 * float(mean)) <= 1e-5
            and abs(texts["s of a cycle"]["value"] - float(deviation)) <= 0.01
        )
        assert agrees or is_flagged
        dumbbell_less_hollow += [1000 * float(mean)] if float(mean) > 0.001 else []
    expected = sum(dumbbell_less_hollow) / len(dumbbell_less_hollow)
    assert evaluation["results"]["buoyancy_constant"]["value"] == pytest.approx(expected, abs=1e-5)
    assert "sorption_constant" in evaluation["results"]

    field(page, "Upload a log").set_input_files(
        {
            "name": "cut.log",
            "mimeType": "text/plain",
            "buffer": printed[: printed.index("0.12627002")].encode(),
        }
    )
    expect(page.get_by_text("line 5 cannot be read")).to_be_visible()


def test_a_set_goes_from_the_register_through_a_design(bench, page):
    lab = bench.lab
    reference, check_standard = bench.weight(), bench.reference(100, 0)
    page.goto(f"{lab.server.url}/external-certificates/new?equipment_id={reference}")
    fill(
        page,
        {
            "Issued by": "Institute",
            "Certificate number": "M-1",
            "Date of calibration": "2020-01-01",
            "Valid until": "2100-01-01",
        },
    )
    choose(page, "Route to the SI", "National")
    field(page, "The certificate's file").set_input_files(
        {"name": "a.txt", "mimeType": "text/plain", "buffer": b"a"}
    )
    choose(page, "Kind of mass", "Conventional")
    field(page, "Or the whole mass: unit").select_option("kg")
    whole = "Or the whole mass"
    fill(
        page,
        {whole: "1.000 078 41", f"{whole}: uncertainty": "0.000 000 05", f"{whole}: coverage factor": "2"},
    )
    press(page, "Enter the certificate")
    expect(field(page, whole)).to_be_disabled()
    expect(field(page, whole)).to_have_value("1.000 078 41")
    page.goto(f"{lab.server.url}/equipment/{reference}")
    expect(page.get_by_text(re.compile(r"1\.000\s078\s41\s±\s0\.000\s000\s05\)\skg"))).to_be_visible()

    page.goto(f"{lab.server.url}/equipment/new")
    press(page, "Set of weights")
    for label, value in (("Class", "F2"), ("Largest weight", "500"), ("Smallest weight", "100")):
        field(page, label).select_option(value)
    press(page, "Register")
    start(page, "Weighing design")
    choose(page, "Reference weight, row 1", "1000 g")
    field(page, "Check standard, row 1").select_option(str(check_standard))
    expect(page.get_by_role("columnheader", name="C1")).to_be_visible()
    press(page, "Add from a template…")
    press(page, "Add")
    page.get_by_role("button", name="Comparison 1, T1: minus").focus()
    page.keyboard.press("0")
    expect(page.locator(".design")).to_contain_text("1 kg against 500 g")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("-")
    choose(page, "Air density from", "Stated")
    field(page, "Air density").fill("1.2")
    lines = [f"{n}\t0\t{each}\t{each}\t0" for n in range(1, 11) for each in (0.001 * (n % 3), 0.002)]
    paste(page, field(page, "Comparison, row 1"), "\n".join(lines))
    press(page, "Paste")
    settled(page)

    expect(page.locator("#results tr.title", has_text="Volumes and densities")).to_be_visible()
    expect(page.locator("#results")).to_contain_text(re.compile(r"500\.039\s2\d\d\sg"))
    expect(page.locator("#checks")).to_contain_text("A check standard differs")
    assert violations(page) == []
