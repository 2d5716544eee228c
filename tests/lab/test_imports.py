import datetime

import pytest

from gaugebook.lab.customers.schemas import CustomerQuery
from gaugebook.lab.database import Database
from gaugebook.lab.due_dates.scheduling import reschedule_all
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.imports import operations
from gaugebook.lab.imports.exporting import export_customers, export_equipment
from gaugebook.lab.imports.schemas import ImportRequest
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.permissions import Permission
from gaugebook.lab.upgrading import migrate
from tests.support.laboratory import day, upload
from tests.support.spreadsheets import DATES, FORMS, NUMBERS, as_xlsx

REGISTER = [
    [
        "Asset number",
        "Kind",
        "Name",
        "Serial number",
        "Last calibrated",
        "Full scale / mbar",
        "Nominal value / mg",
    ],
    [
        "G-1",
        "Capacitance diaphragm gauge",
        "Prüfgerät, 13 mbar",
        "00417",
        datetime.date(2024, 3, 4),
        13.33,
        None,
    ],
    ["W-1", "weight", "Weight", "0082", datetime.date(2023, 11, 25), None, 500.0],
]


def body(content, kind="equipment", **options):
    content = content.encode() if isinstance(content, str) else content
    return {"kind": kind, "file": upload(content, "table.csv"), "options": options}


def request(*arguments, **options):
    return ImportRequest.model_validate(body(*arguments, **options))


@pytest.fixture(scope="module")
def preview(tmp_path_factory):
    """Against an empty register."""
    database = Database(f"sqlite:///{tmp_path_factory.mktemp('empty')}/gaugebook.sqlite3")
    migrate(database)
    actor = Laboratory(database).actor()
    yield lambda *arguments, **options: operations.preview_import(actor, request(*arguments, **options))
    database.engine.dispose()


def imported(lab, *arguments, **options):
    started = lab.technician.post("/imports", body(*arguments, **options))
    run_job(lab.laboratory, started["job"]["id"])
    return lab.technician.get(f"/imports/{started['id']}")


def counts(source):
    assert source["status"] == "done", source
    return [source["outcome"][name] for name in ("created", "updated", "unchanged")]


def register(lab):
    return {each["asset_number"]: each for each in lab.technician.get("/equipment")["items"]}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_file_gives_the_same_register(preview, form):
    found = preview(FORMS[form](REGISTER))
    gauge, weight = (row.values for row in found.rows)

    assert found.problems == []
    assert gauge == {
        "asset_number": "G-1",
        "kind": "diaphragm-gauge",
        "name": "Prüfgerät, 13 mbar",
        "serial_number": "00417",
        "calibrated_on": datetime.date(2024, 3, 4),
        "properties": {"full_scale": 1333},
    }
    assert (weight["serial_number"], weight["properties"]["nominal_value"]) == ("0082", 0.5)


@pytest.mark.parametrize("spelled", NUMBERS)
def test_spellings_of_a_number(preview, spelled):
    assert preview(f"Name\tLower limit\nA\t{spelled}").rows[0].values["properties"] == {
        "lower_limit": NUMBERS[spelled]
    }


@pytest.mark.parametrize("spelled", DATES)
def test_spellings_of_a_date(preview, spelled):
    assert preview(f"Name\tCal date\nA\t{spelled}").rows[0].shown["calibrated_on"] == "2024-03-04"


def test_a_doubtful_date_takes_its_order_from_its_column_or_from_the_user(preview):
    text = "Name,Last calibrated\nA,03/04/2024\n"

    assert preview(text + "B,03/25/2024").rows[0].shown["calibrated_on"] == "2024-03-04"
    assert preview(text, date_order="dmy").rows[0].shown["calibrated_on"] == "2024-04-03"
    assert "could be 2024-03-04 or 2024-04-03" in preview(text).problems[0].message


def test_serial_numbers_keep_their_zeros(preview):
    workbook = as_xlsx([["Name", "S/N"], ["A", 417], ["B", 418]], {"B2": "00000"})

    assert [row.values["serial_number"] for row in preview(workbook).rows] == ["00417", "418"]
    assert [row.values["serial_number"] for row in preview('Name,S/N\nA,="007"\nB,\'008').rows] == [
        "007",
        "008",
    ]


def test_columns_can_be_mapped_left_out_and_given_a_default(preview):
    text = "What,Nominal value (kg),Model\nA,2,x"
    found = preview(text, columns={"What": "name", "3": ""}, defaults={"kind": "weight"})

    assert "no column is headed “Name”" in preview(text).problems[0].message
    assert found.rows[0].values["properties"]["nominal_value"] == 2000
    assert found.notes == ["Columns left out: Model."]


@pytest.mark.parametrize(
    ("text", "where", "cause"),
    [
        ("Title\n\nName;Interval\nA;1\nB;#N/A", "row 5, column B (Interval)", "spreadsheet's error"),
        (as_xlsx([["Name", "Model"], ["A", "#REF!"]]), "row 2, column B (Model)", "spreadsheet's error"),
        ("Name;Interval\nA;0", "row 2, column B (Interval)", "at least 1"),
        ("Name;Interval (days)\nA;365", "row 2, column B (Interval (days))", "months or years"),
        ("Name;Resolution\nA;1,234", "row 2, column B (Resolution)", "could be 1.234 or 1234"),
        ("Name;Resolution\nA;1e999", "row 2, column B (Resolution)", "too large"),
        ("Name,Resolution\nA,1,5", "row 2, column C", "beyond the headings"),
        ("Name;Model\n;x", "row 2, column A (Name)", "required"),
        ("Name;Kind\nA;weight", "row 2, Nominal value", "required"),
        ("Name;Kind\nA;teapot", "row 2, column B (Kind)", "must be one of"),
        ("Name;Kind;Full scale\nA;vacuum-gauge;1 MPA", "row 2, column C (Full scale)", "does not fit"),
        ("Name;Serial\nA;1,23457E+11", "row 2, column B (Serial)", "lost digits"),
        ("Name;Cal date\nA;31.02.2024", "row 2, column B (Cal date)", "not a date"),
        ("Name;Cal date\nA;2999-01-01", "row 2, column B (Cal date)", "future"),
        ("Name;name\nA;B", "row 1, column B (name)", "as column A does"),
        ("ID;Name\na;A\nA;B", "row 3, column A (ID)", "in row 2 too"),
        ("ID;Name;Part of\na;A;b", "row 2, column C (Part of)", "no item"),
        ("ID;Name;Part of\na;A;b\nb;B;a", "row 2, column C (Part of)", "part of itself"),
    ],
)
def test_a_problem_names_its_row_and_column(preview, text, where, cause):
    problem = preview(text).problems[0]

    assert problem.field == where
    assert cause in problem.message


PARTS = """ID,Kind,Name,Owner,Part of,Interval / years,Cal date,Status,Nominal value,Volume,U(Volume),k
W-1,weight,=Weight,Fictional Optics,S-1,2,2024-01-31,,1 kg,125.125,0.05,2
S-1,set,Set,fictional optics,,,,,,,,
G-1,diaphragm-gauge,Gauge,,,1,2024-02-29,,,,,
G-2,material-measure,Block,,,1,2024-02-29,scrapped,1.125 mm,,,
,part,Cable,,G-1,,,,,,,
,part,Cable,,G-1,,,,,,,
"""


def test_an_import_is_audited_keeps_its_file_and_makes_no_duplicates(lab):
    source = imported(lab, PARTS)
    items = register(lab)

    assert counts(source) == [6, 0, 0]
    assert lab.technician.get(f"/imports/{source['id']}/file") == PARTS.encode()
    assert (items["W-1"]["parent_id"], items["W-1"]["customer_name"]) == (
        items["S-1"]["id"],
        "Fictional Optics",
    )
    assert items["W-1"]["properties"]["volume"] == {"value": 125.125, "U": 0.05, "k": 2, "unit": "cm³"}
    assert (items["G-2"]["status"], items["G-2"]["properties"]["unit"]) == ("retired", "mm")
    (entry,) = lab.admin.get(f"/audit?subject=equipment&subject_id={items['G-1']['id']}")["items"]
    assert (entry["username"], entry["action"], entry["reason"]) == (
        "technician",
        "import.equipment",
        "From table.csv",
    )

    operations.run_import(lab.laboratory.actor(), source["id"], lambda done, step: None)
    assert counts(imported(lab, PARTS)) == [0, 0, 6]
    assert register(lab) == items
    assert len(lab.technician.get("/customers")["items"]) == 1

    assert counts(imported(lab, "Asset number,Name,Interval,Location\ng-1,Gauge,6,")) == [0, 1, 0]
    assert register(lab)["G-1"]["due_on"] == "2024-08-29"


def test_due_dates_are_those_that_scheduling_would_find(sqlite_lab):
    lab = sqlite_lab
    imported(lab, PARTS)
    due, items = lab.technician.get("/due-dates")["items"], register(lab)
    with lab.laboratory.actor().changing(Permission.RECORD, "test") as work:
        reschedule_all(work)

    assert sorted(each["due_on"] for each in due) == ["2025-02-28", "2026-01-31"]
    assert (lab.technician.get("/due-dates")["items"], register(lab)) == (due, items)


def test_one_bad_row_imports_nothing(lab):
    source = imported(lab, PARTS + "X-1,weight,No nominal value\n")

    assert (source["status"], source["job"]["status"]) == ("failed", "failed")
    assert "row 8" in source["job"]["message"]
    assert register(lab) == {}
    assert lab.technician.get("/customers")["items"] == []


def test_progress_is_written_and_a_change_meanwhile_is_respected(lab):
    steps = []

    def progress(done, step):
        steps.append(done)
        if step.startswith("Saving"):
            lab.register(asset_number="G-1")

    outcome = operations.import_now(lab.laboratory.actor(), request(PARTS), progress)

    assert steps == sorted(set(steps))
    assert (outcome.created, outcome.updated, len(register(lab))) == (5, 1, 6)


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_an_export_imports_again(sqlite_lab, preview, file_format):
    lab, actor = sqlite_lab, sqlite_lab.laboratory.actor()
    imported(lab, PARTS)
    lab.register(
        "mass-comparator", properties={"loads": [{"up_to": 100, "pooled_standard_deviation": 0.1 + 0.2}]}
    )
    lab.register(
        notes="- one\n- two", properties={"long_term_instability": {"half_width": 0.001}, "full_scale": 1.125}
    )
    lab.register("thermometer", serial_number="007", properties={"lower_limit": -1.125})
    lab.register("vacuum-gauge", properties={"lower_limit": 1e-5, "temperature_effect": {"u": 0.002}})
    exported = export_equipment(actor, EquipmentQuery(limit=1), file_format).content
    items = register(lab)

    assert counts(imported(lab, exported)) == [0, 0, 10]
    elsewhere = {row.values["asset_number"]: row.values for row in preview(exported).rows}
    for name in ("name", "notes", "serial_number", "properties", "status"):
        assert {key: each.get(name, "") for key, each in elsewhere.items()} == {
            key: each[name] for key, each in items.items()
        }
    assert counts(
        imported(lab, export_customers(actor, CustomerQuery(), file_format).content, "customers")
    ) == [0, 0, 1]


def test_customers(lab):
    text = "Company;Street;ZIP;City;E-mail;Country\nTotal;;;;;\nOptics;Weg 1;01234;Ort;a@b.example;de\n"

    assert counts(imported(lab, text, "customers")) == [2, 0, 0]
    assert counts(imported(lab, text.replace("Weg 1", "Weg 2"), "customers")) == [0, 1, 1]
    optics = lab.technician.get("/customers?q=optics")["items"][0]
    assert (optics["address"], optics["country"], optics["contact"]) == (
        "Weg 2\n01234 Ort",
        "DE",
        "a@b.example",
    )


def past_results(number, uncertainty, offset=-30, outcome=""):
    rows = (
        f"REF,{day(offset)},Institute,{number},national-institute,{p},0.1,{uncertainty},{outcome}"
        for p in (0.01, 10)
    )
    headings = "ID,Date,Lab,Cert. no.,Route,Indication / mbar,Relative error / %,U (k=2) / %,Result"
    return "\n".join((headings, *rows))


def test_only_a_past_calibration_with_its_uncertainty_can_serve(lab):
    reference = lab.register(asset_number="REF", interval_months=12)
    points = [{"reference_reading": {"observations": [10, 10.1]}, "indication": {"observations": [10, 10.2]}}]
    inputs = lab.inputs(reference=reference) | {"points": points}

    def findings():
        return [each["id"] for each in lab.draft(inputs)["checks"]]

    assert counts(imported(lab, past_results("A-1", "", -400), "calibrations")) == [2, 0, 0]
    assert counts(imported(lab, past_results("A-1", "", -400), "calibrations")) == [0, 0, 2]
    item = register(lab)["REF"]
    assert (item["validity"], item["calibrated_on"]) == ("overdue", day(-400))
    assert day(-40) < item["due_on"] < day(-30)
    assert (
        "Relative error: 0.1 %"
        in lab.technician.get(f"/equipment/{reference}/history")["items"][0]["description"]
    )
    assert "reference-certificate" in findings()
    assert imported(lab, "Asset number,Interval in months\nREF,24\n")["status"] != "done"
    assert register(lab)["REF"]["interval_months"] == 12

    assert counts(imported(lab, past_results("A-2", 0.2), "calibrations")) == [2, 0, 0]
    assert counts(imported(lab, past_results("A-2", 0.2), "calibrations")) == [0, 0, 2]
    assert "other values" in imported(lab, past_results("A-2", 0.3), "calibrations")["job"]["message"]
    (certificate,) = lab.technician.get("/external-certificates")["items"]
    assert certificate["items"][0]["statement"]["points"][1] == {
        "indication": 1000,
        "relative_error": {"value": 0.001, "U": 0.002, "k": 2},
    }
    assert register(lab)["REF"]["validity"] == "valid"
    assert "reference-certificate" not in findings()

    imported(lab, past_results("A-3", 0.2, -10, "Failed"), "calibrations")
    assert register(lab)["REF"]["validity"] == "out-of-tolerance"
    assert "reference-certificate" in findings()


def test_the_templates_import_and_incomplete_certificates_do_not(sqlite_lab):
    lab = sqlite_lab
    for kind in ("customers", "equipment", "calibrations"):
        source = imported(lab, lab.technician.get(f"/import-kinds/{kind}/template?format=xlsx"), kind)
        assert sum(counts(source)[:2]) == 2

    def problems(headings, cells):
        text = f"Asset number,Date,Issued by,Certificate,{headings}\nW-001,2025-01-01,A,1,{cells}"
        return [
            each["message"]
            for each in lab.technician.post("/import-previews", body(text, "calibrations"))["problems"]
        ]

    assert problems("Route,Quantity,Unit,Value,U / mg,k", "other,Mass,g,500,0.1,2") == []
    assert problems("Route,Quantity,Value,U", "other,Mass,500,0.1") == ["U needs its coverage factor k"]
    assert "required with a U" in problems("Quantity,Value,U,k", "Mass,500,0.1,2")[0]
    assert "no result that fits" in problems("Route,U,k", "other,0.1,2")[0]
    assert problems("Route,Quantity,Value,u,k", "other,Mass,500,0.1,2") != []
