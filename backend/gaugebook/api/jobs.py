import asyncio
import time
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing
from gaugebook.lab import lists
from gaugebook.lab.jobs import operations
from gaugebook.lab.jobs.schemas import JobQuery, JobView
from gaugebook.lab.mail import operations as mail
from gaugebook.lab.mail.schemas import MessageView

router = APIRouter(tags=["Jobs"])

Seconds = Annotated[
    float, Query(ge=0, le=60, description="Wait up to this many seconds for the job to finish.")
]


@router.get("/jobs")
def list_jobs(request: Request, actor: Caller, query: Filters[JobQuery]) -> Listing[JobView]:
    return listing(request, query, partial(operations.list_jobs, actor))


@router.get("/jobs/{job_id}")
async def get_job(actor: Caller, job_id: int, wait: Seconds = 0) -> JobView:
    deadline = time.monotonic() + wait
    while True:
        job = await run_in_threadpool(operations.get_job, actor, job_id)
        if job.is_finished or time.monotonic() >= deadline:
            return job
        await asyncio.sleep(0.05)


@router.post("/jobs/{job_id}/cancel")
def cancel_job(actor: Caller, job_id: int) -> JobView:
    return operations.cancel_job(actor, job_id)


@router.post("/jobs/{job_id}/retry", status_code=202)
def retry_job(actor: Caller, job_id: int) -> JobView:
    """Answers with a new job. The one that failed stays on record."""
    return operations.retry_job(actor, job_id)


@router.get("/jobs/{job_id}/pdf", **file_route("application/pdf"))
def get_job_pdf(actor: Caller, job_id: int) -> Response:
    return download(operations.get_job_pdf(actor, job_id))


@router.get("/messages")
def list_messages(request: Request, actor: Caller, query: Filters[lists.Query]) -> Listing[MessageView]:
    """The e-mail that was sent, or waits to be."""
    return listing(request, query, partial(mail.list_messages, actor))
