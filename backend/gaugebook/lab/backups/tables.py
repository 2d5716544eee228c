"""The tables as the database has them."""

from sqlalchemy import Connection, MetaData, Table


def tables_in(connection: Connection) -> dict[str, Table]:
    found = MetaData()
    # A migration fills the first, and the indexes for lists fill themselves.
    found.reflect(connection, only=lambda name, _: not name.startswith(("alembic_", "list_")))
    return dict(sorted(found.tables.items()))
