"""The methods and the kinds of equipment, event and statement: Gaugebook's own, and those of plug-ins.

The kinds of equipment and statement answer `[name]` for any name, with a stand-in, since stored records
outlive plug-ins. Test with `in` what a user has sent.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import gaugebook.methods
from gaugebook.methods.absent import UnknownStatement, unknown_kind
from gaugebook.methods.declarations import Declarations
from gaugebook.methods.equipment import EquipmentKind, EventDetails
from gaugebook.methods.evaluation import StoredResult
from gaugebook.methods.fields import FieldSpec
from gaugebook.methods.method import Method
from gaugebook.methods.plugins import Plugin, find_plugins
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.statements import Statement

Kind = TypeVar("Kind")


class _WithStandIns(dict[str, Kind]):
    def __init__(self, known: Mapping[str, Kind], stand_in: Callable[[str], Kind]) -> None:
        super().__init__(known)
        self._stand_in = stand_in

    def __missing__(self, name: str) -> Kind:
        return self._stand_in(name)


@dataclass(frozen=True)
class _Catalogue:
    plugins: list[Plugin]
    methods: Mapping[str, Method[Any]]
    equipment_kinds: Mapping[str, EquipmentKind]
    event_kinds: Mapping[str, type[EventDetails]]
    statements: Mapping[str, type[Statement]]
    limit_groups: Mapping[str, FieldSpec]


@cache
def _built_in() -> Declarations:
    return Declarations.of(gaugebook.methods)


@cache
def _catalogue() -> _Catalogue:
    found = find_plugins(_built_in())
    sources = [_built_in(), *(plugin.declarations for plugin in found)]
    kinds = sorted((kind for each in sources for kind in each.equipment_kinds), key=lambda kind: kind.title)
    stated = sorted(
        (statement for each in sources for statement in each.statements),
        key=lambda statement: len(statement.equipment_kinds) or 1000,
    )
    return _Catalogue(
        plugins=found,
        methods={method.id: method for each in sources for method in each.methods},
        equipment_kinds=_WithStandIns({kind.id: kind for kind in kinds}, unknown_kind),
        event_kinds={details.kind: details for each in sources for details in each.events},
        statements=_WithStandIns({each.kind_name(): each for each in stated}, lambda _: UnknownStatement),
        limit_groups={name: spec for each in sources for name, spec in each.limit_groups.items()},
    )


def plugins() -> list[Plugin]:
    """With those that are left out."""
    return _catalogue().plugins


def methods() -> Mapping[str, Method[Any]]:
    """By id."""
    return _catalogue().methods


def equipment_kinds() -> Mapping[str, EquipmentKind]:
    return _catalogue().equipment_kinds


def event_kinds() -> Mapping[str, type[EventDetails]]:
    return _catalogue().event_kinds


def events_for(equipment_kind: str) -> dict[str, type[EventDetails]]:
    return {kind: each for kind, each in event_kinds().items() if equipment_kind in each.equipment_kinds}


def statements() -> Mapping[str, type[Statement]]:
    """Those made for particular equipment come before the general ones."""
    return _catalogue().statements


def statements_for(equipment_kind: str) -> dict[str, type[Statement]]:
    return {
        kind: statement
        for kind, statement in statements().items()
        if equipment_kind in statement.equipment_kinds or not statement.equipment_kinds
    }


def limit_groups() -> Mapping[str, FieldSpec]:
    """The sets of limits that a laboratory may change, by name."""
    return _catalogue().limit_groups


def method_named(method_id: str) -> Method[Any]:
    if method_id not in methods():
        raise InvalidInputError.at("method", f"must be one of {', '.join(methods())}")
    return methods()[method_id]


def load_statement(stored: StoredResult) -> Statement:
    return statements()[stored.kind].model_validate(stored.values)
