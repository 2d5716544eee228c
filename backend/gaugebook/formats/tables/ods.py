"""What calamine does not tell of an ods file: how far it reaches, and how some cells are shown."""

import io
import itertools
import re
from collections import defaultdict
from typing import Any

from lxml import etree

from gaugebook.formats.tables import limits
from gaugebook.formats.tables.cells import as_percentage, is_error

Shown = dict[str, dict[tuple[int, int], str]]
"""By sheet, and by row and column from 0."""

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"


def survey(content: bytes) -> Shown:
    """It comes first: a few bytes can repeat a cell a million times, and calamine makes room for all."""
    shown: Shown = defaultdict(dict)
    sheet, bottom, width = "", 0, 0
    tags = (f"{_TABLE}table", f"{_TABLE}table-row")
    for event, element in etree.iterparse(
        io.BytesIO(content), ("start", "end"), tag=tags, resolve_entities=False
    ):
        if element.tag == tags[0]:
            sheet, bottom, width = element.get(f"{_TABLE}name", ""), 0, 0
        elif event == "end":
            top, right = bottom, 0
            bottom += max(1, int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            for cell in element:
                left = right
                right += max(1, int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
                if len(cell) or any("value" in name for name in cell.attrib):
                    limits.require_extent(bottom, width := max(width, right))
                    if text := _as_shown(cell):
                        shown[sheet] |= dict.fromkeys(
                            itertools.product(range(top, bottom), range(left, right)), text
                        )
            element.clear()
    return shown


def _as_shown(cell: Any) -> str | None:
    if cell.get(f"{_OFFICE}value-type") == "percentage":
        return as_percentage(float(cell.get(f"{_OFFICE}value")))
    text = "".join(cell.itertext()).strip()
    return text if is_error(text) or re.fullmatch("0[0-9]+", text) else None
