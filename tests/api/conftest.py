import pytest

from gaugebook.lab.database import Database
from tests.support.laboratory import Lab
from tests.support.visitors import Clock


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def timed_lab(sqlite_url, clock):
    database = Database(sqlite_url)
    yield Lab.in_process(database, clock=clock)
    database.engine.dispose()
