"""Methods and kinds of equipment, grouped as a laboratory looks for them."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.method import Method

_PACKAGES = {"vacuum": "Vacuum", "mass": "Mass", "ultrasound": "Ultrasound"}
_OWN, _ANY = "Your own procedures", "Any discipline"
_Member = TypeVar("_Member")


def discipline_of(member: Method[Any] | EquipmentKind) -> str:
    """That of the package which declares its fields."""
    if isinstance(member, Method) and member.procedure:
        return _OWN
    form = member.inputs if isinstance(member, Method) else member.properties
    return next((_PACKAGES[name] for name in form.__module__.split(".") if name in _PACKAGES), _ANY)


def grouped(members: Iterable[_Member], heading_of: Callable[[_Member], str]) -> dict[str, list[_Member]]:
    groups: dict[str, list[_Member]] = {heading: [] for heading in (_OWN, *_PACKAGES.values(), _ANY)}
    for member in members:
        groups[heading_of(member)].append(member)
    return {heading: found for heading, found in groups.items() if found}
