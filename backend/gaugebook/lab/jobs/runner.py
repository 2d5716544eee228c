"""Running jobs. Any of this may happen twice, or stop halfway, with no harm done."""

import datetime
import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import or_, select, update

from gaugebook.formats.pdf import RenderingError
from gaugebook.lab.calibrations.evaluating import evaluate_draft
from gaugebook.lab.certificates.rendering import render_certificate, render_preview, render_traceability
from gaugebook.lab.comparisons.operations import render_comparison
from gaugebook.lab.equipment.labels import render_labels
from gaugebook.lab.errors import RefusalError
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.impact.analysing import run_analysis
from gaugebook.lab.impact.documents import render_case_document
from gaugebook.lab.imports.operations import run_import
from gaugebook.lab.jobs.tables import Job
from gaugebook.lab.laboratory import Actor, Laboratory
from gaugebook.lab.orders.handling import render_delivery_note
from gaugebook.lab.permissions import Permission
from gaugebook.lab.traceability.exploring import render_exploration
from gaugebook.lab.views import assign
from gaugebook.methods.problems import InvalidInputError

LEASE = datetime.timedelta(minutes=5)
MOST_ATTEMPTS = 3
_SECONDS_BETWEEN_REPORTS = 0.3

# Each takes an actor, the subject's id, a Progress, and the job's parameters by name.
_HANDLERS: dict[str, Callable[..., Download | None]] = {
    "evaluation": evaluate_draft,
    "certificate": render_certificate,
    "preview": render_preview,
    "traceability": render_traceability,
    "labels": render_labels,
    "analysis": run_analysis,
    "case-document": render_case_document,
    "comparison-report": render_comparison,
    "exploration": render_exploration,
    "delivery-note": render_delivery_note,
    "import": run_import,
}

_log = logging.getLogger(__name__)


class _CancelledError(Exception):
    pass


@dataclass
class _Running:
    actor: Actor
    job_id: int
    step: str = ""
    reported_at: float = 0.0

    def note(self, **values: Any) -> bool:
        """False if the job has been cancelled."""
        with self.actor.changing(Permission.ADMINISTER, "job") as work:
            job = work.get(Job, self.job_id)
            if job.status != "cancelled":
                assign(job, {"lease_ends_at": work.now + LEASE, **values})
            return job.status != "cancelled"

    def progress(self, done: float, step: str) -> None:
        if step != self.step or time.monotonic() > self.reported_at + _SECONDS_BETWEEN_REPORTS:
            self.step, self.reported_at = step, time.monotonic()
            if not self.note(progress=done, message=step):
                raise _CancelledError


def run_job(laboratory: Laboratory, job_id: int) -> None:
    actor = laboratory.actor()
    if (job := _claim(actor, job_id)) is None:
        return
    running = _Running(actor, job_id)
    try:
        output = _HANDLERS[job.kind](actor, job.subject_id, running.progress, **job.parameters or {})
    except _CancelledError:
        return
    except (RefusalError, InvalidInputError, RenderingError) as error:
        running.note(status="failed", message=str(error))
    except Exception:
        _log.exception("Job %d failed", job_id)
        message = f"An internal error stopped this work. The server's log has it as job {job_id}."
        running.note(status="failed", message=message)
    else:
        document = {"pdf_name": output.name, "pdf": output.content} if output else {}
        running.note(status="done", progress=1.0, message="Done", **document)


def _claim(actor: Actor, job_id: int) -> Job | None:
    with actor.changing(Permission.ADMINISTER, "job") as work:
        job = work.find(Job, job_id)
        if (
            job is None
            or job.status not in ("queued", "running")
            or (job.lease_ends_at and job.lease_ends_at > work.now)
        ):
            return None
        if job.attempts >= MOST_ATTEMPTS:
            job.status, job.message = "failed", f"The worker stopped {MOST_ATTEMPTS} times during this work."
            return None
        job.status, job.message = "running", "Starting"
        job.attempts, job.lease_ends_at = job.attempts + 1, work.now + LEASE
        work.session.refresh(job, ["parameters"])
        return job


def release_leases(laboratory: Laboratory) -> None:
    """For the start of the only worker there is: whatever was running died with the last one."""
    with laboratory.actor().changing(Permission.ADMINISTER, "job") as work:
        work.session.execute(update(Job).where(Job.status == "running").values(lease_ends_at=None))


def unattended_jobs(laboratory: Laboratory) -> list[int]:
    """Jobs that wait, or whose worker has gone silent."""
    with laboratory.actor().reading() as work:
        free = or_(Job.lease_ends_at.is_(None), Job.lease_ends_at <= work.now)
        waiting = select(Job.id).where(Job.status.in_(("queued", "running")), free).order_by(Job.id)
        return list(work.session.scalars(waiting))


def drop_old_previews(laboratory: Laboratory) -> None:
    with laboratory.actor().changing(Permission.ADMINISTER, "job") as work:
        old = (Job.pdf_name.is_not(None), Job.created_at < work.now - datetime.timedelta(days=1))
        work.session.execute(update(Job).where(*old).values(pdf_name=None, pdf=None))
