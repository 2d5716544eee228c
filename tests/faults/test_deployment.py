"""The compose file's services, on PostgreSQL and a Redis of their own."""

import copy
import io
import re
import shutil
import signal

import httpx
import psycopg
import pytest
import redis
import yaml

from gaugebook.lab.backups.restoring import restore_backup
from gaugebook.lab.database import Database
from gaugebook_worker.celery_app import create_celery, send_job
from tests.support.backups import backup_of
from tests.support.compose import CHECKOUT, COMPOSE_FILE, VARIABLE, Deployment
from tests.support.laboratory import stated_points
from tests.support.ledger import Ledger
from tests.support.paper import words_of
from tests.support.processes import eventually


def test_the_compose_file_has_no_default_secret_and_the_image_no_root():
    text, dockerfile = COMPOSE_FILE.read_text(), (CHECKOUT / "Dockerfile").read_text()
    services = yaml.safe_load(text)["services"]

    assert {kind for name, kind, _ in re.findall(VARIABLE, text) if "PASSWORD" in name} == {"?"}
    assert [name for name, each in services.items() if "healthcheck" not in each] == ["migrate"]
    assert [port[:10] for each in services.values() for port in each.get("ports", [])] == ["127.0.0.1:"]
    assert re.findall("^USER (.+)", dockerfile, re.M) == ["gaugebook"]
    for copied in re.findall(r"^COPY (.+) \S+$", dockerfile, re.M):
        assert all((CHECKOUT / each).exists() for each in copied.split())


def test_nothing_is_lost_whichever_service_fails(postgresql_url, processes):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not installed")
    deployment = Deployment(processes, postgresql_url, GAUGEBOOK_LEASE_SECONDS="4")
    assert deployment.is_healthy("postgresql")
    deployment.start("redis", "migrate")
    deployment.start("web", "web-2", "documents", "evaluations", "scheduler")
    ledger = Ledger(deployment.lab())

    for fault in (
        a_worker_is_killed_in_mid_evaluation,
        a_worker_is_killed_in_mid_render,
        redis_is_stopped_and_emptied,
        the_database_drops_its_connections,
        a_task_is_delivered_twice,
        a_task_always_fails,
        twenty_approvals_come_at_once,
    ):
        fault(deployment, ledger, ledger.lab)
        ledger.assert_nothing_is_lost()


def status_of(lab, job):
    return lab.admin.get(f"/jobs/{job['id']}")["status"]


def a_worker_is_killed_in_mid_evaluation(deployment, ledger, lab):
    submitted = ledger.submitted()
    job = ledger.draft(points=stated_points(4), monte_carlo={"trials": 10**7})["job"]
    eventually(lambda: status_of(lab, job) == "running")
    deployment.running["evaluations"].kill()

    # No certificate waits behind that queue.
    approved = ledger.approve(submitted)
    assert approved.json()["certificate_number"] in words_of(lab.pdf(approved.json()))
    assert f"[{approved.headers['X-Request-ID']}]" in deployment.running["web"].log.read_text()
    deployment.running["documents"].expect(rf"\[{approved.headers['X-Request-ID']}\] .* Job \d+ .* done")
    assert status_of(lab, job) == "running"

    deployment.start("evaluations")
    assert lab.finish(job)["attempts"] >= 2


def a_worker_is_killed_in_mid_render(deployment, ledger, lab):
    job = ledger.approve(ledger.submitted(points=stated_points(20))).json()["job"]
    eventually(lambda: status_of(lab, job) == "running")
    deployment.running["documents"].kill()

    deployment.start("documents")
    assert lab.finish(job)["attempts"] >= 2


def redis_is_stopped_and_emptied(deployment, ledger, lab):
    first, second = ledger.submitted(), ledger.submitted()
    assert deployment.running["documents"].stop(signal.SIGTERM) == 0
    queued = ledger.approve(first).json()["job"]
    with redis.Redis.from_url(deployment.broker_url) as broker:
        assert broker.llen("gaugebook.documents") >= 1
    deployment.running["redis"].kill()

    assert not deployment.is_healthy("redis")
    assert deployment.is_healthy("web")
    unsent = [ledger.approve(second).json()["job"], ledger.draft()["job"]]

    deployment.start("redis", "documents")
    for job in (queued, *unsent):
        lab.finish(job)


def the_database_drops_its_connections(deployment, ledger, lab):
    submitted = ledger.submitted()
    url = deployment.database_url.render_as_string(hide_password=False)
    others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
    with (
        psycopg.connect(url, autocommit=True) as connection,
        ledger.writing_meanwhile(ledger.draft, lambda: ledger.approve(submitted)),
    ):
        in_mid_write = f"SELECT pg_terminate_backend(pid) {others} AND backend_xid IS NOT NULL"
        for _ in range(5):
            eventually(lambda: connection.execute(in_mid_write).fetchall())
            connection.execute(f"SELECT pg_terminate_backend(pid) {others}")

    assert ledger.register().is_success
    assert ledger.approve(submitted).status_code in (202, 409)
    assert "The database failed" in deployment.running["web"].log.read_text()


def a_task_is_delivered_twice(deployment, ledger, lab):
    deployment.start("documents-2")
    approved = ledger.approve(ledger.submitted()).json()
    with create_celery(lab.laboratory, deployment.broker_url) as celery:
        for _ in range(3):
            send_job(celery, approved["job"]["id"], "documents")
        document, trail = lab.pdf(approved), lab.admin.get("/audit")["items"]
        send_job(celery, approved["job"]["id"], "documents")
    with redis.Redis.from_url(deployment.broker_url) as broker:
        eventually(lambda: broker.llen("gaugebook.documents") == 0)

    assert (lab.pdf(approved), lab.admin.get("/audit")["items"]) == (document, trail)
    stored = [each["subject_id"] for each in trail if each["changes"].get("pdf_sha256", {}).get("after")]
    assert stored.count(approved["certificate_id"]) == 1


def a_task_always_fails(deployment, ledger, lab):
    template = deployment.processes.folder / "templates/certificate.html"
    template.parent.mkdir()
    template.write_text("{{ 1 / 0 }}")
    job = ledger.approve(ledger.submitted()).json()["job"]

    for _ in range(2):
        failed = lab.admin.get(f"/jobs/{job['id']}?wait=60")
        assert (failed["status"], failed["attempts"]) == ("failed", 1)
        assert "certificate.html is wrong in line 1" in failed["message"]
        lab.finish(lab.technician.post("/labels", {"equipment_ids": [1], "sheet": "a4"}))
        job = lab.admin.post(f"/jobs/{job['id']}/retry")

    lab.admin.get(f"/jobs/{job['id']}?wait=60")
    shutil.rmtree(template.parent)
    lab.finish(lab.admin.post(f"/jobs/{job['id']}/retry"))


def twenty_approvals_come_at_once(deployment, ledger, lab):
    elsewhere = copy.copy(lab.user("approver", "second-approver"))
    elsewhere.client = httpx.Client(base_url=deployment.url("web-2"), timeout=90)
    waiting = [ledger.submitted() for _ in range(20)]

    with ledger.writing_meanwhile():
        statuses = ledger.approve_at_once(waiting, [lab.approver, elsewhere])
        backup = backup_of(lab.laboratory.database)

    assert sorted(statuses) == [202] * 20 + [409] * 20
    folder = deployment.processes.folder
    copied = Database(f"sqlite:///{folder}/restored.sqlite3")
    assert restore_backup(copied, folder / "none", io.BytesIO(backup)).faults == []
