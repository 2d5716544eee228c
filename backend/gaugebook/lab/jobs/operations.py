import datetime
from typing import get_args

from sqlalchemy import exists, func, or_, select, update
from sqlalchemy.orm import aliased

from gaugebook.lab.errors import ConflictError
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.jobs.schemas import KINDS, Backlog, JobQuery, JobView, Queue
from gaugebook.lab.jobs.tables import Job
from gaugebook.lab.laboratory import Actor, Laboratory
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import as_views


def list_jobs(actor: Actor, query: JobQuery) -> Page[JobView]:
    with actor.reading(Permission.ADMINISTER) as work:
        return page_of_rows(work, Job, query, as_views(JobView))


def get_job(actor: Actor, job_id: int) -> JobView:
    with actor.reading() as work:
        return JobView.model_validate(work.get(Job, job_id))


def cancel_job(actor: Actor, job_id: int) -> JobView:
    """The worker notices when it next reports its progress."""
    with actor.changing(Permission.RECORD, "job") as work:
        job = work.get(Job, job_id)
        if job.kind != "evaluation":
            raise ConflictError("Only an evaluation can be cancelled.")
        if not JobView.model_validate(job).is_finished:
            job.status, job.message, job.finished_at = (
                "cancelled",
                f"{work.user.name} cancelled it.",
                work.now,
            )
        return JobView.model_validate(job)


def retry_job(actor: Actor, job_id: int) -> JobView:
    """As a new job, so that the failure stays on record."""
    with actor.changing(Permission.ADMINISTER, "job.retry") as work:
        job = work.get(Job, job_id)
        if job.status != "failed":
            raise ConflictError("Only a job that failed can be tried again.")
        work.trail.note(Job.__tablename__, job.id)
        return enqueue(work, JobView.model_validate(job).kind, job.subject_id, **job.parameters or {})


def get_job_pdf(actor: Actor, job_id: int) -> Download:
    with actor.reading() as work:
        job = work.get(Job, job_id)
        if job.pdf is None or job.pdf_name is None:
            raise ConflictError("This job has no PDF: it has not finished, makes none, or is over a day old.")
        return Download(job.pdf_name, job.pdf, "application/pdf")


def get_backlogs(actor: Actor) -> list[Backlog]:
    later = aliased(Job)
    is_followed = exists().where(
        later.kind == Job.kind, later.subject_id == Job.subject_id, later.id > Job.id
    )
    with actor.reading() as work:
        is_recent = or_(Job.kind == "certificate", Job.created_at > work.now - datetime.timedelta(days=7))
        groups = work.session.execute(
            select(Job.kind, Job.status, func.count(), func.min(Job.created_at))
            .where(Job.status.in_(("queued", "running", "failed")))
            .where(or_(Job.status != "failed", is_recent & ~is_followed))
            .group_by(Job.kind, Job.status)
        ).all()
    backlogs = []
    for queue in get_args(Queue):
        counts, oldest = {"queued": 0, "running": 0, "failed": 0}, work.now
        for kind, status, count, created_at in groups:
            if KINDS[kind].queue == queue:
                counts[status] += count
                oldest = min(oldest, created_at) if status == "queued" else oldest
        backlogs.append(Backlog(queue=queue, longest_wait=(work.now - oldest).total_seconds(), **counts))
    return backlogs


def drop_old_previews(laboratory: Laboratory) -> None:
    with laboratory.actor().changing(Permission.ADMINISTER, "job") as work:
        old = (Job.pdf_name.is_not(None), Job.created_at < work.now - datetime.timedelta(days=1))
        work.session.execute(update(Job).where(*old).values(pdf_name=None, pdf=None))
