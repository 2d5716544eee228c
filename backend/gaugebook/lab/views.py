"""What operations answer with, and how they change a row."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, WithJsonSchema

from gaugebook.lab.database import Base
from gaugebook.lab.laboratory import LARGEST_ID
from gaugebook.methods.about import About
from gaugebook.methods.form import Form, require_printable
from gaugebook.methods.problems import validate

Shown = TypeVar("Shown", bound=BaseModel)
Data = TypeVar("Data", bound=Form)

Id = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Word = Annotated[str, Field(max_length=200), AfterValidator(require_printable)]


class View(BaseModel):
    model_config = ConfigDict(
        frozen=True, from_attributes=True, json_schema_serialization_defaults_required=True
    )


class Reason(Form):
    reason: Annotated[str, About("Reason", control="paragraphs", longest=2000)]


def one_of(values: Iterable[str]) -> WithJsonSchema:
    """Lists the values of a view's text in the API's description."""
    return WithJsonSchema({"type": "string", "enum": list(values)})


def view_with(view: type[Shown], row: object, **values: Any) -> Shown:
    """A view of the row's attributes, with these in place of them."""
    own = {
        name: getattr(row, name) for name in view.model_fields if name not in values and hasattr(row, name)
    }
    return view.model_validate(own | values)


def as_views(view: type[Shown]) -> Callable[[Sequence[Any]], list[Shown]]:
    return lambda rows: [view.model_validate(row) for row in rows]


def revised(form: type[Data], row: Base, changes: Mapping[str, Any]) -> Data:
    """A row's present values with some changed, validated as a whole. A null clears a field."""
    present = {name: getattr(row, name) for name in form.model_fields if hasattr(row, name)}
    return validate(form, present | dict(changes))


def assign(row: Base, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        setattr(row, name, value)
