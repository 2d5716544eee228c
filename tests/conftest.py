import gc
import os
import shutil
import uuid
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest
from argon2 import PasswordHasher
from argon2.profiles import CHEAPEST
from hypothesis import settings
from sqlalchemy import make_url

from gaugebook.lab.database import Database
from gaugebook.lab.upgrading import migrate
from tests.support.laboratory import Lab
from tests.support.mail import Inbox
from tests.support.processes import Processes
from tests.support.serving import lab_on_a_thread

gc.set_threshold(50_000, 20, 20)  # As the command does.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

POSTGRESQL = os.environ.get("GAUGEBOOK_TEST_POSTGRESQL")
ENGINES = ["sqlite", "postgresql"] if POSTGRESQL else ["sqlite"]


def pytest_collection_modifyitems(items):
    """The longest first, so that no process is left alone with one at the end."""
    items.sort(key=lambda item: {"processes", "page", "sqlite_lab"}.isdisjoint(item.fixturenames))
    gc.freeze()  # Or each collection of garbage would search all that was imported.


@pytest.fixture(autouse=True)
def quick_passwords(monkeypatch):
    """Still Argon2, at its lowest cost. Servers that tests start keep the real one."""
    monkeypatch.setattr("gaugebook.lab.accounts.secrets._HASHER", PasswordHasher.from_parameters(CHEAPEST))


@contextmanager
def scratch_postgresql():
    name = f"gaugebook_test_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRESQL, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(POSTGRESQL).set(database=name).render_as_string(hide_password=False)
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def postgresql_url():
    if not POSTGRESQL:
        pytest.skip("GAUGEBOOK_TEST_POSTGRESQL is not set")
    with scratch_postgresql() as url:
        yield url


@pytest.fixture(scope="session")
def empty_sqlite(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "gaugebook.sqlite3"
    database = Database(f"sqlite:///{path}")
    migrate(database)
    database.engine.dispose()
    return path


@pytest.fixture
def sqlite_url(empty_sqlite, tmp_path):
    return f"sqlite:///{shutil.copy(empty_sqlite, tmp_path)}"


@pytest.fixture(scope="session")
def opened():
    """Databases that share their compiled statements, which each test would otherwise compile anew."""
    dialects, compiled = {}, {}

    def open_database(url):
        database = Database(url)
        engine = database.engine
        engine.connect().close()
        engine.dialect = dialects.setdefault(engine.name, engine.dialect)
        engine.update_execution_options(compiled_cache=compiled)
        return database

    return open_database


@pytest.fixture(params=ENGINES)
def database(request, opened):
    database = opened(request.getfixturevalue(f"{request.param}_url"))
    migrate(database)
    yield database
    database.engine.dispose()


@pytest.fixture
def lab(database):
    return Lab.in_process(database)


@pytest.fixture
def sqlite_lab(sqlite_url, opened):
    """For tests of what no database engine has a part in."""
    database = opened(sqlite_url)
    yield Lab.in_process(database)
    database.engine.dispose()


@pytest.fixture
def served(sqlite_url, opened):
    with lab_on_a_thread(opened(sqlite_url)) as lab:
        yield lab


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as started:
        yield started


@pytest.fixture
def inbox():
    with Inbox() as started:
        yield started


def sample(name):
    path = Path(os.environ.get("GAUGEBOOK_TEST_SAMPLES", "/nonexistent"), name)
    if not path.exists():
        pytest.skip("GAUGEBOOK_TEST_SAMPLES does not name the sample files")
    return path


@pytest.fixture
def published_readings():
    """A diaphragm gauge at 14 pressures, from an example certificate of PTB's vacuum laboratory."""
    return sample("readings/cdg-nitrogen.csv").read_text()


@pytest.fixture
def comparator_log():
    """Three artefacts weighed in vacuum at VNIIM, from appendix A of Kamenskikh's dissertation."""
    return sample("readings/comparator-vacuum.log")


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"])


@pytest.fixture
def page(browser):
    context = browser.new_context(
        viewport={"width": 1440, "height": 900}, permissions=["clipboard-read", "clipboard-write"]
    )
    context.set_default_timeout(30_000)
    page = context.new_page()
    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    # A refusal by the API is logged as a failed load, and tests provoke those on purpose.
    page.on(
        "console",
        lambda message: (
            message.type == "error" and "Failed to load" not in message.text and errors.append(message.text)
        ),
    )
    yield page
    context.close()
    assert errors == []
