"""The one way in which every list is filtered, searched, sorted and paged."""

import operator
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import AfterValidator, Field, field_validator
from sqlalchemy import func, select

from gaugebook.lab.laboratory import Row, Work
from gaugebook.lab.list_indexes import GROWING, Listed
from gaugebook.lab.paging import Condition, Pager, has_words, read_place, visible
from gaugebook.lab.views import View, Word
from gaugebook.methods.form import Form, require_printable

Item = TypeVar("Item")

_Place = Annotated[str, Field(max_length=4000), AfterValidator(require_printable)]
_COMPARISONS = {"_from": operator.ge, "_until": operator.le}


def sorting(*names: str, default: str = "-id") -> Any:
    """The `sort` field of a query: one of these columns, or the id."""
    orders: Any = [sign + name for name in ("id", *names) for sign in ("", "-")]
    return Field(
        default=default, description="A leading - reverses the order.", json_schema_extra={"enum": orders}
    )


class Query(Form):
    """A further field filters by the column of its name.

    `_from` and `_until` after a name include their end.
    """

    limit: int = Field(default=50, ge=1, le=500)
    q: Word = Field(default="", description="Words to look for.")
    sort: str = sorting()
    after: _Place | None = Field(default=None, description="From the `next` link of the page before.")
    format: Literal["json", "csv", "xlsx"] = Field(default="json", description="A file holds every page.")

    @classmethod
    def orders(cls) -> list[str]:
        described: Any = cls.model_fields["sort"].json_schema_extra
        return list(described["enum"])

    @field_validator("sort")
    @classmethod
    def _is_offered(cls, order: str) -> str:
        if order not in cls.orders():
            raise ValueError(f"must be one of {', '.join(cls.orders())}")
        return order


class Page(View, Generic[Item]):
    items: list[Item]
    after: str | None
    """Where the next page starts, if there is one."""


def page_of_rows(
    work: Work,
    table: type[Row],
    query: Query,
    present: Callable[[Sequence[Row]], list[Item]],
    *conditions: Condition,
) -> Page[Item]:
    filters = _filters(work, table, query)
    by = query.sort.removeprefix("-")
    ends = [by + suffix for suffix in _COMPARISONS]
    within = GROWING.get(table.__tablename__, Listed()).sorted_within
    ends += [name for name in within if by in within[name] and "," not in (getattr(query, name, "") or "")]
    bounds = [filters.pop(name) for name in ends if name in filters]
    pager = Pager(work, table, query.sort, query.after, query.limit + 1)
    rows = pager.find(bounds, [*conditions, *visible(work, table), *filters.values()], query.q.split())
    shown = rows[: query.limit]
    return Page(items=present(shown), after=pager.place_of(shown[-1]) if len(rows) > len(shown) else None)


def conditions_of(work: Work, table: type[Row], query: Query) -> list[Condition]:
    return [
        *visible(work, table),
        *_filters(work, table, query).values(),
        *has_words(work, table, query.q.split()),
    ]


def _filters(work: Work, table: type[Row], query: Query) -> dict[str, Condition]:
    """By the name of their field."""
    columns = table.__table__.columns
    filters: dict[str, Condition] = {}
    for name, value in query:
        suffix = next((each for each in _COMPARISONS if name.endswith(each)), "")
        column = columns.get(name.removesuffix(suffix))
        if value is None or column is None or name in Query.model_fields:
            continue
        if suffix:
            filters[name] = _COMPARISONS[suffix](column, value)
        elif isinstance(value, str) and "," in value:
            filters[name] = column.in_(value.split(","))
        else:
            filters[name] = column == value
    return filters


def count_of(work: Work, table: type[Row], query: Query, *conditions: Condition, most: int = 1000) -> int:
    """Counting stops at `most`, so that it takes no longer in a large laboratory."""
    rows = select(table.__table__.columns["id"]).where(*conditions, *conditions_of(work, table, query))
    return work.session.scalars(select(func.count()).select_from(rows.limit(most).subquery())).one()


def page_of_list(items: Sequence[Item], query: Query, text: Callable[[Item], str]) -> Page[Item]:
    """`items` come in the order that `-id` stands for."""
    found = [item for item in items if all(word in text(item).lower() for word in query.q.lower().split())]
    start = max(read_place(query.after or "0", int), 0)
    end = start + query.limit
    ordered = found[::-1] if query.sort == "id" else found
    return Page(items=ordered[start:end], after=str(end) if end < len(found) else None)
