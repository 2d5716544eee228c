from fastapi import APIRouter, Response

from gaugebook.lab.jobs.operations import get_backlogs, get_job, list_jobs
from gaugebook.lab.jobs.schemas import KINDS, JobQuery
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()

_STATUSES = {
    "queued": ("Waiting", "open"),
    "running": ("Running", "wait"),
    "done": ("Done", "good"),
    "failed": ("Failed", "bad"),
    "cancelled": ("Cancelled", "open"),
}


@router.get("/jobs")
def jobs(visitor: Visitor, query: Filters[JobQuery]) -> Response:
    return visitor.page(
        "administration/jobs.html",
        page=list_jobs(visitor.actor, query),
        query=query,
        backlogs=get_backlogs(visitor.actor),
        kinds=KINDS,
        statuses=_STATUSES,
        titles=lambda described: {name: each[0] for name, each in described.items()},
    )


@router.get("/jobs/{job_id}")
def detail(visitor: Visitor, job_id: int) -> Response:
    job = get_job(visitor.actor, job_id)
    return visitor.page("job.html", job=job, kind=KINDS[job.kind])
