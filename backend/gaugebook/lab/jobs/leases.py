"""A worker holds a job for as long as it shows signs of life. Then another may take it over."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import ColumnElement, and_, or_, select, update

from gaugebook.lab.errors import UnavailableError
from gaugebook.lab.jobs.schemas import KINDS, Queue
from gaugebook.lab.jobs.tables import Job
from gaugebook.lab.laboratory import Actor, Laboratory, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import assign

MOST_ATTEMPTS = 5
STUCK_SECONDS = 900
"""With no progress for this long, a living worker's job counts as abandoned too."""
_SECONDS_BETWEEN_REPORTS = 0.3


class LostLeaseError(Exception):
    """The job was cancelled, or another worker has it now."""


@dataclass
class Lease:
    actor: Actor
    job: Job
    """As it was when taken."""
    _step: str = ""
    _reported_at: float = field(default_factory=time.monotonic)

    def progress(self, done: float, step: str) -> None:
        if step != self._step or time.monotonic() > self._reported_at + _SECONDS_BETWEEN_REPORTS:
            self._step, self._reported_at = step, time.monotonic()
            self._note(progress=done, message=step)

    def end(self, **values: Any) -> None:
        self._note(**values, lease_ends_at=None, finished_at=self.actor.laboratory.clock())

    def give_back(self) -> None:
        """The job is not at fault, so this attempt does not count."""
        waiting = {
            "status": "queued",
            "progress": 0.0,
            "message": "Waiting for the database or for disk space",
        }
        self._note(**waiting, lease_ends_at=None, attempts=self.job.attempts - 1)

    @contextmanager
    def kept(self) -> Iterator[None]:
        ended = threading.Event()

        def renew() -> None:
            while not ended.wait(self.actor.laboratory.lease.total_seconds() / 4):
                if time.monotonic() < self._reported_at + STUCK_SECONDS:
                    with suppress(UnavailableError, LostLeaseError):
                        self._note()

        renewing = threading.Thread(target=renew, name="lease", daemon=True)
        # One shared connection cannot serve two threads, and no one else sees its jobs.
        if self.actor.laboratory.connection is None:
            renewing.start()
        try:
            yield
        finally:
            ended.set()

    def _note(self, **values: Any) -> None:
        with self.actor.changing(Permission.ADMINISTER, "job") as work:
            job = work.get(Job, self.job.id)
            if job.status != "running" or job.started_at != self.job.started_at:
                raise LostLeaseError
            assign(job, {"lease_ends_at": work.now + self.actor.laboratory.lease, **values})


def take_lease(laboratory: Laboratory, job_id: int) -> Lease | None:
    actor = laboratory.actor()
    with actor.changing(Permission.ADMINISTER, "job") as work:
        job = work.session.scalar(select(Job).where(Job.id == job_id, _is_unattended(work)))
        if job is None:
            return None
        if job.attempts >= MOST_ATTEMPTS:
            job.status, job.message = "failed", f"The worker stopped {MOST_ATTEMPTS} times during this work."
            job.finished_at = work.now
            return None
        job.status, job.message, job.attempts = "running", "Starting", job.attempts + 1
        job.started_at, job.lease_ends_at = work.now, work.now + laboratory.lease
        work.session.refresh(job, ["parameters"])
        return Lease(actor, job)


def release_leases(laboratory: Laboratory) -> None:
    """For the start of the only worker there is: whatever was running died with the last one."""
    with laboratory.actor().changing(Permission.ADMINISTER, "job") as work:
        work.session.execute(update(Job).where(Job.status == "running").values(lease_ends_at=None))


def unattended_jobs(laboratory: Laboratory, queue: Queue | None = None) -> list[int]:
    """Jobs that wait, or whose worker has gone silent. The oldest come first."""
    kinds = [name for name, kind in KINDS.items() if queue in (None, kind.queue)]
    with laboratory.actor().reading() as work:
        waiting = select(Job.id).where(_is_unattended(work), Job.kind.in_(kinds))
        return list(work.session.scalars(waiting.order_by(Job.id)))


def _is_unattended(work: Work) -> ColumnElement[bool]:
    is_free = or_(Job.lease_ends_at.is_(None), Job.lease_ends_at <= work.now)
    return and_(Job.status.in_(("queued", "running")), is_free)
