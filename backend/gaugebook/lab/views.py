"""What operations answer with: views of rows, and pages of them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, Generic, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field
from sqlalchemy import Select, func, or_
from sqlalchemy.orm import InstrumentedAttribute

from gaugebook.lab.database import Base
from gaugebook.lab.laboratory import LARGEST_ID, Row, Work
from gaugebook.methods.form import Form, require_printable
from gaugebook.methods.problems import validate

Item = TypeVar("Item")
Shown = TypeVar("Shown", bound=BaseModel)
Data = TypeVar("Data", bound=Form)

Id = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Word = Annotated[str, Field(max_length=200), AfterValidator(require_printable)]


class View(BaseModel):
    model_config = ConfigDict(frozen=True, from_attributes=True)


class Query(Form):
    limit: int = Field(default=50, ge=1, le=500)
    q: Word = Field(default="", description="Text to look for.")
    after: Id | None = Field(default=None, description="From the `next` link of the page before.")


class Page(View, Generic[Item]):
    items: list[Item]
    after: int | None
    """Where the next page starts, if there is one."""


def page_of_rows(
    work: Work,
    statement: Select[Row],
    key: InstrumentedAttribute[int],
    query: Query,
    searched: Sequence[InstrumentedAttribute[Any]],
    present: Callable[[Sequence[Row]], list[Item]],
) -> Page[Item]:
    """Newest first."""
    for word in query.q.lower().split():
        statement = statement.where(
            or_(*(func.lower(column).contains(word, autoescape=True) for column in searched))
        )
    if query.after:
        statement = statement.where(key < query.after)
    rows = work.session.scalars(statement.order_by(key.desc()).limit(query.limit + 1)).all()
    shown = rows[: query.limit]
    return Page(items=present(shown), after=getattr(shown[-1], key.key) if len(rows) > len(shown) else None)


def as_views(view: type[Shown]) -> Callable[[Sequence[Any]], list[Shown]]:
    return lambda rows: [view.model_validate(row) for row in rows]


def page_of_list(items: Sequence[Item], query: Query, text: Callable[[Item], str]) -> Page[Item]:
    found = [item for item in items if all(word in text(item).lower() for word in query.q.lower().split())]
    start = query.after or 0
    end = start + query.limit
    return Page(items=found[start:end], after=end if end < len(found) else None)


def revised(form: type[Data], row: Base, changes: Mapping[str, Any]) -> Data:
    """A row's present values with some changed, validated as a whole. A null clears a field."""
    present = {name: getattr(row, name) for name in form.model_fields if hasattr(row, name)}
    return validate(form, present | dict(changes))


def assign(row: Base, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        setattr(row, name, value)
