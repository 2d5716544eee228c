import dataclasses
import datetime
import errno
import re
import threading

import pytest
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import event

from gaugebook.lab.jobs import leases, runner
from tests.support.laboratory import sign_in


def waiting_evaluation(lab):
    return lab.technician.post(
        "/calibrations", {"method": "vacuum-direct-comparison", "inputs": lab.inputs()}
    )


def after_the_lease(laboratory):
    later = laboratory.clock() + laboratory.lease + datetime.timedelta(seconds=1)
    return dataclasses.replace(laboratory, clock=lambda: later)


def metrics(lab):
    families = text_string_to_metric_families(lab.technician.get("/metrics").decode())
    return {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}


def test_a_job_that_runs_again_changes_nothing(lab, database):
    approved = lab.approved()
    document, entries = lab.pdf(approved), lab.admin.get("/audit")["items"]
    with database.transaction(writing=True) as connection:
        connection.exec_driver_sql("UPDATE jobs SET status = 'queued', lease_ends_at = NULL")

    for job_id in leases.unattended_jobs(lab.laboratory):
        runner.run_job(lab.laboratory, job_id)

    assert lab.pdf(approved) == document
    assert lab.admin.get("/audit")["items"] == entries


def test_a_job_whose_worker_died_is_taken_over_and_finally_given_up(lab, monkeypatch):
    def die(*_):
        raise SystemExit

    draft = waiting_evaluation(lab)
    job_id, laboratory = draft["job"]["id"], lab.laboratory
    monkeypatch.setitem(runner._HANDLERS, "evaluation", die)

    for _ in range(leases.MOST_ATTEMPTS):
        assert leases.unattended_jobs(laboratory) == [job_id]
        with pytest.raises(SystemExit):
            runner.run_job(laboratory, job_id)
        assert leases.unattended_jobs(laboratory) == []
        laboratory = after_the_lease(laboratory)
    runner.run_job(laboratory, job_id)

    shown = lab.admin.get(f"/calibrations/{draft['id']}")
    assert shown["result_state"] == "failed"
    assert shown["job"]["message"] == "The worker stopped 5 times during this work."


def test_a_living_worker_renews_its_lease_and_an_overtaken_one_gives_way(lab):
    job_id = waiting_evaluation(lab)["job"]["id"]
    quick = dataclasses.replace(lab.laboratory, lease=datetime.timedelta(seconds=0.2))
    first, renewed = leases.take_lease(quick, job_id), threading.Event()

    def on_statement(connection, cursor, statement, *_):
        if re.match("UPDATE jobs SET lease_ends_at", statement):
            renewed.set()

    event.listen(quick.database.engine, "after_cursor_execute", on_statement)
    with first.kept():
        assert renewed.wait(60)
    second = leases.take_lease(after_the_lease(lab.laboratory), job_id)

    with pytest.raises(leases.LostLeaseError):
        first.end(status="failed")
    second.end(status="done")
    assert lab.admin.get(f"/jobs/{job_id}")["status"] == "done"


def test_a_full_disk_costs_a_job_no_attempt(lab, monkeypatch):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    draft = waiting_evaluation(lab)
    with monkeypatch.context() as full:
        full.setitem(runner._HANDLERS, "evaluation", no_room)
        for _ in range(leases.MOST_ATTEMPTS + 1):
            runner.run_job(lab.laboratory, draft["job"]["id"])

    assert lab.finish(draft["job"])["attempts"] == 1


def test_a_failed_rendering_shows_everywhere_and_can_be_tried_again(lab, monkeypatch, caplog):
    approved = lab.approved()
    job_id, address = approved["job"]["id"], f"/certificates/{approved['certificate_id']}/pdf"
    assert metrics(lab)["gaugebook_jobs", "documents", "queued"] == 1
    assert "Only a job that failed" in lab.admin.refused(409, "POST", f"/jobs/{job_id}/retry")["detail"]
    with monkeypatch.context() as broken:
        broken.setattr("gaugebook.formats.pdf.render", lambda *_: 1 / 0)
        runner.run_job(lab.laboratory, job_id)
        runner.run_job(lab.laboratory, lab.technician.post(address)["id"])

    assert "The server's log has it" in lab.admin.refused(409, "GET", address)["detail"]
    assert f"Job {job_id} failed" in caplog.text
    assert metrics(lab)["gaugebook_jobs", "documents", "failed"] == 1
    sign_in(lab, "admin")
    assert f'data-post="/jobs/{job_id}/retry"' in lab.client.get("/jobs?status=failed").text

    lab.finish(lab.admin.post(f"/jobs/{job_id}/retry"))

    assert lab.admin.get(address).startswith(b"%PDF")
    assert metrics(lab)["gaugebook_jobs", "documents", "failed"] == 0
    assert len(lab.admin.get("/jobs?status=failed")["items"]) == 2


def test_a_request_has_an_id_and_its_log_line_holds_no_token(sqlite_lab, caplog):
    lab, counted = sqlite_lab, ("gaugebook_request_duration_seconds_count", "GET", "/verify/{token}", "404")
    before = metrics(lab).get(counted, 0)
    caplog.set_level("INFO", "gaugebook")
    body = {"method": "vacuum-direct-comparison", "inputs": lab.inputs()}

    traced = lab.technician.with_headers({"X-Request-ID": "bench-7"}).request("POST", "/calibrations", body)
    odd = lab.client.get("/verify/a-secret", headers={"X-Request-ID": "two words"})
    lab.client.get("/pasword/a-secret")

    assert traced.headers["X-Request-ID"] == traced.json()["job"]["request_id"] == "bench-7"
    assert re.fullmatch("[0-9a-f]{16}", odd.headers["X-Request-ID"])
    assert "POST /api/v1/calibrations 201" in caplog.text
    assert "a-secret" not in caplog.text
    assert metrics(lab)[counted] == before + 1
