"""The decimal comma for numbers that were stored as text, such as in a note under a table."""

import re
from collections.abc import Iterator
from typing import Any

from markupsafe import escape
from pydantic import BaseModel

from gaugebook.metrology.notation import DIGIT_GAP, UNIT_GAP

# Up to the point of a number that Gaugebook wrote, which its unbreakable spaces give away.
_WRITTEN = re.compile(
    rf"(?<=k</i>{UNIT_GAP}={UNIT_GAP})[\d.]+ to \d+\.(?=\d)"
    rf"|\d\.(?=\d[\d{DIGIT_GAP}]*\)?(?:{UNIT_GAP}|&nbsp;)|\d+{DIGIT_GAP})"
    rf"|(?<=[±=]{UNIT_GAP})[−\d]+\.(?=\d)"
)
_WORDED_BY_GAUGEBOOK = {"evaluation", "checks", "result", "series", "changes"}


def with_decimal_commas(html: str, record: BaseModel) -> str:
    """What people typed into the record stays as it is, even if they pasted such spaces."""
    typed = {str(escape(text)) for text in _typed(record) if _WRITTEN.search(text)}
    kept = "|".join(map(re.escape, sorted(typed, key=len, reverse=True)))
    pieces = re.split(f"({kept})", html) if kept else [html]
    pieces[::2] = [_WRITTEN.sub(lambda found: found[0].replace(".", ","), each) for each in pieces[::2]]
    return "".join(pieces)


def _typed(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, BaseModel | dict):
        for name, each in dict(value).items():
            yield from () if name in _WORDED_BY_GAUGEBOOK else _typed(each)
    elif isinstance(value, list):
        for each in value:
            yield from _typed(each)
