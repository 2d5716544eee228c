"""What is read from a DCC, before any of it is given a meaning."""

import datetime
from typing import Literal

from gaugebook.methods.evaluation import Frozen


class DccPoint(Frozen):
    """Numbers are text, with the digits of the file. A value that the file gives as NaN is null."""

    value: str | None
    U: str | None = None
    k: str | None = None
    u: str | None = None
    """Where the file gives a standard uncertainty instead."""


class DccQuantity(Frozen):
    """One value, a column of values, or a text."""

    name: str
    heading: str
    """The names of the result or the condition, and of the lists, that it stands in."""
    role: Literal["result", "condition", "before-adjustment"]
    items: list[int]
    """The places in `items` of those that the file says it is about."""
    ref_types: list[str]
    unit: str = ""
    points: list[DccPoint] = []
    text: str = ""


class DccIdentification(Frozen):
    issuer: str
    name: str
    value: str


class DccItem(Frozen):
    name: str
    manufacturer: str
    model: str
    identifications: list[DccIdentification]


class DccHeading(Frozen):
    schema_version: str
    issuer: str
    number: str
    calibrated_on: datetime.date
    """The last day of the measurements."""
    valid_until: datetime.date | None
    """The date of recalibration, if it states one."""
    notes: list[str]
