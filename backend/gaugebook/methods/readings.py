"""The rule that a reading, once saved, is corrected or excluded but never deleted."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, model_validator
from pydantic.functional_validators import ModelWrapValidatorHandler

from gaugebook.methods.about import About
from gaugebook.methods.fields import walk
from gaugebook.methods.form import Form, is_blank
from gaugebook.methods.problems import Problem
from gaugebook.methods.quantity import exclusion_reason


class Point(Form):
    """A row of readings, which can be excluded as a whole."""

    excluded: Annotated[str, About("Reason for exclusion")] = ""

    @model_validator(mode="wrap")
    @classmethod
    def _excluded_feeds_nothing(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        return cls.model_construct(excluded=reason) if (reason := exclusion_reason(data)) else handler(data)


Row = TypeVar("Row", bound=Point)


def included(rows: Sequence[Row]) -> dict[int, Row]:
    """By their index."""
    return {index: row for index, row in enumerate(rows) if not row.excluded}


@dataclass(frozen=True)
class Exclusion:
    what: str
    reason: str


def _cells(typed: Any) -> list[Any]:
    if isinstance(typed, dict) and isinstance(typed.get("observations"), list):
        return list(typed["observations"])
    return [typed]


def _filled_cells(model: type[BaseModel], document: Any) -> dict[str, int]:
    return {
        entry.path: sum(
            not is_blank(cell.get("value") if isinstance(cell, dict) else cell)
            for cell in _cells(entry.value)
        )
        for entry in walk(model, document)
        if entry.spec.kind == "readings"
    }


def deleted_readings(model: type[BaseModel], before: Any, after: Any) -> list[Problem]:
    """Text that is no number counts too, or a reading could be typed over and then cleared."""
    remaining = _filled_cells(model, after)
    texts = {entry.path: entry.value for entry in walk(model, after) if entry.spec.about.verbatim}
    return [
        Problem(path, "a saved reading cannot be deleted: correct it, or exclude it with a reason")
        for path, count in _filled_cells(model, before).items()
        if remaining.get(path, 0) < count
    ] + [
        Problem(entry.path, "an instrument's output cannot be changed or deleted once it is saved")
        for entry in walk(model, before)
        if entry.spec.about.verbatim and not is_blank(entry.value) and texts.get(entry.path) != entry.value
    ]


def exclusions(model: type[BaseModel], document: dict[str, Any]) -> Iterator[Exclusion]:
    labels = {}
    for entry in walk(model, document):
        labels[entry.spec.name] = f"“{entry.spec.about.label}”"
        if (
            entry.spec.name == "excluded"
            and entry.row is not None
            and (reason := exclusion_reason(entry.parent))
        ):
            table = entry.path.split(".")[-3]
            yield Exclusion(
                f"Row {entry.row + 1}" + ("" if table == "points" else f" of {labels[table]}"), reason
            )
        elif entry.spec.kind == "readings" and (reason := exclusion_reason(entry.value)):
            yield Exclusion(entry.label, reason)
        elif entry.spec.kind == "readings":
            for number, cell in enumerate(_cells(entry.value), start=1):
                if reason := exclusion_reason(cell):
                    yield Exclusion(f"{entry.label}, reading {number}", reason)


def without_readings(model: type[BaseModel], document: dict[str, Any]) -> dict[str, Any]:
    """The settings and references of a worksheet, to start another run from."""
    fresh = copy.deepcopy(document)
    for entry in walk(model, fresh):
        holds_points = entry.spec.kind == "table" and issubclass(entry.spec.models[0], Point)
        holds_texts = any(child.about.verbatim for child in entry.spec.children)
        if entry.spec.kind == "readings" or holds_points or holds_texts:
            entry.parent.pop(entry.spec.name, None)
    return fresh
