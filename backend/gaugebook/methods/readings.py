"""The rule that a reading, once saved, is corrected or excluded but never deleted."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import BaseModel, ValidationError, model_validator
from pydantic.functional_validators import ModelWrapValidatorHandler

from gaugebook.methods.about import About
from gaugebook.methods.fields import walk
from gaugebook.methods.form import Form, is_blank
from gaugebook.methods.problems import Problem
from gaugebook.metrology.notation import is_number


class Point(Form):
    """A row of readings, which can be excluded as a whole."""

    excluded: Annotated[str, About("Reason for exclusion")] = ""

    @model_validator(mode="wrap")
    @classmethod
    def _excluded_may_be_unfinished(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        try:
            return handler(data)
        except ValidationError:
            if isinstance(data, dict) and isinstance(data.get("excluded"), str) and data["excluded"].strip():
                return cls.model_construct(excluded=data["excluded"])
            raise


@dataclass(frozen=True)
class Exclusion:
    what: str
    reason: str


def _cells(typed: Any) -> list[Any]:
    if isinstance(typed, dict) and isinstance(typed.get("observations"), list):
        return list(typed["observations"])
    return [typed]


def _typed_values(model: type[BaseModel], document: Any) -> dict[str, list[Any]]:
    """What is in the cells of each series, leaving out blanks."""
    typed = {}
    for entry in walk(model, document):
        if entry.spec.kind == "readings":
            values = (cell.get("value") if isinstance(cell, dict) else cell for cell in _cells(entry.value))
            typed[entry.path] = [value for value in values if not is_blank(value)]
    return typed


def deleted_readings(model: type[BaseModel], before: Any, after: Any) -> list[Problem]:
    """Text that is no number was never a reading, and may go."""
    remaining = _typed_values(model, after)
    return [
        Problem(path, "a saved reading cannot be deleted: correct it, or exclude it with a reason")
        for path, values in _typed_values(model, before).items()
        if len(remaining.get(path, ())) < sum(is_number(str(value)) for value in values)
    ]


def exclusions(model: type[BaseModel], document: dict[str, Any]) -> Iterator[Exclusion]:
    for entry in walk(model, document):
        if entry.spec.name == "excluded" and entry.row is not None and not is_blank(entry.value):
            yield Exclusion(f"Row {entry.row + 1}", entry.value)
        elif entry.spec.kind == "readings":
            for number, cell in enumerate(_cells(entry.value), start=1):
                if isinstance(cell, dict) and not is_blank(cell.get("excluded")):
                    yield Exclusion(f"{entry.label}, reading {number}", cell["excluded"])


def without_readings(model: type[BaseModel], document: dict[str, Any]) -> dict[str, Any]:
    """The settings and references of a worksheet, to start another run from."""
    fresh = copy.deepcopy(document)
    for entry in walk(model, fresh):
        holds_points = entry.spec.kind == "table" and issubclass(entry.spec.models[0], Point)
        if entry.spec.kind == "readings" or holds_points:
            entry.parent.pop(entry.spec.name, None)
    return fresh
