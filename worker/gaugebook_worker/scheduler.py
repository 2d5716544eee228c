"""Starts the periodic work, and sends waiting jobs again, since a message can be lost with a broker.

Several schedulers do no harm.
"""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from celery import Celery
from kombu.exceptions import OperationalError

from gaugebook.lab.errors import UnavailableError
from gaugebook.lab.jobs.leases import unattended_jobs
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.mail.operations import is_mail_waiting
from gaugebook_worker.celery_app import PERIODIC_TASK, QUEUES, broker_name, send_job

_PERIOD_SECONDS = 600
_log = logging.getLogger(__name__)


def schedule(
    laboratory: Laboratory, app: Celery, stop: threading.Event, heartbeat: Path | None = None
) -> None:
    next_period = 0.0
    while not stop.is_set():
        try:
            _send_waiting_jobs(laboratory, app)
            if time.monotonic() >= next_period or (laboratory.mailer and is_mail_waiting(laboratory)):
                app.send_task(PERIODIC_TASK, retry=False, expires=_PERIOD_SECONDS)
                next_period = time.monotonic() + _PERIOD_SECONDS
            if heartbeat:
                heartbeat.touch()
        except OperationalError as error:
            _log.warning("The broker is out of reach (%s).", error)
        except UnavailableError as error:
            _log.warning("%s", error)
        except Exception:
            _log.exception("The search for waiting jobs failed, and will be tried again")
        stop.wait(laboratory.lease.total_seconds() / 4)


@contextmanager
def embedded_scheduler(laboratory: Laboratory, app: Celery) -> Iterator[None]:
    stop = threading.Event()
    thread = threading.Thread(target=schedule, args=(laboratory, app, stop), name="scheduler", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join(timeout=10)


def _send_waiting_jobs(laboratory: Laboratory, app: Celery) -> None:
    for queue in QUEUES:
        if jobs := unattended_jobs(laboratory, queue):
            # Behind a backlog, sending all again would flood the broker. A lost one soon is the oldest.
            for job_id in jobs[:1] if _holds_messages(app, queue) else jobs:
                send_job(app, job_id, queue)


def _holds_messages(app: Celery, queue: str) -> bool:
    broker: Any = app.connection_for_write()
    with broker:
        try:
            found = broker.default_channel.queue_declare(broker_name(queue), durable=True, auto_delete=False)
            return bool(found.message_count)
        except broker.connection_errors as error:
            raise OperationalError(str(error)) from error
