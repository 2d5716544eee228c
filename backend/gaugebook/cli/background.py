"""The commands that run beside the web server."""

import signal
import threading
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gaugebook.cli.options import configured, opened

if TYPE_CHECKING:
    from gaugebook.app import Configuration
    from gaugebook.lab.laboratory import Laboratory

_heartbeat = click.option(
    "--heartbeat",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="A file to touch every few seconds while all is well, for a health check.",
)


@click.command()
@click.option("--concurrency", type=click.IntRange(1), default=2, show_default=True, help="Processes.")
@click.option(
    "--queue",
    type=click.Choice(["documents", "evaluations"]),
    multiple=True,
    help="Take jobs from this queue only. By default it takes all.",
)
@_heartbeat
@configured()
def worker(
    configuration: "Configuration", concurrency: int, queue: tuple[str, ...], heartbeat: Path | None
) -> None:
    """Run a Celery worker for the broker in GAUGEBOOK_BROKER_URL."""
    from gaugebook.formats.pdf import RenderingError, require_renderer
    from gaugebook_worker.celery_app import QUEUES, create_celery
    from gaugebook_worker.workers import run_worker

    _require_broker(configuration)
    try:
        if "documents" in (queue or QUEUES):
            require_renderer()
    except RenderingError as error:
        raise click.ClickException(str(error)) from None
    laboratory = _joined(configuration)
    # Forked processes must not share the connections that the migration left open.
    laboratory.database.engine.dispose()
    run_worker(create_celery(laboratory, configuration.broker_url), queue or QUEUES, concurrency, heartbeat)


@click.command()
@_heartbeat
@configured()
def scheduler(configuration: "Configuration", heartbeat: Path | None) -> None:
    """Send waiting jobs again, and start reminders and mail. For use with `serve --no-scheduler`."""
    from gaugebook_worker.celery_app import create_celery
    from gaugebook_worker.scheduler import schedule

    _require_broker(configuration)
    laboratory, stop = _joined(configuration), threading.Event()
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, lambda *_: stop.set())
    click.echo("The scheduler is ready.")
    schedule(laboratory, create_celery(laboratory, configuration.broker_url), stop, heartbeat)


def _joined(configuration: "Configuration") -> "Laboratory":
    """On a database server, it may be the first process to start."""
    return opened(configuration, create=configuration.database_url is not None)


def _require_broker(configuration: "Configuration") -> None:
    if configuration.broker_url is None:
        raise click.ClickException(
            "Set GAUGEBOOK_BROKER_URL. Without a broker, `gaugebook serve` does this work itself."
        )
