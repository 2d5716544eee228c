import io
from pathlib import Path

from sqlalchemy import select

from gaugebook.lab.backups.saving import write_backup
from gaugebook.lab.tables import all_tables


def backup_of(database, templates=Path("/nonexistent")):
    target = io.BytesIO()
    write_backup(database, templates, target)
    return target.getvalue()


def contents_of(database, *only):
    """Every row, read by the program's own types and not by the backup's."""
    with database.transaction(writing=False) as connection:
        return {
            name: sorted(map(repr, map(tuple, connection.execute(select(table)))))
            for name, table in all_tables().tables.items()
            if name in only or not only
        }
