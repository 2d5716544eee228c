"""Tells a database that fails for now from a mistake of ours."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError, OperationalError
from sqlalchemy.exc import TimeoutError as NoConnectionError

from gaugebook.lab.errors import UnavailableError

BUSY = "The database is busy with other work, such as a large import. Nothing was saved. Try again."
_FULL = "The database cannot write, and its disk may be full. Nothing was saved."
_LOST = "The database is out of reach. Try again, and look first whether your change was saved."
_DAMAGED = "The database's file is damaged. Restore a backup."
_CAUSES = {
    **dict.fromkeys(("SQLITE_CORRUPT", "XX001"), _DAMAGED),
    **dict.fromkeys(("SQLITE_BUSY", "55P03"), BUSY),
    **dict.fromkeys(("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_CANTOPEN", "SQLITE_READONLY", "53100"), _FULL),
}
"""By the start of SQLite's name or PostgreSQL's code for the error."""
_log = logging.getLogger(__name__)


@contextmanager
def outages() -> Iterator[None]:
    try:
        yield
    except NoConnectionError as error:
        raise UnavailableError(BUSY) from error
    except DBAPIError as error:
        if (cause := _cause_of(error)) is None:
            raise
        _log.warning("The database failed: %s", " ".join(str(error.orig).split()))
        raise UnavailableError(cause) from error


def _cause_of(error: DBAPIError) -> str | None:
    is_postgresql = hasattr(error.orig, "sqlstate")
    code = getattr(error.orig, "sqlstate" if is_postgresql else "sqlite_errorname", None) or ""
    is_lost = error.connection_invalidated or (is_postgresql and isinstance(error, OperationalError))
    known = (cause for start, cause in _CAUSES.items() if code.startswith(start))
    return next(known, _LOST if is_lost else None)
