"""Puts the database, the worker, the REST API and the pages together."""

import dataclasses
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from celery import Celery
from fastapi import FastAPI

from gaugebook.api.app import PREFIX, create_api
from gaugebook.api.guard import Guard
from gaugebook.formats.mailer import Mailer
from gaugebook.lab.database import Database
from gaugebook.lab.laboratory import Laboratory
from gaugebook_web.app import add_pages
from gaugebook_worker.background import embedded_worker, sweeping
from gaugebook_worker.celery_app import create_celery, wake


@dataclass(frozen=True)
class Configuration:
    data: Path
    database_url: str | None = None
    broker_url: str | None = None
    base_url: str | None = None
    mailer: Mailer | None = None

    @property
    def database_file(self) -> Path:
        return self.data / "gaugebook.sqlite3"


def open_laboratory(configuration: Configuration) -> Laboratory:
    """With its tables brought up to date."""
    if configuration.database_url is None:
        configuration.data.mkdir(mode=0o700, parents=True, exist_ok=True)
    database = Database(configuration.database_url or f"sqlite:///{configuration.database_file}")
    database.migrate()
    return Laboratory(
        database,
        base_url=(configuration.base_url or "").rstrip("/"),
        mailer=configuration.mailer,
        templates=configuration.data / "templates",
    )


def create_web(laboratory: Laboratory) -> FastAPI:
    """Pages and API, with nothing running in the background."""
    app = FastAPI(openapi_url=None)
    api = create_api()
    for each in (app, api):
        each.state.laboratory = laboratory
    app.state.describe_api = api.openapi

    @app.get("/health")
    @app.get(f"{PREFIX}/health")
    def health() -> dict[str, str]:
        return {"status": "ok"}

    app.mount(PREFIX, api)
    add_pages(app)
    app.add_middleware(Guard)
    return app


def create_server(configuration: Configuration, laboratory: Laboratory) -> FastAPI:
    celery: Celery = create_celery(laboratory, configuration.broker_url)
    laboratory = dataclasses.replace(laboratory, wake=partial(wake, celery))

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with ExitStack() as background:
            if configuration.broker_url is None:
                background.enter_context(embedded_worker(laboratory, celery))
            background.enter_context(sweeping(laboratory, celery))
            yield

    app = create_web(laboratory)
    app.router.lifespan_context = lifespan
    return app
