import datetime
from typing import Annotated, Self

from pydantic import model_validator

from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import View, Word
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.scope import Capability

_VALIDITY = Section(40, "Validity, by the days of measuring")


class ScopeEntryData(Form):
    capability: Capability
    valid_from: Annotated[datetime.date | None, About("First day", section=_VALIDITY)] = None
    valid_until: Annotated[
        datetime.date | None,
        About("Last day", section=_VALIDITY, help="An entry is ended here, never deleted."),
    ] = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise InvalidInputError.at("valid_until", "must not be before the first day")
        return self


class NewScopeEntry(ScopeEntryData):
    method: Word


class ScopeQuery(Query):
    sort: str = sorting("title", default="title")
    method: Word | None = None


class ScopeEntryView(View):
    id: int
    revision: int
    method: str
    title: str
    capability: Capability
    valid_from: datetime.date | None
    valid_until: datetime.date | None


class ResultChoice(View):
    """A result of a method that the scope can cover."""

    name: str
    label: str
    unit: str
    variables: dict[str, tuple[str, str]]
    """By name, the label and unit of what its range can be stated in."""
    categories: dict[str, tuple[str, dict[str, str]]]
    """By name, the label and the choices of what else an entry can be limited to."""
