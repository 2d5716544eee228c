"""What a load balancer and Prometheus ask."""

from collections.abc import Iterator

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, REGISTRY, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from gaugebook.api.caller import Caller
from gaugebook.api.problems import problem
from gaugebook.api.shapes import file_route
from gaugebook.lab.errors import UnavailableError
from gaugebook.lab.jobs.operations import get_backlogs
from gaugebook.lab.jobs.schemas import Backlog
from gaugebook.lab.upgrading import is_current

router = APIRouter(tags=["Monitoring"])
probes = APIRouter()
"""They need no token."""


@probes.get("/health")
@probes.get("/api/v1/health")
async def health() -> dict[str, str]:
    return {"status": "ok"}


@probes.get("/ready", response_model=None)
def ready(request: Request) -> Response | dict[str, str]:
    """The broker has no part in it: without one, jobs wait and all else works."""
    try:
        if is_current(request.app.state.laboratory.database):
            return {"status": "ok"}
    except UnavailableError as error:
        return problem(503, str(error))
    return problem(503, "Another version of Gaugebook has migrated the database.")


@router.get("/metrics", **file_route("text/plain"))
def get_metrics(actor: Caller) -> Response:
    """In Prometheus's text format. Requests are those of this process, and jobs those of the laboratory."""
    text = generate_latest(REGISTRY) + generate_latest(_Jobs(get_backlogs(actor)))
    return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)


class _Jobs(Collector):
    def __init__(self, backlogs: list[Backlog]) -> None:
        self._backlogs = backlogs

    def collect(self) -> Iterator[GaugeMetricFamily]:
        jobs = GaugeMetricFamily("gaugebook_jobs", "Jobs that are not done", labels=["queue", "status"])
        waits = GaugeMetricFamily(
            "gaugebook_longest_job_wait_seconds", "The age of the oldest queued job", labels=["queue"]
        )
        for backlog in self._backlogs:
            waits.add_metric([backlog.queue], backlog.longest_wait)
            for status in ("queued", "running", "failed"):
                jobs.add_metric([backlog.queue, status], getattr(backlog, status))
        yield from (jobs, waits)
