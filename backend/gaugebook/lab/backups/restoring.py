"""Filling an empty database from a backup, all or nothing."""

import datetime
import itertools
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from sqlalchemy import JSON, Column, Connection, Date, DateTime, LargeBinary, Table, column, inspect, table
from sqlalchemy.exc import DataError, IntegrityError
from sqlalchemy.schema import AddConstraint, DropConstraint

from gaugebook.lab.audit.integrity import check_integrity
from gaugebook.lab.audit.schemas import Integrity
from gaugebook.lab.backups import archive
from gaugebook.lab.backups.tables import tables_in
from gaugebook.lab.database import Database
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.upgrading import known_revisions, upgrade


def restore_backup(
    database: Database, templates: Path, source: IO[bytes], *, despite_faults: bool = False
) -> Integrity:
    with archive.reading(source) as reader:
        if reader.manifest.database_revision not in known_revisions():
            raise ConflictError("A newer version of Gaugebook wrote this backup. Upgrade to restore it.")
        # A row may refer to one that was lost before the backup.
        unchecked = database.transaction(writing=True, remodelling=True)
        with unchecked if despite_faults else database.remodelling() as connection:
            if inspect(connection).get_table_names():
                raise ConflictError(
                    "This database is not empty, and a restore overwrites nothing."
                    " Name a new data folder with --data, or an empty database."
                )
            own_templates = _places_of(reader.templates(), templates)
            upgrade(connection, reader.manifest.database_revision)
            _load(connection, reader, despite_faults)
            upgrade(connection)
            restored = Laboratory(database, connection=connection)
            integrity = check_integrity(restored.actor(), reader.manifest.audit_head or None)
            if integrity.faults and not despite_faults:
                advice = "Nothing was restored. Try an earlier backup, or add --despite-faults."
                raise ConflictError("\n".join([*integrity.faults, advice]))
            for path, content in own_templates.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
    return integrity


def _places_of(templates: dict[str, bytes], folder: Path) -> dict[Path, bytes]:
    places = {(folder / name).resolve(): content for name, content in templates.items()}
    for path, content in places.items():
        if not path.is_relative_to(folder.resolve()):
            raise archive.DamagedArchiveError("a template lies outside its folder")
        if path.exists() and path.read_bytes() != content:
            raise ConflictError(f"{path} differs from the backup's, and a restore overwrites nothing.")
    return places


def _load(connection: Connection, reader: archive.ArchiveReader, despite_faults: bool) -> None:
    tables = tables_in(connection)
    expected = {name: set(each.c.keys()) for name, each in tables.items()}
    if {name: set(columns) for name, columns in reader.manifest.columns.items()} != expected:
        raise archive.DamagedArchiveError("its tables are not those of its version")
    try:
        with _in_any_order(connection, tables.values(), despite_faults):
            for each in tables.values():
                connection.execute(each.delete())
                _load_table(connection, each, reader)
    except (IntegrityError, DataError) as error:
        raise archive.DamagedArchiveError(f"the database refuses a row ({error.orig})") from None


@contextmanager
def _in_any_order(connection: Connection, tables: Iterable[Table], despite_faults: bool) -> Iterator[None]:
    """Rows refer to later ones too, so references are checked at the end. SQLite's are off already."""
    is_sqlite = connection.dialect.name == "sqlite"
    references = [] if is_sqlite else [key for each in tables for key in each.foreign_key_constraints]
    for key in references:
        connection.execute(DropConstraint(key))
    yield
    for key in references:
        key.dialect_options["postgresql"]["not_valid"] = despite_faults
        connection.execute(AddConstraint(key))


def _load_table(connection: Connection, target: Table, reader: archive.ArchiveReader) -> None:
    columns = [target.c[name] for name in reader.manifest.columns[target.name]]
    parsers = {each.name: parser for each in columns if (parser := _parser_of(each, reader))}
    # With no type, JSON's text goes in as it is.
    typed = (column(each.name, None if isinstance(each.type, JSON) else each.type) for each in columns)
    insert, names = table(target.name, *typed).insert(), [each.name for each in columns]
    rows = (dict(zip(names, row, strict=True)) for row in reader.rows(target.name))
    while batch := list(itertools.islice(rows, 10 if reader.file in parsers.values() else 200)):
        for row, (name, parse) in itertools.product(batch, parsers.items()):
            row[name] = None if row[name] is None else parse(row[name])
        connection.execute(insert, batch)
    if connection.dialect.name != "sqlite" and (key := target.autoincrement_column) is not None:
        sequence = f"pg_get_serial_sequence('{target.name}', '{key.name}')"
        connection.exec_driver_sql(f"SELECT setval({sequence}, max({key.name})) FROM {target.name}")


def _parser_of(target: Column[Any], reader: archive.ArchiveReader) -> Callable[[str], Any] | None:
    parsers: dict[type, Callable[[str], Any]] = {
        DateTime: datetime.datetime.fromisoformat,
        Date: datetime.date.fromisoformat,
        LargeBinary: reader.file,
    }
    return next((parser for kind, parser in parsers.items() if isinstance(target.type, kind)), None)
