"""Asking for a job, in the transaction of the change that needs it."""

from typing import Any

from sqlalchemy import select

from gaugebook.lab.jobs.schemas import KINDS, JobKind, JobView
from gaugebook.lab.jobs.tables import Job
from gaugebook.lab.laboratory import Work
from gaugebook.lab.request_ids import REQUEST_ID


def latest_job(work: Work, kind: JobKind, subject_id: int) -> JobView | None:
    statement = (
        select(Job).where(Job.kind == kind, Job.subject_id == subject_id).order_by(Job.id.desc()).limit(1)
    )
    job = work.session.scalar(statement)
    return JobView.model_validate(job) if job else None


def enqueue(work: Work, kind: JobKind, subject_id: int, **parameters: Any) -> JobView:
    # A job reads its subject when it starts, so one that still waits serves for this request too.
    job = latest_job(work, kind, subject_id)
    if job and job.status == "running" and kind == "evaluation":
        overtaken = work.get(Job, job.id)
        overtaken.status, overtaken.message = "cancelled", "A later change has taken its place."
        overtaken.finished_at = work.now
    if job is None or job.status != "queued" or parameters:
        row = Job(
            kind=kind,
            subject_id=subject_id,
            parameters=parameters or None,
            status="queued",
            progress=0.0,
            message="Waiting for a worker",
            attempts=0,
            request_id=REQUEST_ID.get(),
            created_at=work.now,
            created_by=work.user.id,
        )
        job = JobView.model_validate(work.add(row))
    work.queued_jobs.append((job.id, KINDS[kind].queue))
    return job
