"""Finds what the modules of this package declare as METHOD, EQUIPMENT_KINDS, EVENTS and STATEMENTS."""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import gaugebook.methods
from gaugebook.methods.equipment import EquipmentKind, EventDetails
from gaugebook.methods.evaluation import StoredResult
from gaugebook.methods.fields import FieldSpec, fields_of
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.statements import Statement


def _declared(name: str) -> Iterator[Any]:
    for found in pkgutil.walk_packages(gaugebook.methods.__path__, "gaugebook.methods."):
        declaration = getattr(importlib.import_module(found.name), name, ())
        yield from declaration if isinstance(declaration, tuple) else (declaration,)


@cache
def methods() -> Mapping[str, Method[Any]]:
    return {method.id: method for method in _declared("METHOD")}


@cache
def equipment_kinds() -> Mapping[str, EquipmentKind]:
    return {kind.id: kind for kind in sorted(_declared("EQUIPMENT_KINDS"), key=lambda kind: kind.title)}


@cache
def event_kinds() -> Mapping[str, type[EventDetails]]:
    return {details.kind: details for details in _declared("EVENTS")}


def events_for(equipment_kind: str) -> dict[str, type[EventDetails]]:
    return {kind: each for kind, each in event_kinds().items() if equipment_kind in each.equipment_kinds}


@cache
def statements() -> Mapping[str, type[Statement]]:
    """Those made for particular equipment come before the general ones."""
    found = sorted(_declared("STATEMENTS"), key=lambda each: len(each.equipment_kinds) or 1000)
    return {statement.kind_name(): statement for statement in found}


def statements_for(equipment_kind: str) -> dict[str, type[Statement]]:
    return {
        kind: statement
        for kind, statement in statements().items()
        if equipment_kind in statement.equipment_kinds or not statement.equipment_kinds
    }


@cache
def limit_groups() -> Mapping[str, FieldSpec]:
    """The sets of limits that a laboratory may change, by name."""
    return {
        spec.settings.name: spec
        for method in methods().values()
        for spec in fields_of(method.inputs)
        if spec.settings
    }


def method_named(method_id: str) -> Method[Any]:
    if method_id not in methods():
        raise InvalidInputError.at("method", f"must be one of {', '.join(methods())}")
    return methods()[method_id]


def load_statement(stored: StoredResult) -> Statement:
    return statements()[stored.kind].model_validate(stored.values)
