"""The worked plug-in of docs/adding-a-method.md, built as a wheel and found through its entry point."""

import math
import re
import shutil

import pytest

from gaugebook.lab.jobs.runner import run_job
from gaugebook.methods import catalogue
from gaugebook.validation import cases, reports
from tests.support.issued import assert_well_issued
from tests.support.laboratory import PASSWORD, day, sign_in, slot
from tests.support.paper import words_of
from tests.support.plugins import EXAMPLE, installed

METHOD, KIND = "resistors-substitution", "resistors-standard"


def resistor(lab, **properties):
    return lab.register(
        KIND, "Resistor", properties={"nominal_value": 10_000, **properties}, interval_months=12
    )


def with_events(tmp_path):
    source = """
from gaugebook.plugin import EventDetails

class OilChange(EventDetails):
    kind, title, equipment_kinds = "resistors-oil-change", "Oil change", ("resistors-standard",)

    def summary(self):
        return "Fresh oil."

EVENTS = (OilChange,)
"""
    return changed(tmp_path, "gaugebook_resistors/events.py", None, source)


def changed(tmp_path, file, old, new):
    project = shutil.copytree(EXAMPLE, tmp_path / "changed")
    path = project / file
    if new is None:
        path.unlink()
    else:
        assert old is None or old in path.read_text()
        path.write_text(path.read_text().replace(old, new) if old else new)
    return project


def example_s3(lab):
    """The inputs of its reference case, with the two resistors in the register."""
    inputs = next(case for case in cases.all_cases() if case.method == METHOD).inputs
    reference = resistor(lab, drift=inputs["reference"]["drift"])
    statement = {"kind": "resistors-resistance", "resistance": inputs["reference"]["resistance"]}
    lab.certify({reference: statement})
    return inputs | {"item": slot(resistor(lab)), "reference": slot(reference)}


def test_from_worksheet_to_certificate_and_on_after_the_plugin_has_gone(sqlite_lab, tmp_path):
    lab = sqlite_lab
    with installed(with_events(tmp_path)):
        described = lab.technician.get(f"/methods/{METHOD}")
        assert described["schema"]["properties"]["item_temperature_effect"]["x-unit"] == "Ω"
        assert lab.technician.post("/evaluations", {"method": METHOD, "inputs": described["example"]})

        inputs = example_s3(lab)
        item = inputs["item"]["equipment_id"]
        first = lab.approved(inputs, METHOD)
        sign_in(lab, "technician")
        assert "Ratio of the indications" in lab.client.get(f"/calibrations/{first['id']}").text
        lab.finish(first["job"])
        pdf = assert_well_issued(lab.technician, first["certificate_id"])
        # EA-4/02 S3 gives (10 000.178 ± 0.017) Ω.
        assert "R=(10000.178±0.017)" in words_of(pdf).replace(" ", "")
        assert "in a stirred oil bath" in words_of(pdf)
        dcc = lab.technician.get(f"/certificates/{first['certificate_id']}/dcc").decode()
        assert "10000.178" in dcc
        assert "\\ohm" in dcc

        start = lab.technician.get(f"/equipment/{item}/starts")["items"][0]["inputs"]
        assert inputs.keys() - start.keys() == {"temperature", "ratio"}

        # What it offers serves as the next reference, with the U that was printed.
        onward = {"item": slot(resistor(lab)), "reference": slot(item), "temperature": 23, "ratio": 1}
        draft, submitted, unrendered = (
            step(onward, METHOD) for step in (lab.draft, lab.submitted, lab.approved)
        )
        assert math.isclose(lab.results(draft)["resistance"]["U"], 0.017, rel_tol=1e-3)
        lab.technician.post(f"/equipment/{item}/history", {"kind": "resistors-oil-change", "date": day()})
        before = lab.technician.get(f"/equipment/{item}")

    assert METHOD not in catalogue.methods()
    assert_everything_opens(lab)
    assert lab.technician.get(f"/certificates/{first['certificate_id']}/pdf") == pdf
    assert lab.results(first)["resistance"]["value"] == pytest.approx(10_000.178, abs=5e-4)
    assert "1.0000107" in lab.client.get(f"/calibrations/{first['id']}").text
    moved = lab.technician.patch(f"/equipment/{item}", {"location": "Store"})
    assert (moved["properties"], moved["due_on"]) == (before["properties"], before["due_on"])

    missing = f"“{METHOD}” needs a plug-in that is not installed, or is left out"
    assert lab.technician.get(f"/calibrations/{draft['id']}")["problems"][0]["message"] == missing
    assert lab.technician.faults("PATCH", f"/calibrations/{draft['id']}", {"inputs": {}}) == {
        "method": missing
    }
    approval = {"password": PASSWORD}
    assert lab.approver.faults("POST", f"/calibrations/{submitted['id']}/approve", approval) == {
        "method": missing
    }
    assert "kind" in lab.technician.faults("POST", "/equipment", {"kind": KIND, "name": "Another"})
    run_job(lab.laboratory, unrendered["job"]["id"])
    assert missing in lab.technician.get(f"/jobs/{unrendered['job']['id']}")["message"]

    with installed(EXAMPLE):
        assert lab.technician.get(f"/calibrations/{draft['id']}")["inputs"] == onward


def assert_everything_opens(lab):
    counts = {"equipment": 3, "calibrations": 4, "certificates": 2, "external-certificates": 1, "results": 3}
    lists = {"equipment", "calibrations", "certificates", "external-certificates", "due-dates"}
    addresses = ["/", "/calibrations/review", "/api/v1/equipment?format=csv", *(f"/{each}" for each in lists)]
    for prefix, described in (("", lab.client.app.openapi()), ("/api/v1", lab.admin.get("/openapi.json"))):
        for path, operations in described["paths"].items():
            if "get" in operations and (record := re.fullmatch(r"/([a-z-]+)/\{\w+\}(/[a-z]+|)", path)):
                count = counts.get(record[1], 0)
                addresses += [f"{prefix}/{record[1]}/{number + 1}{record[2]}" for number in range(count)]
    sign_in(lab, "approver")
    answers = {address: lab.client.get(address).status_code for address in addresses}
    # 409 is for the result of a draft, and for the files of the certificate that was not rendered.
    assert {address: status for address, status in answers.items() if status not in (200, 409)} == {}


def test_its_reference_cases_are_run_with_the_built_in_ones():
    with installed(EXAMPLE):
        [outcome] = [cases.run(case) for case in cases.all_cases() if case.id.startswith("resistors")]

    assert outcome.passed, list(reports.lines_of(outcome))


SUBSTITUTION, CASES = "gaugebook_resistors/substitution.py", "gaugebook_resistors/validation/cases.json"
SECTION = f"gaugebook_resistors/templates/methods/{METHOD}.html"


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        (SUBSTITUTION, "from typing", "from nowhere", "(ModuleNotFoundError: No module named 'nowhere')"),
        (SUBSTITUTION, f'id="{METHOD}"', 'id="formula"', "the method “formula” is one of Gaugebook's own"),
        (SUBSTITUTION, f'id="{METHOD}"', 'id="ohms"', "“ohms” needs an id like “resistors-some-words”"),
        (SUBSTITUTION, "METHOD = Method(", "METHOD = dict(", "substitution.METHOD holds what is no Method"),
        (SUBSTITUTION, 'item", kinds=(KIND,)', 'item", kinds=("coil",)', "names no known kind: “coil”"),
        (SECTION, None, None, f"needs its certificate section, templates/methods/{METHOD}.html"),
        (
            "pyproject.toml",
            '"gaugebook_resistors"',
            '"gaugebook_resistors.substitution"',
            "must name a package",
        ),
    ],
)
def test_a_plugin_at_fault_is_left_out_whole_and_fails_the_validation(
    tmp_path, caplog, file, old, new, cause
):
    formula = catalogue.methods()["formula"]
    with installed(changed(tmp_path, file, old, new)):
        assert METHOD not in catalogue.methods()
        assert KIND not in catalogue.equipment_kinds()
        assert catalogue.methods()["formula"] is formula
        outcome = cases.run(cases.all_cases()[-1])

    [warning] = caplog.messages
    assert warning.startswith("The plug-in “resistors” (gaugebook-resistors 1.0) is left out: ")
    assert cause in warning
    assert not outcome.passed
    assert cause in "".join(reports.lines_of(outcome))


def test_of_two_plugins_with_one_name_neither_is_used(tmp_path, caplog):
    rival = changed(tmp_path, "pyproject.toml", 'name = "gaugebook-resistors"', 'name = "rival"')
    with (rival / "pyproject.toml").open("a") as file:
        file.write('[tool.hatch.build.targets.wheel]\npackages = ["gaugebook_resistors"]\n')

    with installed(EXAMPLE, rival):
        assert METHOD not in catalogue.methods()

    assert "(gaugebook-resistors 1.0) is left out: rival 1.0 has a plug-in of the same name" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (None, None, f"there is none for “{METHOD}”"),
        ('"source"', '"origin"', "cases.json is wrong: 0.source: is required"),
        ("10000.178,", "10000.179,", "FAILED resistance.value"),
    ],
)
def test_a_missing_a_malformed_and_a_wrong_case_each_fail(tmp_path, old, new, cause):
    with installed(changed(tmp_path, CASES, old, new)):
        outcome = cases.run(cases.all_cases()[-1])

    assert not outcome.passed
    assert cause in "".join(reports.lines_of(outcome))


def test_no_two_built_in_declarations_share_an_id():
    ids = catalogue._built_in().ids

    assert len(ids) == len(set(ids))


def test_the_page_quotes_the_package_as_it_is():
    page = (EXAMPLE.parent / "adding-a-method.md").read_text()
    sources = "".join(
        path.read_text() for path in EXAMPLE.rglob("*.*") if path.suffix != ".pyc" and path.is_file()
    )
    quoted = re.findall(r"```(?:python|toml|html|json)\n(.*?)```", page, re.DOTALL)

    assert quoted
    assert [each for each in quoted if each not in sources] == []
