"""What runs beside the web server: the embedded worker, and the sweep for jobs that nobody took."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import celery.worker.state
from celery import Celery
from kombu.exceptions import OperationalError

from gaugebook.formats.pdf import RenderingError, require_renderer
from gaugebook.lab.jobs.runner import release_leases, unattended_jobs
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.mail.operations import is_mail_waiting
from gaugebook_worker.celery_app import PERIODIC_TASK

_SWEEP_SECONDS, _PERIOD_SECONDS = 15, 600
_log = logging.getLogger(__name__)


@contextmanager
def embedded_worker(laboratory: Laboratory, app: Celery) -> Iterator[None]:
    release_leases(laboratory)
    controller: Any = app.WorkController(
        pool="solo", without_mingle=True, without_gossip=True, without_heartbeat=True
    )
    state: Any = celery.worker.state

    def work() -> None:
        try:
            require_renderer()
        except RenderingError as error:
            _log.error("%s", error)
        controller.start()

    state.should_stop = None
    thread = threading.Thread(target=work, name="worker", daemon=True)
    thread.start()
    try:
        yield
    finally:
        state.should_stop = 0
        thread.join(timeout=60)


@contextmanager
def sweeping(laboratory: Laboratory, app: Celery) -> Iterator[None]:
    """A message can be lost with a broker or a worker, so waiting jobs are sent again from time to time."""
    stop = threading.Event()

    def sweep() -> None:
        next_round = 0.0
        while not stop.is_set():
            try:
                for job_id in unattended_jobs(laboratory):
                    laboratory.wake(job_id)
                if time.monotonic() >= next_round or (laboratory.mailer and is_mail_waiting(laboratory)):
                    app.send_task(PERIODIC_TASK, retry=False, expires=_PERIOD_SECONDS)
                    next_round = time.monotonic() + _PERIOD_SECONDS
            except OperationalError as error:
                _log.warning("The broker is out of reach (%s).", error)
            except Exception:
                _log.exception("The sweep for waiting jobs failed, and will be tried again")
            stop.wait(_SWEEP_SECONDS)

    thread = threading.Thread(target=sweep, name="sweep", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join(timeout=10)
