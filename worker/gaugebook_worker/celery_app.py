"""Two tasks: one runs the job whose id it is given, and the other does the periodic work."""

import logging

from celery import Celery
from kombu.exceptions import OperationalError

from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.periodic import do_periodic_work

TASK, PERIODIC_TASK = "gaugebook.run_job", "gaugebook.do_periodic_work"

_log = logging.getLogger(__name__)


def create_celery(laboratory: Laboratory, broker_url: str | None) -> Celery:
    """Without a broker, the queue is in this process's memory."""
    app = Celery("gaugebook", broker=broker_url or "memory://localhost/")
    app.set_default()
    app.conf.update(
        task_default_queue="gaugebook",
        task_ignore_result=True,
        task_acks_late=True,
        task_reject_on_worker_lost=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"max_retries": 0} if broker_url else {"polling_interval": 0.02},
    )

    @app.task(name=TASK, shared=False)
    def run(job_id: int) -> None:
        run_job(laboratory, job_id)

    @app.task(name=PERIODIC_TASK, shared=False)
    def periodic() -> None:
        do_periodic_work(laboratory)

    return app


def wake(app: Celery, job_id: int) -> None:
    try:
        app.send_task(TASK, [job_id], retry=False)
    except OperationalError as error:
        _log.warning("The broker is out of reach (%s). Job %d waits, and will be sent again.", error, job_id)
