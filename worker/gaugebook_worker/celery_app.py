"""Two tasks: one runs the job whose id it is given, and the other does the periodic work."""

import dataclasses
import logging
from functools import partial
from typing import get_args

from celery import Celery

from gaugebook.lab.errors import UnavailableError
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.jobs.schemas import Queue
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.periodic import do_periodic_work

TASK, PERIODIC_TASK = "gaugebook.run_job", "gaugebook.do_periodic_work"
QUEUES: tuple[Queue, ...] = get_args(Queue)

_BROKER = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 5, "socket_keepalive": True}
_log = logging.getLogger(__name__)


def create_celery(laboratory: Laboratory, broker_url: str | None) -> Celery:
    """Without a broker, the queues are in this process's memory."""
    app = Celery("gaugebook", broker=broker_url or "memory://localhost/")
    app.set_default()
    app.conf.update(
        task_default_queue=broker_name("documents"),
        task_ignore_result=True,
        task_acks_late=True,
        task_reject_on_worker_lost=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options=_BROKER if broker_url else {"polling_interval": 0.02},
    )
    laboratory = with_broker(laboratory, app)

    @app.task(name=TASK, shared=False)
    def run(job_id: int) -> None:
        run_job(laboratory, job_id)

    @app.task(name=PERIODIC_TASK, shared=False)
    def periodic() -> None:
        try:
            do_periodic_work(laboratory)
        except UnavailableError as error:
            _log.warning("The periodic work waits. %s", error)

    return app


def broker_name(queue: str) -> str:
    return f"gaugebook.{queue}"


def with_broker(laboratory: Laboratory, app: Celery) -> Laboratory:
    return dataclasses.replace(laboratory, wake=partial(_wake, app))


def send_job(app: Celery, job_id: int, queue: str) -> None:
    app.send_task(TASK, [job_id], queue=broker_name(queue), retry=False)


def _wake(app: Celery, job_id: int, queue: str) -> None:
    try:
        send_job(app, job_id, queue)
    # The change is committed, so no failure here may look like its own.
    except Exception as error:
        _log.warning("The broker is out of reach (%s). Job %d waits, and will be sent again.", error, job_id)
