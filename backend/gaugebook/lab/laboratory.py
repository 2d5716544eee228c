"""The laboratory, and the one way into its records: an actor's checked, audited transaction."""

import dataclasses
import datetime
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar
from zoneinfo import ZoneInfo

from sqlalchemy import Connection
from sqlalchemy.orm import Session

from gaugebook.formats.mailer import Mailer
from gaugebook.lab.audit.recorder import Recorder
from gaugebook.lab.database import Base, Database, Revised
from gaugebook.lab.errors import ChangedError, ForbiddenError, NotFoundError, RepeatedError
from gaugebook.lab.permissions import SYSTEM, Identity, Permission
from gaugebook.lab.retries.tables import KeyedRequest
from gaugebook.lab.settings.tables import Settings
from gaugebook.methods.problems import InvalidInputError

Row = TypeVar("Row", bound=Base)
Edited = TypeVar("Edited", bound=Revised)

LARGEST_ID = 2**31 - 1


@dataclass(frozen=True)
class Laboratory:
    database: Database
    wake: Callable[[int, str], None] = lambda job_id, queue: None
    """Tells a worker of a committed job."""
    lease: datetime.timedelta = datetime.timedelta(seconds=60)
    """How long a worker may be silent before its job is taken over."""
    clock: Callable[[], datetime.datetime] = lambda: datetime.datetime.now(datetime.UTC)
    base_url: str = ""
    """Where people reach it, for links."""
    mailer: Mailer | None = None
    templates: Path | None = None
    """The folder of its own document templates."""
    connection: Connection | None = None

    def actor(self, identity: Identity = SYSTEM) -> "Actor":
        return Actor(self, identity)

    @contextmanager
    def all_or_nothing(self) -> Iterator["Laboratory"]:
        """The same laboratory, with all its operations in one transaction. Jobs wait for a later wake-up."""
        with self.database.transaction(writing=True) as connection:
            yield dataclasses.replace(self, connection=connection, wake=lambda job_id, queue: None)


@dataclass
class Work:
    """One transaction."""

    session: Session
    user: Identity
    now: datetime.datetime
    trail: Recorder
    base_url: str
    only_customer: int | None
    """If set, no other customer's records exist for this work, and none of the laboratory's own."""
    expected_revision: int | None
    queued_jobs: list[tuple[int, str]] = field(default_factory=list)

    @cached_property
    def settings(self) -> Settings:
        return self.session.get_one(Settings, 1)

    @property
    def today(self) -> datetime.date:
        return self.now.astimezone(ZoneInfo(self.settings.time_zone)).date()

    def find(self, table: type[Row], row_id: int) -> Row | None:
        return self.session.get(table, row_id) if 0 < row_id <= LARGEST_ID else None

    def get(self, table: type[Row], row_id: int, owner: Callable[[Row], object] = lambda row: row) -> Row:
        """`owner` leads from the row to the record that has its `customer_id`."""
        row = self.find(table, row_id)
        if row and (
            self.only_customer is None or getattr(owner(row), "customer_id", None) == self.only_customer
        ):
            return row
        raise NotFoundError(f"There is no {table.noun} {row_id}.")

    def revise(self, table: type[Edited], row_id: int) -> Edited:
        """The row, about to be changed."""
        row = self.get(table, row_id)
        if self.expected_revision not in (None, row.revision):
            raise ChangedError(
                f"{self.trail.last_editor(row)} has changed this {table.noun} since you opened it."
            )
        row.revision += 1
        return row

    def named_by(self, path: str, table: type[Row], row_id: int) -> Row:
        """The row that a field refers to."""
        if row := self.find(table, row_id):
            return row
        raise InvalidInputError.at(path, f"there is no {table.noun} {row_id}")

    def add(self, row: Row) -> Row:
        self.session.add(row)
        self.session.flush()
        return row

    def with_user(self, user_ids: list[int]) -> list[int]:
        """A list of contributors, with the present user among them."""
        return user_ids if self.user.id is None or self.user.id in user_ids else [*user_ids, self.user.id]

    def require_past(self, path: str, day: datetime.date | None) -> None:
        if day and day > self.today:
            raise InvalidInputError.at(path, "must not be in the future")
        if day and day.year < 1800:
            raise InvalidInputError.at(path, "must not be before 1800")


@dataclass(frozen=True)
class Actor:
    laboratory: Laboratory
    identity: Identity
    expected_revision: int | None = None
    """Of the record that it is about to change."""
    request_key: tuple[str, str] | None = None
    """An idempotency key, and the hash of its request."""

    def require(self, permission: Permission) -> None:
        if not self.identity.may(permission):
            raise ForbiddenError(f"Your role may not {permission.value}.")

    @contextmanager
    def reading(self, permission: Permission = Permission.READ) -> Iterator[Work]:
        with self._work(permission, writing=False) as work:
            yield work

    @contextmanager
    def changing(self, permission: Permission, action: str, reason: str = "") -> Iterator[Work]:
        """Every row that changes gets its audit entry under `action`, in the same transaction."""
        if self.identity.read_only:
            raise ForbiddenError("This token may only read.")
        with self._work(permission, writing=True) as work:
            # Noting a refused password is not the change that was asked for.
            if self.request_key and permission is not Permission.OWN_ACCOUNT:
                _use_key(work, *self.request_key)
            yield work
            work.trail.write(self.identity, work.now, action, reason)
            work.session.commit()
        for job_id, queue in work.queued_jobs:
            self.laboratory.wake(job_id, queue)

    @contextmanager
    def _work(self, permission: Permission, *, writing: bool) -> Iterator[Work]:
        self.require(permission)
        shared = self.laboratory.connection
        with (
            nullcontext(shared)
            if shared
            else self.laboratory.database.transaction(writing=writing) as connection,
            Session(
                connection,
                expire_on_commit=False,
                join_transaction_mode="create_savepoint" if shared else "rollback_only",
            ) as session,
        ):
            is_confined = permission is Permission.READ_OWN and not self.identity.may(Permission.READ)
            customer = (self.identity.customer_id or 0) if is_confined else None
            yield Work(
                session,
                self.identity,
                self.laboratory.clock(),
                Recorder(session),
                self.laboratory.base_url,
                customer,
                self.expected_revision,
            )


def _use_key(work: Work, key: str, sha256: str) -> None:
    if work.session.get(KeyedRequest, (work.user.id, key)):
        raise RepeatedError
    work.add(KeyedRequest(user_id=work.user.id, key=key, sha256=sha256, created_at=work.now))
