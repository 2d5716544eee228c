"""Finding one page of a table without reading all of it."""

import operator
import re
from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from pydantic import TypeAdapter
from sqlalchemy import (
    ColumnElement,
    Select,
    Text,
    and_,
    column,
    func,
    literal,
    literal_column,
    or_,
    select,
    table,
    true,
    tuple_,
)

from gaugebook.lab.laboratory import LARGEST_ID, Row, Work
from gaugebook.lab.list_indexes import GROWING, LONGEST_KEY, search_table, searched_text, sort_key
from gaugebook.methods.problems import InvalidInputError

Condition = ColumnElement[bool]
Selected = TypeVar("Selected", bound=Select[*tuple[Any, ...]])

BUDGETS = (500, 5000, 50_000)
"""How many rows each way of finding a page may read, before the other has its turn."""


def visible(work: Work, rows: type[Row]) -> list[Condition]:
    return [] if work.only_customer is None else [rows.__table__.columns["customer_id"] == work.only_customer]


def has_words(work: Work, rows: type[Row], words: Sequence[str]) -> list[Condition]:
    text = literal_column(searched_text(rows, f"{rows.__tablename__}."), Text)
    is_sqlite = work.session.get_bind().dialect.name == "sqlite"

    def has(word: str) -> Condition:
        pattern = "%" + re.sub("[/%_]", r"/\g<0>", word) + "%"
        if is_sqlite and word.isascii():  # Its LIKE ignores such capitals, with no call into Python.
            return text.like(pattern, escape="/")
        # The database lowers both sides, since its idea of small letters may not be Python's.
        return func.lower(text).like(func.lower(pattern), escape="/")

    return [has(word) for word in words if rows.searched]


def has_text(work: Work, rows: type[Row], name: str, text: str) -> Condition:
    """Whatever its capitals, by the index with which that column is sorted."""
    engine = work.session.get_bind().dialect.name
    key = sort_key(rows.__table__.columns[name], engine, f"{rows.__tablename__}.")
    return literal_column(key, Text) == _as_sort_key(text, engine)


def _as_sort_key(text: str, engine: str) -> ColumnElement[str]:
    return literal(text) if engine == "sqlite" else func.lower(func.substr(text, 1, LONGEST_KEY))


def read_place(text: str, kind: type[Any]) -> Any:
    try:
        value = TypeAdapter(kind).validate_strings(text)
    except ValueError:
        raise _no_place() from None
    if isinstance(value, int) and abs(value) > LARGEST_ID:
        raise _no_place()
    return value


def _no_place() -> InvalidInputError:
    return InvalidInputError.at("after", "must come from the `next` link of this list")


class _Stretch(NamedTuple):
    """A piece of what is left of the order, which is one run of an index."""

    condition: Condition
    keys: tuple[ColumnElement[Any], ...]


class Pager(Generic[Row]):
    """Rows in the order of `sort`, with blanks last, from behind the place `after`."""

    def __init__(self, work: Work, rows: type[Row], sort: str, after: str | None, count: int) -> None:
        self._work, self._session, self._rows, self._count = work, work.session, rows, count
        self._engine = work.session.get_bind().dialect.name
        self._id: ColumnElement[int] = rows.__table__.columns["id"]
        self._column = rows.__table__.columns[sort.removeprefix("-")]
        self._by_id, self._is_descending = self._column is self._id, sort.startswith("-")
        key = sort_key(self._column, self._engine, f"{rows.__tablename__}.")
        self._key: ColumnElement[Any] = self._id if self._by_id else literal_column(key, self._column.type)
        self._stretches = self._stretches_after(after)

    def find(self, bounds: list[Condition], filters: list[Condition], words: Sequence[str]) -> list[Row]:
        """`bounds` are the filters that an index in the order of the list serves."""
        wanted = [*filters, *has_words(self._work, self._rows, words)]
        is_one_run = self._by_id and not words and all(map(_is_equality, filters))
        if self._rows.__tablename__ in GROWING and not is_one_run:
            ids = self._race(bounds, filters, words, and_(true(), *wanted))
            if ids is not None:
                loaded = self._session.execute(select(self._id, self._rows).where(self._id.in_(ids)))
                by_id = dict(loaded.all())
                return [by_id[each] for each in ids]
        found: list[Row] = []
        for stretch in self._stretches:
            if len(found) < self._count:
                rows = self._along(stretch, select(self._rows).where(*bounds, *wanted))
                found += self._session.scalars(rows.limit(self._count - len(found)))
        return found

    def place_of(self, row: Row) -> str:
        """It holds the sorted value too, since the row may have moved when the next page is asked for."""
        row_id, value = (getattr(row, each.name) for each in (self._id, self._column))
        return str(row_id) if self._by_id or value is None else f"{row_id}_{value}"

    def _stretches_after(self, after: str | None) -> list[_Stretch]:
        follows, by_key = operator.lt if self._is_descending else operator.gt, (self._key, self._id)
        row_id, has_value, value = (after or "").partition("_")
        last_id = read_place(row_id, int) if after else 0
        beyond = follows(self._id, last_id) if after else true()
        if self._by_id:
            return [_Stretch(beyond, (self._id,))]
        blanks = [_Stretch(self._key.is_(None), by_key)] if self._column.nullable else []
        if not after:
            return [_Stretch(self._key.is_not(None) if blanks else true(), by_key), *blanks]
        if not has_value:
            if not blanks:
                raise _no_place()
            return [_Stretch(self._key.is_(None) & beyond, by_key)]
        kind = self._column.type.python_type
        last = _as_sort_key(value, self._engine) if kind is str else read_place(value, kind)
        if self._engine != "sqlite":  # Asked for the ties alone, PostgreSQL may walk along the ids.
            return [_Stretch(follows(tuple_(*by_key), tuple_(last, last_id)), by_key), *blanks]
        ties = _Stretch((self._key == last) & beyond, (self._id,))
        return [ties, _Stretch(follows(self._key, last), by_key), *blanks]

    def _along(self, stretch: _Stretch, rows: Selected) -> Selected:
        return rows.where(stretch.condition).order_by(*self._order(*stretch.keys))

    def _order(self, *keys: ColumnElement[Any]) -> list[ColumnElement[Any]]:
        return [each.desc() if self._is_descending else each.asc() for each in keys]

    def _race(
        self, bounds: list[Condition], filters: list[Condition], words: Sequence[str], wanted: Condition
    ) -> Sequence[int] | None:
        """Few matches are quickest to sort, and many are quickest to meet by walking in order.

        A database's planner has to guess which it is, and a wrong guess reads the whole table.
        """
        rest = or_(*(each.condition for each in self._stretches))
        sources = [select(self._id).where(*filters, *bounds)] if filters else []
        if self._engine != "sqlite" and any(len(word) >= 3 for word in words):
            sources = [select(self._id).where(wanted, *bounds)]
        elif self._engine == "sqlite" and (indexed := _with_trigrams(self._rows, words)) is not None:
            if self._by_id and not filters:
                rowid = indexed.selected_columns[0]
                streamed = indexed.join(self._rows, self._id == rowid).where(wanted, rest)
                ordered = streamed.order_by(*self._order(rowid))
                return self._session.scalars(ordered.limit(self._count)).all()
            sources.append(indexed)
        for budget in BUDGETS if sources else ():
            for source in sources:
                few = source.limit(budget)
                if self._session.scalars(select(func.count()).select_from(few.subquery())).one() < budget:
                    return self._sorted(few, and_(wanted, rest, *bounds), budget)
            if (ids := self._walked(bounds, wanted, budget)) is not None:
                return ids
        return None

    def _marked(self, wanted: Condition) -> Select[Any, Any, Any]:
        """As a column, a condition has no say in which index is read."""
        return select(self._id.label("id"), self._key.label("key"), wanted.label("is_wanted"))

    def _sorted(self, few: Select[int], wanted: Condition, budget: int) -> Sequence[int]:
        rows = self._marked(wanted).where(self._id.in_(few.correlate(None))).limit(budget).subquery()
        order = (rows.c.key.is_(None), *self._order(rows.c.key, rows.c.id))
        page = select(rows.c.id).where(rows.c.is_wanted).order_by(*order)
        return self._session.scalars(page.limit(self._count)).all()

    def _walked(self, bounds: list[Condition], wanted: Condition, budget: int) -> Sequence[int] | None:
        """None if the budget ran out before the page was full."""
        ids: list[int] = []
        for stretch in self._stretches:
            walk = self._along(stretch, self._marked(wanted).where(*bounds))
            rows = walk.limit(budget).subquery()
            # Both engines keep the inner order. Asking for it again would make SQLite read the whole budget.
            ids += self._session.scalars(
                select(rows.c.id).where(rows.c.is_wanted).limit(self._count - len(ids))
            )
            if len(ids) == self._count:
                break
            if self._session.scalar(walk.with_only_columns(self._id).offset(budget).limit(1)):
                return None
        return ids


def _is_equality(condition: Condition) -> bool:
    return getattr(condition, "operator", None) is operator.eq


def _with_trigrams(rows: type[Row], words: Sequence[str]) -> Select[int] | None:
    """On SQLite, the ids of the rows that have each piece of the words that its index can find."""
    pieces = "".join(
        each if _folds_alike(each) else " " for each in " ".join(words).replace("İ", " ").lower()
    ).split()
    quoted = ['"{}"'.format(each.replace('"', '""')) for each in pieces if len(each) >= 3]
    index = table(search_table(rows), column("rowid"), column(search_table(rows)))
    match = index.c[search_table(rows)].match(" ".join(dict.fromkeys(quoted)))
    return select(index.c.rowid).where(match) if quoted else None


def _folds_alike(character: str) -> bool:
    """SQLite does not know the capitals that Unicode added lately."""
    return character < "\u0180" or "\u0430" <= character <= "\u045f" or character.upper() == character
