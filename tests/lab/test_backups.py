import io
import json
import sqlite3
import zipfile

import pytest
from sqlalchemy import inspect

from gaugebook.app import Configuration, open_laboratory
from gaugebook.lab import upgrading
from gaugebook.lab.backups.restoring import restore_backup
from gaugebook.lab.backups.saving import save_backup
from gaugebook.lab.database import Database
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.guards import remove_guards
from tests.support.backups import backup_of, contents_of
from tests.support.laboratory import day


@pytest.fixture
def empty(tmp_path):
    database = Database(f"sqlite:///{tmp_path}/restored.sqlite3")
    yield database
    database.engine.dispose()


def rewritten(backup, change):
    target = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(backup)) as original, zipfile.ZipFile(target, "w") as copy:
        for name in original.namelist():
            if (content := change(name, original.read(name))) is not None:
                copy.writestr(name, content)
    return target.getvalue()


def with_manifest(backup, **values):
    return rewritten(
        backup, lambda name, text: json.dumps(json.loads(text) | values) if name == "manifest.json" else text
    )


def test_a_backup_brings_back_every_row_file_and_template(lab, database, empty, tmp_path):
    lab.register(name='Ильин\'s "gauge" \\ 100 %', properties={"resolution": 0.1 + 0.2})
    lab.approved()
    (tmp_path / "own/parts").mkdir(parents=True)
    (tmp_path / "own/parts/cover.html").write_text("Ours")

    backup = backup_of(database, tmp_path / "own")
    integrity = restore_backup(empty, tmp_path / "restored", io.BytesIO(backup))

    assert contents_of(empty) == contents_of(database)
    assert (integrity.faults, integrity.unguarded_tables) == ([], [])
    assert (tmp_path / "restored/parts/cover.html").read_text() == "Ours"
    with pytest.raises(ConflictError, match="overwrites nothing"):
        restore_backup(database, tmp_path / "restored", io.BytesIO(backup))


def test_a_damaged_or_foreign_archive_restores_nothing(sqlite_lab, empty, tmp_path):
    sqlite_lab.standard()
    backup = backup_of(sqlite_lab.laboratory.database)
    hashes = json.loads(zipfile.ZipFile(io.BytesIO(backup)).read("manifest.json"))["sha256"]
    nothing = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
    escaping = io.BytesIO(with_manifest(backup, sha256=hashes | {"templates/../escaped": nothing}))
    with zipfile.ZipFile(escaping, "a") as archive:
        archive.writestr("templates/../escaped", "")
    trail = zipfile.ZipFile(io.BytesIO(backup)).getinfo("tables/audit_entries.jsonl")
    flipped = bytearray(backup)
    flipped[trail.header_offset + trail.compress_size // 2] ^= 1
    damaged = [
        (b"", "another kind of file"),
        (backup[:-200], "cut short"),
        (flipped, "audit_entries.jsonl cannot be read"),
        (rewritten(backup, lambda name, text: text.replace(b'"Standard"', b'"Other"')), "does not match"),
        (rewritten(backup, lambda name, text: text.replace(b"a stand-in", b"altered")), "files/.* not match"),
        (rewritten(backup, lambda name, text: None if name.startswith("files/") else text), "is missing"),
        (rewritten(backup, lambda name, text: b"[" if name == "manifest.json" else text), "cannot be read"),
        (with_manifest(backup, columns={}), "tables are not those"),
        (with_manifest(backup, format=2), "A newer version"),
        (with_manifest(backup, database_revision="9999"), "A newer version"),
        (escaping.getvalue(), "outside its folder"),
    ]

    for content, message in damaged:
        with pytest.raises(ConflictError, match=message):
            restore_backup(empty, tmp_path / "templates", io.BytesIO(content))
        assert inspect(empty.engine).get_table_names() == []


def test_records_that_were_altered_before_the_backup_are_restored_only_on_request(
    sqlite_lab, empty, tmp_path
):
    database = sqlite_lab.laboratory.database
    with database.transaction(writing=True) as connection:
        remove_guards(connection)
        connection.exec_driver_sql("UPDATE audit_entries SET reason = 'x' WHERE id = 2")
    backup = io.BytesIO(backup_of(database))

    with pytest.raises(ConflictError, match=r"Audit entry 2 is altered.\nNothing was restored"):
        restore_backup(empty, tmp_path, backup)

    assert restore_backup(empty, tmp_path, backup, despite_faults=True).faults == [
        "Audit entry 2 is altered."
    ]


def test_a_backup_is_private_and_replaces_no_file(sqlite_lab, tmp_path):
    path, database = tmp_path / "backups/today.zip", sqlite_lab.laboratory.database
    path.parent.mkdir()

    save_backup(database, tmp_path / "none", path)

    assert [(each.name, each.stat().st_mode & 0o777) for each in path.parent.iterdir()] == [
        ("today.zip", 0o600)
    ]
    with pytest.raises(ConflictError, match="exists already"):
        save_backup(database, tmp_path / "none", path)


LATER_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "later", "{head}"

def upgrade():
    with op.batch_alter_table("certificates", recreate="always") as table:
        table.add_column(sa.Column("added", sa.Text()))
    op.execute("UPDATE certificates SET added = number")
"""


def test_an_upgrade_keeps_a_backup_that_the_later_version_restores(sqlite_lab, empty, tmp_path, monkeypatch):
    number, head = sqlite_lab.approved()["certificate_number"], upgrading.known_revisions()[0]
    (tmp_path / "later").mkdir()
    (tmp_path / "later/later.py").write_text(LATER_MIGRATION.format(head=head))
    configuration, present = Configuration(tmp_path), upgrading.migration_config

    def with_a_later_migration(connection):
        config = present(connection)
        ours = upgrading.ScriptDirectory.from_config(config).dir
        config.set_main_option("path_separator", "newline")
        config.set_main_option("version_locations", f"{ours}/versions\n{tmp_path}/later")
        return config

    with monkeypatch.context() as later:
        later.setattr(upgrading, "migration_config", with_a_later_migration)
        upgrading.known_revisions.cache_clear()
        try:
            upgraded = open_laboratory(configuration).database
            open_laboratory(configuration)
            [kept] = (tmp_path / "backups").iterdir()
            restore_backup(empty, tmp_path, io.BytesIO(kept.read_bytes()))
        finally:
            upgrading.known_revisions.cache_clear()

    assert contents_of(empty) == contents_of(upgraded)
    with sqlite3.connect(configuration.database_file) as connection:
        assert connection.execute("SELECT added FROM certificates").fetchall() == [(number,)]
        with pytest.raises(sqlite3.IntegrityError, match="keeps this record"):
            connection.execute("DELETE FROM certificates")
    with pytest.raises(ConflictError, match="A newer version of Gaugebook wrote this database"):
        open_laboratory(configuration)


@pytest.mark.parametrize(
    ("damage", "fault"),
    [("DELETE FROM files", "is missing"), ("UPDATE audit_entries SET changes = '{'", "cannot be read")],
)
def test_what_is_left_of_a_damaged_database_can_be_restored(sqlite_lab, tmp_path, damage, fault):
    sqlite_lab.standard()
    with sqlite_lab.laboratory.database.transaction(writing=True, remodelling=True) as connection:
        remove_guards(connection)
        connection.exec_driver_sql(damage)
    backup, target = backup_of(sqlite_lab.laboratory.database), Database(f"sqlite:///{tmp_path}/new")

    with pytest.raises(ConflictError, match=fault):
        restore_backup(target, tmp_path, io.BytesIO(backup))
    assert fault in restore_backup(target, tmp_path, io.BytesIO(backup), despite_faults=True).faults[0]


def test_numbers_go_on_after_one_that_was_issued_elsewhere(sqlite_lab):
    lab, year = sqlite_lab, int(day()[:4])
    assert "of the form" in lab.admin.refused(422, "PATCH", "/settings", {"number_after": "41"})["detail"]
    numbers = []
    for used in (f"{year - 1}-0900", f"{year}-0041", f"{year}-0007"):
        lab.admin.patch("/settings", {"number_after": used})
        numbers.append(lab.approved()["certificate_number"])
    assert numbers == [f"{year}-0001", f"{year}-0042", f"{year}-0043"]
