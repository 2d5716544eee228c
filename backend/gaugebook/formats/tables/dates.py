"""Dates in cells, in the order that their column shows."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from gaugebook.formats.tables.cells import Cell, is_error, quoted, text_of
from gaugebook.formats.tables.options import DATE_ORDERS

_MONTHS = (
    "january januar janvier enero января",
    "february februar février febrero февраля",
    "march märz mrz mars marzo марта",
    "april avril abril апреля",
    "may mai mayo мая",
    "june juni juin junio июня",
    "july juli juillet julio июля",
    "august août agosto августа",
    "september septembre septiembre сентября",
    "october oktober octobre octubre октября",
    "november novembre noviembre ноября",
    "december dezember décembre diciembre декабря",
)
_TIME = re.compile(r"(?:,?\s+|t)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]m)?\s*(?:z|utc|[-+]\d\d:?\d\d)?$")
_ORNAMENT = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de)\b|г\.?$"
)
_NUMERIC = re.compile(r"(\d{1,4})\s?([-./年])\s?(\d\d?)\s?[-./月]\s?(\d{1,4})[.日]?")
_SERIAL = re.compile(r"[1-7]\d{4}(?:[.,]\d+)?")
"""From 1927 to 2119, so that a year or a count is never taken for one."""
_SERIAL_ZERO = datetime.date(1899, 12, 30)


@lru_cache(maxsize=8192)
def _readings(cell: Cell) -> dict[str, datetime.date]:
    """The day that it is in each order that it can have."""
    if isinstance(cell, datetime.date):
        return dict.fromkeys(DATE_ORDERS, datetime.date(cell.year, cell.month, cell.day))
    text = _ORNAMENT.sub("", _TIME.sub("", text_of(cell)[:80].lower().replace("–", "-"))).strip()
    if _SERIAL.fullmatch(text):
        return dict.fromkeys(DATE_ORDERS, _SERIAL_ZERO + datetime.timedelta(days=int(text[:5])))
    if parts := _NUMERIC.fullmatch(text):
        first, gap, second, third = parts.groups()
        if len(first) == 4:
            return _days(dict.fromkeys(DATE_ORDERS, (first, second, third)))
        orders = {"dmy": (third, second, first), "mdy": (third, first, second)}
        return _days(orders | ({"ymd": (first, second, third)} if gap in "-年" else {}))
    if parts := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        return _days(dict.fromkeys(DATE_ORDERS, (parts[1], parts[2], parts[3])))
    words, numbers = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    if len(words) == 1 and len(numbers) == 2 and (month := _month(words[0])):
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _days(dict.fromkeys(DATE_ORDERS, (year, month, day)))
    return {}


def _month(word: str) -> str | None:
    found = [number for number, names in enumerate(_MONTHS, start=1) if f" {word}" in f" {names}"]
    return str(found[0]) if len(found) == 1 and len(word) >= 3 else None


def _days(orders: Mapping[str, tuple[str, str, str]]) -> dict[str, datetime.date]:
    found = {}
    for order, (year, month, day) in orders.items():
        century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
        with suppress(ValueError):
            if len(year) in (2, 4) and len(day) <= 2:
                found[order] = datetime.date(century + int(year), int(month), int(day))
    return found


def is_date(cell: Cell) -> bool:
    return bool(_readings(cell))


def _orders_left(cells: Iterable[Cell]) -> set[str]:
    return set(DATE_ORDERS).intersection(*filter(None, map(_readings, set(cells))))


def date_orders(columns: Mapping[int, Sequence[Cell]], chosen: str | None) -> dict[int, set[str]]:
    """For each column, the orders that fit all of its dates and, if there are such, the whole table's."""
    if chosen:
        return {index: {chosen} for index in columns}
    own = {index: _orders_left(cells) for index, cells in columns.items()}
    shared = set(DATE_ORDERS).intersection(*own.values())
    return {index: shared or orders for index, orders in own.items()}


def read_date(cell: Cell, orders: set[str]) -> datetime.date:
    """Raises ValueError with the cause."""
    found = _readings(cell)
    if not found:
        cause = "is a spreadsheet's error" if is_error(cell) else "is not a date: write it as 2026-03-31"
        raise ValueError(f"{quoted(cell)} {cause}")
    if not orders and len(found) < len(DATE_ORDERS):
        raise ValueError(f"{quoted(cell)} is in a column that has dates in more than one order")
    fitting = {order: day for order, day in found.items() if order in orders or not orders}
    if not fitting:
        raise ValueError(f"{quoted(cell)} is not a date in the order that was chosen")
    # No country writes the month first with points.
    if "dmy" in fitting and re.match(r"\d\d?\.", text_of(cell)):
        return fitting["dmy"]
    if len(days := sorted(set(fitting.values()))) > 1:
        raise ValueError(f"{quoted(cell)} could be {' or '.join(map(str, days))}: choose the order of dates")
    return days[0]
