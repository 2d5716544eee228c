"""What a release has stored opens whole in this version."""

import datetime
from types import SimpleNamespace

import pytest
from fastapi.testclient import TestClient

from gaugebook.lab.backups.restoring import restore_backup
from gaugebook.lab.certificates.verifying import verify_file
from gaugebook.lab.database import Database
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from tests.conftest import ENGINES
from tests.promises.releases import RELEASES, read
from tests.support.laboratory import Caller, sign_in, web_for


def losses(old, new, place):
    """A later version may add fields."""
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() <= new.keys():
        return [each for key in old for each in losses(old[key], new[key], f"{place}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [each for n, was in enumerate(old) for each in losses(was, new[n], f"{place}.{n}")]
    return [] if old == new else [place]


@pytest.fixture(params=ENGINES)
def empty(request, tmp_path):
    is_sqlite = request.param == "sqlite"
    database = Database(
        f"sqlite:///{tmp_path}/db" if is_sqlite else request.getfixturevalue("postgresql_url")
    )
    yield database
    database.engine.dispose()


@pytest.mark.parametrize("release", RELEASES, ids=lambda each: each.name)
def test_a_released_backup_opens_whole(release, empty, tmp_path):
    kept = read(release, "answers.json.xz")
    with (release / "laboratory.zip").open("rb") as backup:
        assert restore_backup(empty, tmp_path, backup).faults == []
    then = datetime.datetime.fromisoformat(kept["at"])
    laboratory = Laboratory(empty, base_url="http://testserver", clock=lambda: then)
    client = TestClient(web_for(laboratory))
    admin = Caller(client, kept["token"])

    for address, answer in kept["answers"].items():
        assert losses(answer, admin.get(address), address) == []

    sign_in(SimpleNamespace(client=client), "admin")
    certificates = admin.get("/certificates?limit=500")["items"]
    for each in {each["method"]: each for each in certificates}.values():
        assert each["number"] in client.get(f"/certificates/{each['id']}").text
    issued = next(each for each in certificates if each["pdf_sha256"])
    waiting = admin.get("/jobs?kind=certificate&status=queued")["items"][0]
    run_job(laboratory, waiting["id"])
    for each in (issued, admin.get(f"/certificates/{waiting['subject_id']}")):
        pdf = admin.get(f"/certificates/{each['id']}/pdf")
        assert verify_file(laboratory, pdf).number == each["number"]
    assert admin.post("/customers", {"name": "A later one"})["id"] > 1
