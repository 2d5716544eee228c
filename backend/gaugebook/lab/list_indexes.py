"""The indexes that keep lists as quick in a large laboratory as in a small one.

They hold no record, and differ between the engines. So they are not in the migrations: an upgrade removes
them first and makes them last, and the database keeps them in step from then on.
"""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, Text, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.sql.elements import KeyedColumnElement

from gaugebook.lab.database import Base
from gaugebook.lab.tables import table_classes

LONGEST_KEY = 200
_PREFIX = "list_"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Listed:
    sorted_by: tuple[str, ...] = ()
    filtered_by: tuple[str, ...] = ()
    """Each is a column, or several that go together with commas between."""
    sorted_within: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Orders within a filter, where its rows can lie far along the order, as all weights do by name."""


GROWING = {
    "audit_entries": Listed(filtered_by=("subject",)),
    "calibrations": Listed(
        ("title", "method_title", "measurement_start_date", "status"),
        ("status", "method", "customer_id", "operator_id", "status, operator_id"),
        {"status": ("title", "measurement_start_date")},
    ),
    "certificates": Listed(("number", "title", "issued_on"), ("method", "customer_id")),
    "customers": Listed(("name",)),
    "due_dates": Listed(("due_on", "label"), ("kind", "customer_id")),
    "equipment": Listed(
        ("asset_number", "name", "serial_number", "due_on"),
        ("status", "kind", "customer_id"),
        {"kind": ("asset_number", "name", "serial_number", "due_on")},
    ),
    "external_certificates": Listed(("number", "issuer", "calibrated_on"), ("number",)),
    "order_items": Listed(filtered_by=("assignee_id, delivery_id",)),
    "orders": Listed(
        ("number", "requested_on", "promised_on", "status", "turnaround_days"),
        ("status", "customer_id", "customer_reference"),
    ),
}
"""The tables that grow with the years. Each also has an index of its `searched` columns."""


def sort_key(column: KeyedColumnElement[Any], engine: str, prefix: str = "") -> str:
    """As SQL, since an index serves only the very expression that it was made with."""
    name = f"{prefix}{column.name}"
    if not isinstance(column.type, Text):
        return name
    # Our own lower() would make a SQLite file depend on Python. PostgreSQL limits the size of a key.
    return f"{name} COLLATE NOCASE" if engine == "sqlite" else f"lower(substr({name}, 1, {LONGEST_KEY}))"


def searched_text(table: type[Base], prefix: str = "") -> str:
    """As SQL. No word has a space in it, so none is found across two columns."""
    return " || ' ' || ".join(f"coalesce({prefix}{name}, '')" for name in table.searched)


def search_table(table: type[Base]) -> str:
    """SQLite's index of every three characters in a row is a table of its own."""
    return f"{_PREFIX}{table.__tablename__}_words"


def is_in_migrations(name: str | None, *_: object) -> bool:
    """For Alembic's `include_name`."""
    return not (name or "").startswith(_PREFIX)


def install_list_indexes(connection: Connection) -> None:
    is_sqlite, classes = connection.dialect.name == "sqlite", table_classes()
    has_trigrams = not is_sqlite and _install_trigrams(connection)
    for name, listed in GROWING.items():
        table = classes[name]
        own = _sqlite(table, listed) if is_sqlite else _postgresql(table, listed, has_trigrams)
        for statement in (*own, *_within(table, listed, connection.dialect.name)):
            connection.exec_driver_sql(statement)
        # A planner that has learnt that a table is empty would read all of it during the first import.
        if not is_sqlite and connection.exec_driver_sql(f"SELECT 1 FROM {name} LIMIT 1").first():
            connection.exec_driver_sql(f"ANALYZE {name}")


def remove_list_indexes(connection: Connection) -> None:
    listing = (
        "SELECT name, type FROM sqlite_master WHERE type <> 'table' OR sql LIKE 'CREATE VIRTUAL%'"
        if connection.dialect.name == "sqlite"
        else "SELECT indexname, 'index' FROM pg_indexes WHERE schemaname = current_schema()"
    )
    for name, kind in connection.execute(text(listing)).all():
        if name.startswith(_PREFIX):
            connection.exec_driver_sql(f"DROP {kind} {name}")


def _index(table: type[Base], purpose: str, definition: str) -> str:
    name = table.__tablename__
    return f"CREATE INDEX {_PREFIX}{name}_{purpose.replace(', ', '_')} ON {name} {definition}"


def _within(table: type[Base], listed: Listed, engine: str) -> Iterator[str]:
    for group, names in listed.sorted_within.items():
        for name in names:
            key = sort_key(table.__table__.columns[name], engine)
            yield _index(
                table, f"{group}_by_{name}", f"({group}, {key}{'' if engine == 'sqlite' else ', id'})"
            )


def _postgresql(table: type[Base], listed: Listed, has_trigrams: bool) -> Iterator[str]:
    for name in listed.sorted_by:
        yield _index(table, f"by_{name}", f"({sort_key(table.__table__.columns[name], 'postgresql')}, id)")
    for names in listed.filtered_by:
        yield _index(table, f"with_{names}", f"({names}, id)")
    if table.searched and has_trigrams:
        words = f"lower({searched_text(table)}) gin_trgm_ops"
        yield _index(table, "words", f"USING gin ({words}) WITH (gin_pending_list_limit = 256)")


def _sqlite(table: type[Base], listed: Listed) -> Iterator[str]:
    """Every SQLite index ends with the id, so a column's own index serves as it is."""
    columns = table.__table__.columns
    for name in listed.sorted_by:
        if not (columns[name].index and sort_key(columns[name], "sqlite") == name):
            yield _index(table, f"by_{name}", f"({sort_key(columns[name], 'sqlite')})")
    for names in listed.filtered_by:
        if not (names in columns and columns[names].index):
            yield _index(table, f"with_{names}", f"({names})")
    if table.searched:
        yield from _sqlite_words(table)


def _sqlite_words(table: type[Base]) -> Iterator[str]:
    name, words, columns = table.__tablename__, search_table(table), ", ".join(table.searched)
    new, old = (searched_text(table, prefix) for prefix in ("new.", "old."))
    add = f"INSERT INTO {words} (rowid, text) VALUES (new.id, {new});"
    remove = f"INSERT INTO {words} ({words}, rowid, text) VALUES ('delete', old.id, {old});"
    yield f"CREATE VIRTUAL TABLE {words} USING fts5(text, content='', tokenize=trigram, columnsize=0)"
    yield f"INSERT INTO {words} (rowid, text) SELECT id, {searched_text(table)} FROM {name}"
    yield f"CREATE TRIGGER {words}_insert AFTER INSERT ON {name} BEGIN {add} END"
    yield f"CREATE TRIGGER {words}_update AFTER UPDATE OF {columns} ON {name} BEGIN {remove} {add} END"
    yield f"CREATE TRIGGER {words}_delete AFTER DELETE ON {name} BEGIN {remove} END"


def _install_trigrams(connection: Connection) -> bool:
    """A database's owner may install pg_trgm. Without it, a search finds the same, but reads all rows."""
    try:
        with connection.begin_nested():
            connection.exec_driver_sql("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            connection.exec_driver_sql("SELECT similarity('', '')")  # It may be off the search path.
    except DBAPIError as error:
        _log.warning("Searches will be slow in a large laboratory, for want of pg_trgm: %s", error.orig)
        return False
    return True
