"""What each audited row should hold, going by the trail alone."""

import datetime
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from sqlalchemy import JSON, Table

from gaugebook.lab.audit.recorder import plain
from gaugebook.lab.database import Document
from gaugebook.methods.problems import join

Leaves = Counter[tuple[str, Any]]


class ExpectedRow:
    def __init__(self) -> None:
        self.values: Document = {}
        self._documents: dict[str, Leaves] = defaultdict(Counter)

    def apply(self, table: Table, path: str, change: Document) -> None:
        """The trail has a JSON column as changes to its parts, so those are kept as single values."""
        column = path.partition(".")[0]
        if column not in table.c or not isinstance(table.c[column].type, JSON):
            self.values[path] = change["after"]
        elif path == column:
            self._documents[column] = _leaves(path, change["after"])
        else:
            self._documents[column] -= _leaves(path, change["before"])
            self._documents[column] += _leaves(path, change["after"])

    def differs_from(self, stored: Mapping[str, Any]) -> list[str]:
        """The columns that do. One that the trail never names may have come with a later version."""
        return [name for name, value in stored.items() if not self._agrees(name, value)]

    def _agrees(self, name: str, stored: Any) -> bool:
        if name in self._documents:
            return self._documents[name] == _leaves(name, stored)
        recorded = self.values.get(name, plain(stored))
        if isinstance(stored, datetime.datetime) and recorded:
            return stored == datetime.datetime.fromisoformat(recorded)
        return bool(plain(stored) == recorded)


def replay(
    entries: Iterable[tuple[str, int, Document]], tables: Mapping[str, Table]
) -> Iterator[tuple[str, int, ExpectedRow]]:
    """`entries` are the subject, its id and the changes, with each subject's together and in order."""
    for (subject, subject_id), group in itertools.groupby(entries, key=lambda entry: entry[:2]):
        rows: dict[tuple[str, int], ExpectedRow] = defaultdict(ExpectedRow)
        for *_, changes in group:
            for path, change in changes.items():
                name, _dot, rest = path.partition(".")
                row_id, _dot, column = rest.partition(".")
                if name in tables and row_id.isdigit() and name not in tables[subject].c:
                    rows[name, int(row_id)].apply(tables[name], column, change)
                else:
                    rows[subject, subject_id].apply(tables[subject], path, change)
        yield from ((name, row_id, expected) for (name, row_id), expected in rows.items())


def _leaves(path: str, value: Any) -> Leaves:
    def walk(path: str, value: Any) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict | list):
            for key, part in value.items() if isinstance(value, dict) else enumerate(value):
                yield from walk(join(path, key), part)
        elif value is not None:
            yield path, value

    return Counter(walk(path, value))
