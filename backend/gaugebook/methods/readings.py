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


def _holds_number(cell: Any) -> bool:
    value = cell.get("value") if isinstance(cell, dict) else cell
    return is_number(value) if isinstance(value, str) else isinstance(value, int | float)


def _counts(model: type[BaseModel], document: Any) -> dict[str, int]:
    return {
        entry.path: sum(map(_holds_number, _cells(entry.value)))
        for entry in walk(model, document)
        if entry.spec.kind == "readings"
    }


def deleted_readings(model: type[BaseModel], before: Any, after: Any) -> list[Problem]:
    remaining = _counts(model, after)
    return [
        Problem(path, "a saved reading cannot be deleted: correct it, or exclude it with a reason")
        for path, count in _counts(model, before).items()
        if remaining.get(path, 0) < count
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
