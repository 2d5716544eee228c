"""Scratch databases, and real processes on them."""

import os
import socket
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import psycopg
from sqlalchemy import func, make_url, select

from gaugebook.lab.accounts.clients import Client
from gaugebook.lab.accounts.signing_in import sign_in
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import Database
from gaugebook.lab.jobs.tables import Job
from gaugebook.lab.laboratory import Laboratory
from tests.support.laboratory import PASSWORD, Lab
from tests.support.processes import Processes, Started

POSTGRESQL = os.environ.get("GAUGEBOOK_TEST_POSTGRESQL")
NAMES = {"sqlite": "SQLite", "postgresql": "PostgreSQL"}


def is_available(engine: str, part: str) -> bool:
    if engine == "postgresql" and not POSTGRESQL:
        print(f"{part}, PostgreSQL: NOT MEASURED, since GAUGEBOOK_TEST_POSTGRESQL names no server")
    return engine == "sqlite" or bool(POSTGRESQL)


@contextmanager
def database_url(engine: str, kept_as: str = "") -> Iterator[str]:
    """A database with a name outlives the run, if GAUGEBOOK_BENCH_KEEP names a folder for SQLite's."""
    kept_in = kept_as and os.environ.get("GAUGEBOOK_BENCH_KEEP")
    name = f"gaugebook_bench_{kept_as if kept_in else uuid.uuid4().hex}"
    if engine == "sqlite":
        with tempfile.TemporaryDirectory() as scratch:
            Path(kept_in or scratch).mkdir(parents=True, exist_ok=True)
            yield f"sqlite:///{kept_in or scratch}/{name}.sqlite3"
        return
    with psycopg.connect(POSTGRESQL, autocommit=True) as server:
        if not server.execute("SELECT 1 FROM pg_database WHERE datname = %s", [name]).fetchone():
            server.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(POSTGRESQL).set(database=name).render_as_string(hide_password=False)
        finally:
            if not kept_in:
                server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def session_of(laboratory: Laboratory, username: str) -> str:
    return sign_in(laboratory, username, PASSWORD, Client()).session_token


@dataclass
class Deployment:
    processes: Processes
    web: Started
    lab: Lab

    def start_workers(self, count: int, *queues: str) -> list[Started]:
        options = ["--concurrency=1", *(f"--queue={each}" for each in queues)]
        workers = [self.processes.start("worker", *options) for _ in range(count)]
        for worker in workers:
            worker.expect("is ready")
        return workers

    def certificates_rendered(self) -> int:
        with self.lab.laboratory.database.transaction(writing=False) as connection:
            return connection.scalar(select(func.count(Certificate.pdf_sha256)))

    def wait_for_jobs(self, seconds: float = 900) -> None:
        unfinished, deadline = (
            select(Job.id).where(Job.status.in_(("queued", "running"))),
            time.time() + seconds,
        )
        while True:
            with self.lab.laboratory.database.transaction(writing=False) as connection:
                if (job_id := connection.scalar(unfinished.limit(1))) is None:
                    return
            assert time.time() < deadline, f"job {job_id} hangs"
            time.sleep(0.2)

    def submitted(self, count: int, standard: int) -> list[dict]:
        """Each of a new gauge, at 2 to 5 points."""
        lab, method = self.lab, "vacuum-direct-comparison"
        inputs = (lab.inputs(reference=standard, points=2 + number % 4) for number in range(count))
        drafts = [lab.technician.post("/calibrations", {"method": method, "inputs": each}) for each in inputs]
        self.wait_for_jobs()
        return [lab.technician.post(f"/calibrations/{each['id']}/submit") for each in drafts]

    def approve(self, submitted: list[dict]) -> None:
        reviewed = [
            {"id": each["id"], "acknowledged": [check["id"] for check in each["checks"]]}
            for each in submitted
        ]
        self.lab.approver.post("/calibrations/approve", {"password": PASSWORD, "calibrations": reviewed})


@contextmanager
def deployed(engine: str, *, broker: bool) -> Iterator[Deployment]:
    """One web process. With a broker, which is a Redis of its own, the caller starts the workers."""
    with ExitStack() as stack:
        url = stack.enter_context(database_url(engine))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        services = stack.enter_context(Processes(Path(tempfile.mkdtemp(dir=folder))))
        processes = stack.enter_context(Processes(folder))
        processes.environment["GAUGEBOOK_DATABASE_URL"] = url
        if broker:
            with socket.create_server(("127.0.0.1", 0)) as free:
                port = free.getsockname()[1]
            redis = services.start(
                *f"--bind 127.0.0.1 --port {port} --save".split(), "", command="redis-server"
            )
            redis.expect("Ready to accept")
            processes.environment["GAUGEBOOK_BROKER_URL"] = f"redis://127.0.0.1:{port}/0"
        web = processes.start("serve", "--port", "0")
        client = stack.enter_context(httpx.Client(base_url=web.url, timeout=300))
        database = Database(url)
        stack.callback(database.engine.dispose)
        yield Deployment(processes, web, Lab(Laboratory(database), client, has_worker=True))


def megabytes(started: Started, figure: str = "VmRSS") -> float:
    """Resident now, or at its peak with VmHWM.

    A worker's child does the work. Of its parent, only what the two do not share is added.
    """

    def read(process: object, file: str, *names: str) -> float:
        lines = Path(f"/proc/{process}/{file}").read_text().splitlines()
        return sum(int(line.split()[1]) for line in lines if line.split(":")[0] in names) * 1024e-6

    parent = started.process.pid
    children = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
    if not children:
        return read(parent, "status", figure)
    own = read(parent, "smaps_rollup", "Private_Clean", "Private_Dirty")
    return own + sum(read(each, "status", figure) for each in children)
