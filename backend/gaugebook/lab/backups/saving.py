"""Writing a backup, from one snapshot of the database."""

import datetime
import io
import json
import os
import tempfile
from pathlib import Path
from typing import IO, Any

from sqlalchemy import JSON, Connection, LargeBinary, Table, Text, cast, select

from gaugebook import __version__
from gaugebook.lab.backups import archive
from gaugebook.lab.backups.tables import tables_in
from gaugebook.lab.database import Database
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.upgrading import revision_at


def save_backup(database: Database, templates: Path, path: Path) -> archive.Manifest:
    """The file appears whole or not at all, and only its owner can read it."""
    if path.exists():
        raise ConflictError(f"{path} exists already. Give the backup another name.")
    handle, unfinished = tempfile.mkstemp(".unfinished", f"{path.name}.", path.parent)
    try:
        with os.fdopen(handle, "wb") as target:
            manifest = write_backup(database, templates, target)
            target.flush()
            os.fsync(handle)
        Path(unfinished).rename(path)
    finally:
        Path(unfinished).unlink(missing_ok=True)
    return manifest


def write_backup(database: Database, templates: Path, target: IO[bytes]) -> archive.Manifest:
    with database.transaction(writing=False) as connection:
        if (revision := revision_at(connection)) is None:
            raise ConflictError("This database holds no laboratory.")
        tables = tables_in(connection)
        trail = tables["audit_entries"].c
        with archive.writing(target) as writer:
            for table in tables.values():
                _write_table(connection, table, writer)
            for path in sorted(each for each in templates.rglob("*") if each.is_file()):
                writer.add(
                    f"templates/{path.relative_to(templates).as_posix()}", io.BytesIO(path.read_bytes())
                )
            manifest = archive.Manifest(
                software_version=__version__,
                created_at=datetime.datetime.now(datetime.UTC),
                database_revision=revision,
                audit_head=connection.scalar(select(trail.hash).order_by(trail.id.desc()).limit(1)) or "",
                columns={name: table.c.keys() for name, table in tables.items()},
                sha256=writer.sha256,
            )
            writer.finish(manifest)
    return manifest


def _write_table(connection: Connection, table: Table, writer: archive.ArchiveWriter) -> None:
    def portable(value: Any) -> str:
        return str(value.isoformat()) if isinstance(value, datetime.date) else writer.add_file(value)

    # JSON travels as its text, so that not a digit is parsed and written again.
    columns = [cast(each, Text) if isinstance(each.type, JSON) else each for each in table.c]
    has_files = any(isinstance(each.type, LargeBinary) for each in table.c)
    statement = select(*columns).order_by(*table.primary_key)
    # A ZIP file takes one member at a time, and the rows' files go in meanwhile.
    with tempfile.TemporaryFile() as lines:
        for row in connection.execute(statement.execution_options(yield_per=10 if has_files else 200)):
            lines.write(json.dumps(list(row), default=portable, separators=(",", ":")).encode() + b"\n")
        writer.add(f"tables/{table.name}.jsonl", lines)
