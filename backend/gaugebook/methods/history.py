"""An item's past, as the laboratory hands it to a method that has fields for it."""

import datetime
from typing import Any

from gaugebook.methods.form import Form

CONTAINER_FAULT = "container-fault"
"""The kind of event that an item gets when the container that it is in fails a check."""


class PastEvent(Form):
    kind: str
    date: datetime.date
    days_before: int
    """The first day of measuring. It is negative for an event during the run."""
    since_calibration: bool
    """It came after the item's last calibration, or the item has had none."""
    details: dict[str, Any] = {}


class PastValue(Form):
    year: float
    """Counted from the day of measuring, so never above 0."""
    value: float
    series: str = ""


class History(Form):
    """A reference's values of one kind and series, since it was last adjusted or repaired."""

    values: list[PastValue]
    due_year: float | None = None
