"""What another system relies on."""

import csv
import datetime
import io
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl
import pytest
from sqlalchemy import select

from gaugebook.lab.accounts.tables import ApiToken
from gaugebook.lab.customers.operations import create_customer
from gaugebook.lab.customers.schemas import CustomerData
from tests.support.laboratory import Caller, day
from tests.support.paper import words_of

FORMULA = '=HYPERLINK("x")'


def rows_of(content, file_format):
    if file_format == "csv":
        return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    cells = list(openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows())
    assert not any(cell.data_type == "f" for row in cells for cell in row)
    return [{head.value: cell.value for head, cell in zip(cells[0], row, strict=True)} for row in cells[1:]]


def test_a_retry_with_the_same_key_gets_the_first_answer_and_makes_nothing(lab):
    retrying = lab.technician.with_headers({"Idempotency-Key": "run-1"})
    assert retrying.faults("POST", "/customers", {}).keys() == {"name"}
    first, second = (retrying.request("POST", "/customers", {"name": "Once"}) for _ in range(2))
    assert (second.status_code, second.json()) == (201, first.json())
    assert second.headers["Idempotent-Replayed"] == "true"
    retrying.refused(422, "POST", "/customers", {"name": "Another"})
    assert len(lab.admin.get("/customers")["items"]) == 1
    assert lab.admin.with_headers({"Idempotency-Key": "run-1"}).post("/customers", {"name": "Own"})["id"] == 2


def test_retries_at_the_same_moment_make_one_record(lab):
    retrying = lab.technician.with_headers({"Idempotency-Key": "run-1"})
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: retrying.request("POST", "/customers", {"name": "Once"}), range(6)))
    assert 201 in {each.status_code for each in answers} <= {201, 409}
    assert len(lab.admin.get("/customers")["items"]) == 1


def test_a_change_from_an_old_etag_is_refused(lab):
    etag = lab.technician.request("POST", "/customers", {"name": "First"}).headers["ETag"]
    editor = lab.technician.with_headers({"If-Match": etag})
    newer = editor.request("PATCH", "/customers/1", {"name": "Second"}).headers["ETag"]
    editor.refused(412, "PATCH", "/customers/1", {"name": "Third"})
    read = lab.admin.request("GET", "/customers/1")
    assert (read.json()["name"], read.headers["ETag"]) == ("Second", newer)


def test_a_call_that_starts_a_job_gives_its_address(sqlite_lab):
    lab = sqlite_lab
    answer = lab.technician.request("POST", "/labels", {"equipment_ids": [lab.register()]})
    assert answer.status_code == 202
    assert (
        lab.client.get(answer.headers["Location"], headers=lab.technician.headers).json()["kind"] == "labels"
    )


def test_a_token_can_be_read_only_expire_and_be_revoked_and_is_stored_hashed(lab):
    made = lab.technician.post("/account/tokens", {"name": "ERP", "access": "read", "expires_on": day()})
    reader = Caller(lab.client, made["token"])
    assert reader.get("/customers")["items"] == []
    reader.refused(403, "POST", "/customers", {"name": "No"})
    reader.refused(403, "POST", "/account/tokens", {"name": "Stronger"})
    with lab.laboratory.database.engine.begin() as connection:
        assert made["token"] not in str(connection.execute(select(ApiToken.__table__)).all())
        connection.execute(
            ApiToken.__table__.update()
            .filter_by(id=made["id"])
            .values(expires_on=datetime.date.fromisoformat(day(-1)))
        )
    reader.refused(401, "GET", "/customers")

    made = lab.technician.post("/account/tokens", {"name": "Bench"})
    lab.technician.post(f"/account/tokens/{made['id']}/revoke")
    Caller(lab.client, made["token"]).refused(401, "GET", "/customers")


@pytest.mark.parametrize("sort", ["name", "-name", "serial_number", "id"])
def test_paging_gives_every_row_once_in_order(lab, sort):
    names = ["b", "A", "b", "c", "a", "B", "b"]
    ids = [lab.register(name=name, serial_number=name * (index % 2)) for index, name in enumerate(names)]
    found, address = [], f"/api/v1/equipment?limit=2&sort={sort}"
    while address:
        page = lab.client.get(address, headers=lab.technician.headers).json()
        found, address = found + page["items"], page["next"]
    assert sorted(each["id"] for each in found) == ids
    keys = [str(each[sort.lstrip("-")]).lower() for each in found]
    assert keys == sorted(keys, reverse=sort.startswith("-"))


def test_the_feed_misses_and_repeats_nothing_while_others_write(lab):
    reader, actor, seen, after = lab.user("viewer"), lab.laboratory.actor(), [], 0
    with ThreadPoolExecutor(4) as pool:
        writes = [pool.submit(create_customer, actor, CustomerData(name=f"No. {n}")) for n in range(60)]
        while True:
            is_over = all(each.done() for each in writes)
            events = reader.get(f"/events?subject=customers&limit=7&after={after}")["items"]
            if is_over and not events:
                break
            seen += events
            after = events[-1]["id"] if events else after
    assert [each["subject_id"] for each in seen] == sorted(each.result().id for each in writes)
    assert {(each["action"], *each["fields"]) for each in seen} >= {("customer.create", "name")}


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_lists_results_and_budgets_export(sqlite_lab, file_format):
    lab = sqlite_lab
    lab.technician.post("/customers", {"name": FORMULA})
    gauge = lab.register(name=FORMULA, serial_number="007", customer_id=1)
    draft = lab.draft(lab.inputs(gauge))
    as_text = FORMULA if file_format == "xlsx" else f"'{FORMULA}"

    def exported(path):
        return rows_of(lab.admin.get(f"{path}{'&' if '?' in path else '?'}format={file_format}"), file_format)

    described = lab.client.get("/api/v1/openapi.json").json()["paths"]
    for path, operations in described.items():
        if "{" not in path and "Listing_" in str(operations.get("get")):
            assert len(exported(f"{path}?limit=1")) >= len(lab.admin.get(path)["items"]), path
    assert [each["Name"] for each in exported("/equipment?q=007")] == [as_text]
    assert ("name", as_text) in {
        (each["changes.field"], each["changes.after"]) for each in exported("/audit")
    }

    address = f"/calibrations/{draft['id']}/export"
    errors = [each for each in exported(address) if each["Result"] == "Relative error"]
    assert [(float(each["Value"]), each["Unit"]) for each in errors] == [(pytest.approx(0.1), "%")] * 2
    assert [float(each["U(e) / %"]) for each in exported(f"{address}?table=points")] == [
        float(each["U"]) for each in errors
    ]
    parts = [
        float(each["Contribution"])
        for each in exported(f"{address}?table=budgets")
        if (each["Result"], str(each["No."])) == ("Relative error", "1")
    ]
    assert sum(each**2 for each in parts) == pytest.approx(float(errors[0]["u"]) ** 2)
    assert "points" in lab.admin.faults("GET", f"{address}?table=other")["table"]

    tried = lab.admin.post(
        f"/evaluations/export?format={file_format}",
        {"method": "formula", "inputs": {"model": "y = 2*x", "quantities": {"x": {"value": 3, "u": 0.5}}}},
    )
    assert [(float(each["Value"]), float(each["u"])) for each in rows_of(tried, file_format)] == [(6, 1)]


def test_the_script_in_the_docs_takes_readings_to_a_pdf_and_can_run_twice(served, tmp_path):
    lab = served
    (tmp_path / "readings.csv").write_text(
        "p_cal,U_cal,p_ind,U_ind\n10,0.004,10.01,0.003\n20,0.008,20.06,0.006\n"
    )
    script = Path(__file__).parents[2] / "docs" / "bench.py"
    command = [
        sys.executable,
        script,
        lab.server.url,
        str(lab.register()),
        str(lab.standard()),
        "readings.csv",
        "out.pdf",
    ]
    environment = os.environ | {"BENCH_TOKEN": lab.technician.headers["Authorization"].split()[1]}

    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True) as bench:
        try:
            assert bench.stdout.readline().startswith("Waiting for an approver")
            lab.approve(lab.technician.get("/calibrations/1"))
            assert bench.wait(90) == 0
        finally:
            bench.kill()
    assert "20.060" in words_of((tmp_path / "out.pdf").read_bytes())
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True, timeout=90)
    assert len(lab.technician.get("/calibrations")["items"]) == 1
