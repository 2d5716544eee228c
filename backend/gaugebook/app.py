"""Puts the database, the worker, the REST API and the pages together."""

import datetime
import logging
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path

from fastapi import FastAPI
from sqlalchemy import URL

from gaugebook.api.app import PREFIX, create_api
from gaugebook.api.guard import Guard
from gaugebook.api.monitoring import probes
from gaugebook.api.observing import Observer
from gaugebook.api.turns import Turns
from gaugebook.formats.mailer import Mailer
from gaugebook.lab.backups.saving import save_backup
from gaugebook.lab.database import Database
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.upgrading import known_revisions, migrate, revision_of
from gaugebook_web.app import add_pages
from gaugebook_worker.celery_app import create_celery, with_broker
from gaugebook_worker.scheduler import embedded_scheduler
from gaugebook_worker.workers import embedded_workers

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Configuration:
    data: Path
    database_url: str | None = None
    broker_url: str | None = None
    base_url: str | None = None
    mailer: Mailer | None = None
    lease: datetime.timedelta = Laboratory.lease
    trusted_proxies: str = "127.0.0.1,::1"

    @property
    def database_file(self) -> Path:
        return self.data / "gaugebook.sqlite3"

    @property
    def templates(self) -> Path:
        return self.data / "templates"


def open_database(configuration: Configuration) -> Database:
    if configuration.database_url is None:
        configuration.data.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not configuration.database_file.exists():
            configuration.database_file.touch(mode=0o600)  # It will hold the seal's key.
    in_folder = URL.create("sqlite", database=str(configuration.database_file))
    return Database(configuration.database_url or in_folder)


def open_laboratory(configuration: Configuration, database: Database | None = None) -> Laboratory:
    """With its tables brought up to date."""
    database = database or open_database(configuration)
    if database.is_sqlite and revision_of(database) in known_revisions()[1:]:
        folder, now = configuration.data / "backups", datetime.datetime.now(datetime.UTC)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path = folder / f"before-upgrade-{now:%Y%m%dT%H%M%S.%f}Z.zip"
        save_backup(database, configuration.templates, path)
        _log.warning("The database is being upgraded. Its backup, which holds the seal's key, is %s", path)
    migrate(database)
    return Laboratory(
        database,
        base_url=(configuration.base_url or "").rstrip("/"),
        mailer=configuration.mailer,
        templates=configuration.templates,
        lease=configuration.lease,
    )


def create_web(laboratory: Laboratory) -> FastAPI:
    """Pages and API, with nothing running in the background."""
    app = FastAPI(openapi_url=None)
    api = create_api()
    for each in (app, api):
        each.state.laboratory = laboratory
    app.state.describe_api = api.openapi
    app.include_router(probes)
    app.mount(PREFIX, api)
    add_pages(app)
    app.add_middleware(Turns)
    app.add_middleware(Guard)
    app.add_middleware(Observer)
    return app


def create_server(configuration: Configuration, laboratory: Laboratory, *, schedules: bool = True) -> FastAPI:
    celery = create_celery(laboratory, configuration.broker_url)
    laboratory = with_broker(laboratory, celery)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with ExitStack() as background:
            if configuration.broker_url is None:
                background.enter_context(embedded_workers(laboratory))
            if schedules:
                background.enter_context(embedded_scheduler(laboratory, celery))
            yield

    app = create_web(laboratory)
    app.router.lifespan_context = lifespan
    return app
