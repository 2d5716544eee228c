"""SQLite or PostgreSQL, behind one kind of transaction."""

import datetime
import hashlib
import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    URL,
    Connection,
    DateTime,
    Dialect,
    MetaData,
    Text,
    TypeDecorator,
    create_engine,
    event,
    make_url,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from gaugebook.lab.errors import ConflictError, UnavailableError
from gaugebook.lab.outages import BUSY, outages

Document = dict[str, Any]

NOT_AUDITED = {"audit": "omit"}
"""Column info for what is derived, or bound by a hash that is audited."""
SECRET = {"audit": "mask"}

_WRITERS_LOCK = 0x6761756765
_LONGEST_WAIT = 60
# A writer whose machine has gone silent must not hold up the others for good.
_TAKE_TURN = (
    f"SELECT set_config('lock_timeout', '{_LONGEST_WAIT}s', true),"
    " set_config('idle_in_transaction_session_timeout', '5min', true),"
    f" pg_advisory_xact_lock({_WRITERS_LOCK})"
)
# A prepared statement's general plan would ignore the search index.
_POSTGRESQL = {"connect_timeout": 10, "prepare_threshold": None}


class UtcDateTime(TypeDecorator[datetime.datetime]):
    impl = DateTime
    cache_ok = True

    def process_bind_param(
        self, value: datetime.datetime | None, dialect: Dialect
    ) -> datetime.datetime | None:
        return value and value.astimezone(datetime.UTC).replace(tzinfo=None)

    def process_result_value(
        self, value: datetime.datetime | None, dialect: Dialect
    ) -> datetime.datetime | None:
        return value and value.replace(tzinfo=datetime.UTC)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        datetime.datetime: UtcDateTime,
        Document: JSON(none_as_null=True),
        list[int]: JSON,
        list[str]: JSON,
    }

    noun: ClassVar[str] = "record"
    audited: ClassVar[bool] = True
    searched: ClassVar[tuple[str, ...]] = ()
    """The columns in which a list looks for words."""

    def audit_subject(self) -> tuple[str, int]:
        """The record in whose trail a change to this row appears."""
        return self.__tablename__, self.__dict__["id"]


class Revised(Base):
    """A record that people edit. Its revision shows whether someone else came first."""

    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-9)
    revision: Mapped[int] = mapped_column(default=1, info=NOT_AUDITED, sort_order=-8)


def fingerprint(document: Any) -> str:
    canonical = json.dumps(document, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(canonical.encode()).hexdigest()


class Database:
    def __init__(self, url: str | URL) -> None:
        address = make_url(url)
        if address.drivername in ("postgres", "postgresql"):
            address = address.set(drivername="postgresql+psycopg")
        self.is_sqlite = address.get_backend_name() == "sqlite"
        self.engine = create_engine(
            address,
            pool_pre_ping=not self.is_sqlite,
            hide_parameters=True,  # They can be secrets, and errors are logged.
            pool_size=10,
            max_overflow=35,
            json_serializer=partial(json.dumps, allow_nan=False, separators=(",", ":")),
            connect_args={"timeout": _LONGEST_WAIT} if self.is_sqlite else _POSTGRESQL,
        )
        if self.is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
        self._turn = threading.Lock()

    @contextmanager
    def transaction(self, *, writing: bool, remodelling: bool = False) -> Iterator[Connection]:
        """Readers see one snapshot. Writers take turns, as the audit chain and the numbering need."""
        with (
            outages(),
            self._own_turn() if writing else nullcontext(),
            self.engine.connect() as connection,
            connection.begin(),
        ):
            if self.is_sqlite:
                if remodelling:
                    connection.detach()
                    connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
                connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")
            elif writing:
                connection.exec_driver_sql(_TAKE_TURN)
            else:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield connection

    @contextmanager
    def remodelling(self) -> Iterator[Connection]:
        """SQLite alters a table by copying it, so here it checks references only at the end."""
        with self.transaction(writing=True, remodelling=True) as connection:
            yield connection
            if self.is_sqlite and (broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
                raise ConflictError(f"Row {broken[1]} of {broken[0]} refers to a missing one of {broken[2]}.")

    @contextmanager
    def _own_turn(self) -> Iterator[None]:
        """A process's writers queue here, where they need no connection and none is passed over."""
        if not self._turn.acquire(timeout=_LONGEST_WAIT):
            raise UnavailableError(BUSY)
        try:
            yield
        finally:
            self._turn.release()


def _prepare_sqlite(connection: Any, _: Any) -> None:
    # Stops the driver from beginning transactions by its own rules.
    connection.isolation_level = None
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")
    # SQLite's own lower() knows only ASCII, and searches should find Müller and Ильин alike.
    connection.create_function("lower", 1, _lower, deterministic=True)


def _lower(text: str | None) -> str | None:
    """Letter by letter, as PostgreSQL does, so that a part of a word stays a part of it."""
    return text and text.replace("İ", "i").replace("Σ", "σ").lower()
