"""What the modules of one package declare as METHOD, EQUIPMENT_KINDS, EVENTS and STATEMENTS."""

import importlib
import pkgutil
from dataclasses import dataclass
from types import ModuleType
from typing import Any, Self

from gaugebook.methods.equipment import EquipmentKind, EventDetails
from gaugebook.methods.fields import FieldSpec, fields_of
from gaugebook.methods.method import Method
from gaugebook.methods.statements import Statement


class DeclarationError(Exception):
    """Its text is for the author of the package."""


@dataclass(frozen=True)
class Declarations:
    methods: tuple[Method[Any], ...] = ()
    equipment_kinds: tuple[EquipmentKind, ...] = ()
    events: tuple[type[EventDetails], ...] = ()
    statements: tuple[type[Statement], ...] = ()

    @classmethod
    def of(cls, package: ModuleType) -> Self:
        below = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        modules = [package, *(importlib.import_module(each.name) for each in below)]
        return cls(
            _declared(modules, "METHOD", Method),
            _declared(modules, "EQUIPMENT_KINDS", EquipmentKind),
            _declared(modules, "EVENTS", EventDetails),
            _declared(modules, "STATEMENTS", Statement),
        )

    @property
    def limit_groups(self) -> dict[str, FieldSpec]:
        specs = (spec for method in self.methods for spec in fields_of(method.inputs))
        return {spec.settings.name: spec for spec in specs if spec.settings}

    @property
    def ids(self) -> list[tuple[str, str]]:
        """Each with what it is the id of. Stored records refer to these."""
        return [
            *(("method", each.id) for each in self.methods),
            *(("kind of equipment", each.id) for each in self.equipment_kinds),
            *(("kind of event", each.kind) for each in self.events),
            *(("statement", each.kind_name()) for each in self.statements),
            *(("group of limits", name) for name in self.limit_groups),
        ]


def _declared(modules: list[ModuleType], name: str, kind: type) -> tuple[Any, ...]:
    """One that several modules import counts once."""
    found = {}
    for module in modules:
        declared = getattr(module, name, ())
        for each in declared if isinstance(declared, tuple | list) else (declared,):
            if not (isinstance(each, kind) or (isinstance(each, type) and issubclass(each, kind))):
                raise DeclarationError(f"{module.__name__}.{name} holds what is no {kind.__name__}")
            found[id(each)] = each
    return tuple(found.values())
