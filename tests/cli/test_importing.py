import json

from click.testing import CliRunner

from gaugebook.cli.main import main


def run(folder, *arguments, sent=None):
    unset = {"GAUGEBOOK_DATABASE_URL": None}
    return CliRunner().invoke(main, ["import", *arguments, "--data", str(folder)], input=sent, env=unset)


def test_the_template_and_a_dry_run_need_no_laboratory(tmp_path):
    template = run(tmp_path, "equipment", "--template").stdout
    rows = json.loads(run(tmp_path, "equipment", "-", "--dry-run", sent=template).stdout)

    assert [row["serial_number"] for row in rows] == ["00417", "A-0082"]
    assert "There is no laboratory" in run(tmp_path, "equipment", "-", sent=template).stderr
    assert list(tmp_path.iterdir()) == []


def test_an_import_its_problems_and_its_overrides(sqlite_lab, tmp_path):
    text = "What,Last calibrated\nGauge,03/04/2024\n"
    mapped = ("equipment", "-", "--column", "What=name")
    refused = run(tmp_path, *mapped, sent=text)

    assert refused.exit_code == 1
    assert "row 2, column B (Last calibrated)" in refused.stderr
    assert sqlite_lab.admin.get("/imports")["items"] == []
    assert "1 new" in run(tmp_path, *mapped, "--date-order", "mdy", "--user", "admin", sent=text).stdout
    assert sqlite_lab.admin.get("/equipment/1")["calibrated_on"] == "2024-03-04"
