"""Brings a database's tables to this version."""

from functools import cache

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from gaugebook.lab.database import Database
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.guards import install_guards, remove_guards
from gaugebook.lab.list_indexes import install_list_indexes, remove_list_indexes


def migrate(database: Database) -> None:
    if not is_current(database):
        with database.remodelling() as connection:
            upgrade(connection)


def upgrade(connection: Connection, revision: str = "head") -> None:
    if revision_at(connection) not in (None, *known_revisions()):
        raise ConflictError("A newer version of Gaugebook wrote this database. Upgrade to open it.")
    # The guards follow the tables of this version, and would stop a migration from converting data.
    remove_guards(connection)
    remove_list_indexes(connection)
    command.upgrade(migration_config(connection), revision)
    if revision == "head":
        install_guards(connection)
        install_list_indexes(connection)


def is_current(database: Database) -> bool:
    return revision_of(database) == known_revisions()[0]


def revision_of(database: Database) -> str | None:
    """None if it has no tables yet."""
    with database.transaction(writing=False) as connection:
        return revision_at(connection)


def revision_at(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


@cache
def known_revisions() -> list[str]:
    """The newest first."""
    return [each.revision for each in ScriptDirectory.from_config(migration_config(None)).walk_revisions()]


def migration_config(connection: Connection | None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "gaugebook_migrations:.")
    return config
