"""Workers, as processes of their own or as threads of the web server."""

import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import celery.worker.state
from celery import Celery, bootsteps, signals

from gaugebook.formats.pdf import RenderingError, require_renderer
from gaugebook.lab.errors import UnavailableError
from gaugebook.lab.jobs.leases import release_leases
from gaugebook.lab.laboratory import Laboratory
from gaugebook_worker.celery_app import QUEUES, broker_name, create_celery

_ALONE: dict[str, Any] = {"without_mingle": True, "without_gossip": True, "without_heartbeat": True}
_HEARTBEAT_SECONDS = 10
_LARGEST_KIB = 500_000
"""A process that has grown to this is replaced after its job, since Python gives little memory back."""
_log = logging.getLogger(__name__)


def run_worker(app: Celery, queues: Sequence[str], concurrency: int, heartbeat: Path | None) -> None:
    class Heartbeat(bootsteps.StartStopStep):
        """A step of the consumer, so it stops while the broker is out of reach."""

        requires = ("celery.worker.consumer.tasks:Tasks",)

        def start(self, consumer: Any) -> None:
            if heartbeat:
                heartbeat.touch()
                self.timer = consumer.timer.call_repeatedly(_HEARTBEAT_SECONDS, heartbeat.touch)

        def stop(self, consumer: Any) -> None:
            if timer := getattr(self, "timer", None):
                timer.cancel()

    app.steps["consumer"].add(Heartbeat)
    # With a receiver here, Celery leaves our logging alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    signals.worker_ready.connect(
        lambda **_: print(f"The worker is ready for {' and '.join(queues)}.", flush=True), weak=False
    )
    worker: Any = app.Worker(
        queues=[broker_name(each) for each in queues],
        concurrency=concurrency,
        max_memory_per_child=_LARGEST_KIB,
        quiet=True,
        **_ALONE,
    )
    worker.start()
    raise SystemExit(worker.exitcode)


@contextmanager
def embedded_workers(laboratory: Laboratory) -> Iterator[None]:
    """A thread for each queue."""
    try:
        release_leases(laboratory)
    except UnavailableError as error:
        _log.warning("%s", error)
    state: Any = celery.worker.state
    state.should_stop = None
    threads = []
    for queue in QUEUES:
        controller = create_celery(laboratory, None).WorkController(
            pool="solo", queues=[broker_name(queue)], **_ALONE
        )
        threads.append(threading.Thread(target=_work, args=(controller, queue), name=queue, daemon=True))
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        state.should_stop = 0
        for thread in threads:
            thread.join(timeout=30)


def _work(controller: Any, queue: str) -> None:
    try:
        if queue == "documents":
            require_renderer()
    except RenderingError as error:
        _log.error("%s", error)
    controller.start()
