"""The names that records have in the database and the API, in words for a page."""

import re
from typing import Any

NOUNS = {
    "calibrations": "Calibration",
    "cases": "Case",
    "analyses": "Analysis",
    "charts": "Chart",
    "comparisons": "Comparison",
    "schemes": "Scheme",
    "certificates": "Certificate",
    "customers": "Customer",
    "equipment": "Equipment",
    "external-certificates": "External certificate",
    "orders": "Order",
    "plans": "Plan",
    "procedures": "Procedure",
}
"""Of the records that have a page of their own, by its address."""
_PARTS = {"inputs": "", "properties": "", "definition": "", "inputs_after_adjustment": "as left"}
_CAPITALS = {"pdf": "PDF", "dcc": "DCC", "sha256": "SHA-256", "uuid": "UUID"}


def subject_in_words(table: str) -> str:
    if table == "settings":
        return "Settings"
    singular = re.sub(r"ies$", "y", table).removesuffix("s")
    return NOUNS.get(table.replace("_", "-"), singular.replace("_", " ").capitalize())


def action_in_words(action: str) -> str:
    """It keeps the action's own words, which a search of the trail looks for."""
    return action.replace(".", ": ").replace("-", " ").capitalize()


def path_in_words(path: str) -> str:
    """Rows and readings count from 1, as they do on the worksheet."""
    first, *rest = path.split(".")
    words = _PARTS[first] if rest and first in _PARTS else _name(first)
    for key in rest:
        words += f" no. {int(key) + 1}" if key.isdecimal() else f", {_name(key)}"
    words = words.removeprefix(", ")
    return words[:1].upper() + words[1:]


def value_in_words(value: Any) -> str:
    if value in (None, "", [], {}):
        return "(empty)"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{_name(key)}: {_within(each)}" for key, each in value.items())
    if isinstance(value, list):
        return "; ".join(_within(each) for each in value)
    return str(value)


def _within(value: Any) -> str:
    words = value_in_words(value)
    return f"({words})" if value and isinstance(value, dict | list) else words


def _name(key: str) -> str:
    return " ".join(_CAPITALS.get(word, word) for word in key.split("_"))
