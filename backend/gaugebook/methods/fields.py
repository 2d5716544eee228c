"""A form's fields as plain data: what worksheets are drawn from, and typed documents are walked by."""

import datetime
import typing
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeVar

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from gaugebook.methods.about import About, FromRegister, FromSettings, alternatives
from gaugebook.methods.problems import join
from gaugebook.methods.quantity import Quantity, Readings, Term

Marker = TypeVar("Marker")

# Subclasses come before their bases.
_TYPES: dict[type, str] = {
    Readings: "readings",
    Term: "term",
    Quantity: "quantity",
    BaseModel: "group",
    bool: "boolean",
    int: "integer",
    float: "number",
    datetime.date: "date",
    str: "text",
}


@dataclass(frozen=True, kw_only=True)
class FieldSpec:
    name: str
    kind: str
    """One of the values of `_TYPES`, or one that `_spec` gives."""
    about: About
    required: bool
    default: Any
    models: tuple[type[BaseModel], ...]
    """What a group, a table's row or a field filled by the laboratory is validated as."""
    register: FromRegister | None
    settings: FromSettings | None

    @property
    def children(self) -> tuple["FieldSpec", ...]:
        return fields_of(self.models[0]) if self.kind in ("group", "table") else ()


def fields_of(model: type[BaseModel]) -> tuple[FieldSpec, ...]:
    """The fields that have an About, in the order of their sections."""
    return _fields_of(model)


@cache
def _fields_of(model: type[BaseModel]) -> tuple[FieldSpec, ...]:
    specs = [
        _spec(name, info, about)
        for name, info in model.model_fields.items()
        if (about := _marker(info, About))
    ]
    return tuple(sorted(specs, key=lambda spec: spec.about.section.order if spec.about.section else 0))


def _marker(info: FieldInfo, kind: type[Marker]) -> Marker | None:
    return next((each for each in info.metadata if isinstance(each, kind)), None)


def _spec(name: str, info: FieldInfo, about: About) -> FieldSpec:
    members = alternatives(info.annotation)
    register, settings = _marker(info, FromRegister), _marker(info, FromSettings)
    if register or settings:
        kind = "equipment" if register else "settings"
    elif typing.get_origin(members[0]) is list and alternatives(typing.get_args(members[0])[0])[0] in (
        str,
        int,
    ):
        kind = "words"
    elif typing.get_origin(members[0]) is list:
        kind, members = "table", alternatives(typing.get_args(members[0])[0])
    elif typing.get_origin(members[0]) is dict:
        kind = "named-text" if members[0] == dict[str, str] else "named"
    elif about.choices or about.suggestions:
        kind = "text"
    else:
        plain = members[0] if isinstance(members[0], type) else object
        kind = next((label for base, label in _TYPES.items() if issubclass(plain, base)), "other")
    return FieldSpec(
        name=name,
        kind=kind,
        about=about,
        required=info.is_required(),
        default=info.default if isinstance(info.default, str | int | float) else None,
        models=tuple(each for each in members if isinstance(each, type) and issubclass(each, BaseModel)),
        register=register,
        settings=settings,
    )


@dataclass(frozen=True)
class Entry:
    """One field of a typed document. The document may be incomplete or wrong."""

    path: str
    spec: FieldSpec
    parent: dict[str, Any]
    row: int | None

    @property
    def value(self) -> Any:
        return self.parent.get(self.spec.name)

    @property
    def label(self) -> str:
        return self.spec.about.label if self.row is None else f"{self.spec.about.label}, row {self.row + 1}"


def walk(model: type[BaseModel], document: Any, prefix: str = "", row: int | None = None) -> Iterator[Entry]:
    """Every declared field, down through groups and the rows of tables."""
    if not isinstance(document, dict):
        return
    for spec in fields_of(model):
        entry = Entry(join(prefix, spec.name), spec, document, row)
        yield entry
        if spec.kind == "group":
            yield from walk(spec.models[0], entry.value, entry.path, row)
        elif spec.kind == "table" and isinstance(entry.value, list):
            for index, each in enumerate(entry.value):
                yield from walk(spec.models[0], each, join(entry.path, index), index)


def quantities_in(form: BaseModel, prefix: str = "") -> Iterator[tuple[str, About, Quantity]]:
    """Every quantity of a validated form, with its path."""
    for spec in fields_of(type(form)):
        path, value = join(prefix, spec.name), getattr(form, spec.name, None)
        if isinstance(value, Quantity):
            yield path, spec.about, value
        elif isinstance(value, BaseModel):
            yield from quantities_in(value, path)
        elif spec.kind == "named" and value:
            for name, each in value.items():
                yield join(path, name), replace(spec.about, label=name), each
        elif spec.kind == "table" and value:
            for index, each in enumerate(value):
                yield from quantities_in(each, join(path, index))


def initial_values(model: type[BaseModel]) -> dict[str, Any]:
    return {spec.name: spec.about.initial for spec in fields_of(model) if spec.about.initial is not None}


def gaps(model: type[BaseModel], document: dict[str, Any]) -> list[str]:
    """The labels of the expected fields that are empty."""
    return [each.label for each in walk(model, document) if each.value in (None, "") and _is_expected(each)]


def _is_expected(entry: Entry) -> bool:
    expected = entry.spec.about.expected
    if isinstance(expected, bool):
        return expected
    references = ((entry.parent.get(name), kinds) for name, kinds in expected.items())
    return all(
        isinstance(reference, dict) and reference.get("kind") in kinds for reference, kinds in references
    )
