"""What each kind of import does: plan every row against the records, and only then write."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, ClassVar

from gaugebook.formats.tables.limits import MOST_ROWS
from gaugebook.lab.database import Base
from gaugebook.lab.imports.declared import as_texts
from gaugebook.lab.imports.fields import ImportField
from gaugebook.lab.imports.rows import Row
from gaugebook.lab.imports.schemas import Action
from gaugebook.lab.imports.tables import Import
from gaugebook.lab.laboratory import Work
from gaugebook.methods.fields import FieldSpec

_BATCH = 1000


@dataclass
class Entry:
    row: Row
    values: dict[str, Any]
    """As they were understood."""
    action: Action = "create"


class Importer:
    """It keeps plain values, never rows of a table, since it writes in another transaction than it plans."""

    title: ClassVar[str]
    summary: ClassVar[str]
    most_rows: ClassVar[int] = MOST_ROWS
    template: ClassVar[Sequence[Sequence[object]]]
    """Headings, and two examples."""

    def __init__(self, work: Work) -> None:
        self.today = work.today
        self.entries: list[Entry] = []

    @classmethod
    def fields(cls) -> Iterable[ImportField]:
        raise NotImplementedError

    def read(self, row: Row) -> None:
        raise NotImplementedError

    def settle(self) -> None:
        """Checks the rows against each other, and decides each one's action."""

    def declared(self, entry: Entry) -> tuple[dict[str, Any], Iterable[FieldSpec]]:
        """Those of the entry's values that a method declares, and their declarations."""
        return {}, ()

    def shown(self, entry: Entry, fields: Mapping[str, ImportField]) -> dict[str, str]:
        texts = {
            name: fields[name].choices.get(value, str(value))
            for name, value in entry.values.items()
            if name in fields
        }
        return texts | dict(as_texts(*self.declared(entry)))

    def write(self, work: Work, source: Import) -> None:
        raise NotImplementedError


def present(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def add_in_batches(work: Work, rows: Iterable[Base]) -> None:
    waiting = iter(rows)
    while batch := list(islice(waiting, _BATCH)):
        work.session.add_all(batch)
        work.session.flush()
