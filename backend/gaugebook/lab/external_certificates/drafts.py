"""What an uploaded DCC says, in a form that a person can check and then enter."""

from typing import Any

from gaugebook.formats.dcc.contents import DccHeading, DccItem, DccQuantity
from gaugebook.lab.views import View
from gaugebook.methods.problems import Problem


class RegisterMatch(View):
    equipment_id: int
    label: str
    kind: str
    by: str
    """Which number of the register it shares."""
    is_conclusive: bool
    """False for a number that the issuer or a third party gave it, which may agree only by chance."""


class DraftItem(DccItem):
    matches: list[RegisterMatch]


class DraftQuantity(DccQuantity):
    factors: dict[str, float]
    """By the unit of a statement's field: what takes a value to that unit."""


class DraftStatement(View):
    item: int | None
    """Its place in `items`, if the file says which one it is about."""
    equipment_id: int | None
    """Only if that item has exactly one conclusive match, and the statement fits it."""
    statement: dict[str, Any]
    alternatives: list[dict[str, Any]]
    """The same values, as statements for other kinds of equipment."""
    source: str
    problems: list[Problem]
    """What it still lacks."""


class DccDraft(DccHeading):
    items: list[DraftItem]
    statements: list[DraftStatement]
    mapped: list[DraftQuantity]
    """What the statements were made from."""
    unmapped: list[DraftQuantity]
