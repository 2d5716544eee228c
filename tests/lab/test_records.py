"""The audit trail, the jobs and the migrations."""

import dataclasses
import datetime

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from gaugebook.lab.audit.operations import check_integrity
from gaugebook.lab.jobs import runner
from gaugebook.lab.tables import all_tables
from tests.support.laboratory import PASSWORD


def execute(lab, statement):
    with lab.laboratory.database.transaction(writing=True) as connection:
        connection.exec_driver_sql(statement)


def faults(lab):
    return check_integrity(lab.laboratory.actor()).faults


def test_the_migrations_match_the_tables(database):
    with database.transaction(writing=False) as connection:
        assert compare_metadata(MigrationContext.configure(connection), all_tables()) == []


def test_every_change_has_its_entry_with_both_values(lab):
    gauge = lab.register(location="Shelf 1", properties={"resolution": 0.1})
    lab.approver.patch(f"/equipment/{gauge}", {"location": None, "properties": {"resolution": 1e-5}})

    changed, created = lab.admin.get(f"/audit?subject=equipment&subject_id={gauge}")["items"]

    assert (created["username"], created["action"]) == ("technician", "equipment.create")
    assert changed["username"] == "approver"
    assert changed["changes"] == {
        "location": {"before": "Shelf 1", "after": ""},
        "properties.resolution": {"before": 0.1, "after": 1e-5},
    }
    assert faults(lab) == []


def test_the_trail_holds_no_secret(lab):
    token = lab.technician.post("/account/tokens", {"name": "Bench"})["token"]

    trail = lab.admin.request("GET", "/audit").text

    assert not any(secret in trail for secret in (PASSWORD, token, "argon2"))


def test_a_change_whose_entry_cannot_be_written_does_not_happen(lab):
    technician = lab.technician
    execute(lab, "ALTER TABLE audit_entries RENAME TO elsewhere")

    with pytest.raises(Exception, match="audit_entries"):
        technician.post("/customers", {"name": "Unrecorded"})

    assert technician.get("/customers")["items"] == []


@pytest.mark.parametrize(
    ("tampering", "fault"),
    [
        ("UPDATE audit_entries SET username = 'other' WHERE id = 3", "Audit entry 3 is altered"),
        ("DELETE FROM audit_entries WHERE id = 3", "Audit entry 3 is missing"),
        ("UPDATE files SET content = substr(content, 2)", "is altered"),
        ("UPDATE certificates SET record = '{}'", "record of certificate"),
    ],
)
def test_tampering_is_found(lab, tampering, fault):
    lab.approved()
    assert faults(lab) == []

    execute(lab, tampering)

    assert fault in faults(lab)[0]


def test_a_job_delivered_twice_runs_once(lab):
    approved = lab.approved()
    document, entries = lab.pdf(approved), lab.admin.get("/audit")["items"]
    execute(lab, "UPDATE jobs SET status = 'queued', lease_ends_at = NULL")

    for job_id in runner.unattended_jobs(lab.laboratory):
        runner.run_job(lab.laboratory, job_id)

    assert lab.pdf(approved) == document
    assert lab.admin.get("/audit")["items"] == entries


def test_a_job_whose_worker_died_is_taken_over_and_finally_given_up(lab, monkeypatch):
    def die(*_):
        raise SystemExit

    draft = lab.technician.post(
        "/calibrations", {"method": "vacuum-direct-comparison", "inputs": lab.inputs()}
    )
    job_id, laboratory = draft["job"]["id"], lab.laboratory
    monkeypatch.setitem(runner._HANDLERS, "evaluation", die)

    for _ in range(runner.MOST_ATTEMPTS):
        assert runner.unattended_jobs(laboratory) == [job_id]
        with pytest.raises(SystemExit):
            runner.run_job(laboratory, job_id)
        assert runner.unattended_jobs(laboratory) == []
        later = laboratory.clock() + runner.LEASE + datetime.timedelta(seconds=1)
        laboratory = dataclasses.replace(laboratory, clock=lambda later=later: later)
    runner.run_job(laboratory, job_id)

    shown = lab.admin.get(f"/calibrations/{draft['id']}")
    assert (shown["result_state"], shown["job"]["message"]) == (
        "failed",
        "The worker stopped 3 times during this work.",
    )


def test_a_failed_rendering_is_readable_and_can_be_tried_again(lab, monkeypatch):
    approved = lab.approved()
    address = f"/certificates/{approved['certificate_id']}/pdf"
    with monkeypatch.context() as broken:
        broken.setattr("gaugebook.formats.pdf.render", lambda *_: 1 / 0)
        runner.run_job(lab.laboratory, approved["job"]["id"])

    assert "The server's log has it" in lab.admin.refused(409, "GET", address)["detail"]
    lab.finish(lab.technician.post(address))
    assert lab.admin.get(address).startswith(b"%PDF")
