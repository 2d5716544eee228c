"""Finds the characters of a record that no font has, while they can still be corrected."""

import unicodedata
from collections.abc import Iterator
from typing import Any

from gaugebook.formats.fonts import fonts_for
from gaugebook.formats.record import Record

_NOT_PRINTED = {"inputs", "influences", "offers"}


def unprintable_in(record: Record) -> str:
    """A sentence about the first, or nothing."""
    texts = list(_texts(record.model_dump()))
    if not (missing := fonts_for("".join(texts))[1]):
        return ""
    text, character = next((text, each) for text in texts for each in text if each in missing)
    name, start = unicodedata.name(character, "unnamed"), max(0, text.index(character) - 20)
    remedy = "Install Gaugebook's extra “chinese”, or change it." if name.startswith("CJK") else "Change it."
    return (
        f"No font has the character U+{ord(character):04X} ({name}) in “{text[start : start + 50]}”. {remedy}"
    )


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from (text for name, each in value.items() if name not in _NOT_PRINTED for text in _texts(each))
    elif isinstance(value, list | tuple):
        yield from (text for each in value for text in _texts(each))
