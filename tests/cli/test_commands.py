import json
import re
import socket
import sqlite3
import subprocess
import sys
import zipfile
from pathlib import Path

import httpx
import pytest

from gaugebook.lab.database import Database
from gaugebook.lab.orders.schemas import STATUSES
from gaugebook.methods.vacuum import examples
from tests.conftest import POSTGRESQL, scratch_postgresql
from tests.support.backups import contents_of
from tests.support.issued import assert_all_well_issued
from tests.support.laboratory import Caller
from tests.support.paper import pages_of

CHECKOUT = Path(__file__).parents[2]
SOURCE_FOLDERS = ("backend", "frontend", "migrations", "templates", "worker")


def test_evaluate_prints_what_the_api_answers(processes, sqlite_lab):
    request = {"method": "srg-method-b", "inputs": examples.srg_method_b()}

    printed = processes.run("evaluate", "-", stdin=json.dumps(request))

    assert json.loads(printed.stdout) == sqlite_lab.admin.post("/evaluations", request)


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (["evaluate", "-"], "{", "not valid JSON"),
        (["evaluate", "-"], '{"method": "srg-pressure", "inputs": {}}', "inputs.rotor: is required"),
        (["token", "admin"], None, "There is no laboratory in"),
        (["worker"], None, "Set GAUGEBOOK_BROKER_URL"),
    ],
)
def test_refusals_are_sentences(processes, arguments, stdin, message):
    refused = processes.run(*arguments, stdin=stdin)

    assert (refused.returncode, refused.stdout) == (1, "")
    assert message in refused.stderr
    assert "Traceback" not in refused.stderr


def test_a_busy_port_and_a_real_laboratory_stop_the_demo(processes, sqlite_lab):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "Try --port" in processes.run("demo", "--port", str(busy.getsockname()[1])).stderr
    assert "real laboratory" in processes.run("demo", "--port", "0").stderr


def test_check_fails_on_an_altered_trail(processes, sqlite_lab, tmp_path):
    assert "are intact" in processes.run("check").stdout
    with sqlite3.connect(tmp_path / "gaugebook.sqlite3") as connection:
        connection.execute("DROP TRIGGER guard_audit_entries_update")
        connection.execute("UPDATE audit_entries SET reason = 'x' WHERE id = 2")

    checked = processes.run("check")

    assert checked.returncode == 1
    assert "Audit entry 2 is altered" in checked.stderr
    assert "the guards of audit_entries were removed" in checked.stderr


def assert_a_backup_moves_between_engines(processes, folder):
    """From the running demo to a new folder, and by way of PostgreSQL if there is one."""
    original = contents_of(Database(f"sqlite:///{folder}/gaugebook.sqlite3"), "files", "certificates")
    written = processes.run("backup", "first.zip")
    assert "seal's private key" in written.stdout
    last = "first.zip"
    if POSTGRESQL:
        with scratch_postgresql() as url:
            processes.environment["GAUGEBOOK_DATABASE_URL"] = url
            assert "are intact" in processes.run("restore", last).stdout
            last = "second.zip"
            assert processes.run("backup", last).returncode == 0
            del processes.environment["GAUGEBOOK_DATABASE_URL"]

    restored = processes.run("restore", last, "--data", "moved")

    assert re.search(r"Head of the trail: \w+", written.stdout)[0] in restored.stdout
    moved = Database(f"sqlite:///{folder}/moved/gaugebook.sqlite3")
    assert contents_of(moved, "files", "certificates") == original


def test_the_built_wheel_runs_the_demo_from_another_folder(processes, tmp_path):
    pip = [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "wheel", *offline, "--wheel-dir", tmp_path, CHECKOUT], check=True)
    [wheel] = tmp_path.glob("*.whl")
    sources = {
        path.relative_to(CHECKOUT / folder).as_posix()
        for folder in SOURCE_FOLDERS
        for path in (CHECKOUT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert sources <= set(zipfile.ZipFile(wheel).namelist())
    subprocess.run([*pip, "install", *offline, "--target", tmp_path / "site", wheel], check=True)
    processes.environment["PYTHONPATH"] = str(tmp_path / "site")

    demo = processes.start("demo", "--port", "0", command=tmp_path / "site/bin/gaugebook")

    client = httpx.Client(base_url=demo.url)
    admin = Caller(client, processes.run("token", "admin").stdout.strip())
    certificates = admin.get("/certificates?limit=500")["items"]
    assert {each["status"] for each in certificates} == {"issued", "superseded"}
    calibration_methods = {
        each["id"] for each in admin.get("/methods?limit=500")["items"] if each["kind"] == "calibration"
    }
    assert {each["method"] for each in certificates} == calibration_methods
    newest = next(each for each in certificates if each["method"] == "vacuum-direct-comparison")
    links = {link["id"]: link for link in admin.get(f"/certificates/{newest['id']}/traceability")["links"]}
    rotor = links[links["this"]["sources"][0]]
    assert (newest["customer_name"], rotor["name"]) == ("Imaginary Coatings Ltd", "Working standard rotor")
    assert links[rotor["sources"][0]]["route"] == "national-institute"
    assert all("DEMO: fictional" in page for page in pages_of(admin.get(f"/certificates/{newest['id']}/pdf")))
    ion_gauge = next(each for each in certificates if each["method"] == "ion-gauge-sensitivity")
    [run] = admin.get(f"/certificates/{ion_gauge['id']}/record")["runs"]
    inherited = [
        part
        for row in run["evaluation"]["results"]["mean_sensitivity"]["budget"]
        for part in row["inherited"]
    ]
    assert "FIM-V-118" in [part["origin"] for part in inherited]
    assert "Notice of unsuitability" in [each["document"] for each in certificates]
    assert_all_well_issued(admin)
    assert {each["status"] for each in admin.get("/orders")["items"]} == STATUSES.keys()
    [case] = admin.get("/cases?status=open")["items"]
    assert admin.get(f"/cases/{case['id']}")["analysis"]["flip_count"] == 1
    assert len(admin.get(f"/equipment/{case['equipment_id']}/impact")["items"]) == 4
    for listed in ("/charts?status=signal", "/comparisons", "/calibrations?status=submitted"):
        assert admin.get(listed)["items"]
    assert client.get("/static/js/worksheet.js").is_success
    assert_a_backup_moves_between_engines(processes, tmp_path)

    password = demo.expect(r"Password: (\S+)")
    assert demo.stop() == 0
    assert processes.start("demo", "--port", "0").expect(r"Password: (\S+)") == password
