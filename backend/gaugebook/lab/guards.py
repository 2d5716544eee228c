"""Triggers with which the database itself refuses to lose a record, or to change an issued one."""

from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import Connection, Table, UniqueConstraint

from gaugebook.lab.tables import all_tables, audited_tables


@dataclass(frozen=True)
class _Immutable:
    set_once: tuple[str, ...] = ()
    """Columns that may go from null to a value."""
    changeable: tuple[str, ...] = ()


_IMMUTABLE = {
    "audit_entries": _Immutable(),
    "files": _Immutable(),
    "certificates": _Immutable(("pdf_sha256", "dcc_sha256", "withdrawal_reason", "replaced_by_id")),
    "external_certificates": _Immutable(("withdrawal_reason", "checked_by", "checked_on")),
    "certified_results": _Immutable(("superseded_by_id",), changeable=("withdrawn",)),
    "deliveries": _Immutable(("pdf_sha256",)),
    "case_documents": _Immutable(),
}
_LINKS = "calibration_equipment"

_REFUSAL = "Gaugebook keeps this record as it is"
_REFUSING_FUNCTION = f"""
CREATE OR REPLACE FUNCTION guard_refuse() RETURNS trigger LANGUAGE plpgsql AS
$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END $$
"""


@dataclass(frozen=True)
class _Guard:
    table: str
    event: str
    condition: str = "TRUE"

    @property
    def name(self) -> str:
        return f"guard_{self.table}_{self.event.lower()}"


def install_guards(connection: Connection) -> None:
    remove_guards(connection)
    is_sqlite = connection.dialect.name == "sqlite"
    if not is_sqlite:
        connection.exec_driver_sql(_REFUSING_FUNCTION)
    for guard in _guards(is_sqlite):
        rows = "" if guard.event == "TRUNCATE" else f"FOR EACH ROW WHEN ({guard.condition})"
        refuse = (
            f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
            if is_sqlite
            else "EXECUTE FUNCTION guard_refuse()"
        )
        connection.exec_driver_sql(
            f"CREATE TRIGGER {guard.name} BEFORE {guard.event} ON {guard.table} {rows} {refuse}"
        )


def remove_guards(connection: Connection) -> None:
    """For a migration or a restore, which puts them back in the same transaction."""
    if connection.dialect.name != "sqlite":
        connection.exec_driver_sql("DROP FUNCTION IF EXISTS guard_refuse CASCADE")
    for name in _installed(connection):
        connection.exec_driver_sql(f"DROP TRIGGER {name}")


def unguarded_tables(connection: Connection) -> list[str]:
    installed = _installed(connection)
    expected = _guards(connection.dialect.name == "sqlite")
    return sorted({guard.table for guard in expected if guard.name not in installed})


def _installed(connection: Connection) -> set[str]:
    triggers = (
        "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        if connection.dialect.name == "sqlite"
        else "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D' AND tgfoid = to_regproc('guard_refuse')"
    )
    return {name for name in connection.exec_driver_sql(triggers).scalars() if name.startswith("guard_")}


def _guards(is_sqlite: bool) -> Iterator[_Guard]:
    for name in sorted(audited_tables().keys() | _IMMUTABLE.keys()):
        yield _Guard(name, "DELETE")
        if not is_sqlite:
            yield _Guard(name, "TRUNCATE")
    yield from (_Guard(_LINKS, event, "OLD.is_signed") for event in ("DELETE", "UPDATE"))
    if not is_sqlite:
        yield _Guard(_LINKS, "TRUNCATE")
    for name, rule in _IMMUTABLE.items():
        table = all_tables().tables[name]
        yield _Guard(name, "UPDATE", _is_changed(table, rule, is_sqlite))
        if is_sqlite:
            # INSERT OR REPLACE deletes a row without firing its trigger.
            yield _Guard(name, "INSERT", _takes_a_place(table))


def _is_changed(table: Table, rule: _Immutable, is_sqlite: bool) -> str:
    def differs(name: str) -> str:
        old, new = f'OLD."{name}"', f'NEW."{name}"'
        changed = f"{old} IS NOT {new}" if is_sqlite else f"{old}::text IS DISTINCT FROM {new}::text"
        return f"({old} IS NOT NULL AND {changed})" if name in rule.set_once else changed

    return " OR ".join(differs(column.name) for column in table.columns if column.name not in rule.changeable)


def _takes_a_place(table: Table) -> str:
    keys = [table.primary_key, *(each for each in table.constraints if isinstance(each, UniqueConstraint))]
    matches = (" AND ".join(f'"{each.name}" = NEW."{each.name}"' for each in key.columns) for key in keys)
    return " OR ".join(f"EXISTS (SELECT 1 FROM {table.name} WHERE {match})" for match in sorted(matches))
