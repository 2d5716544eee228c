"""What the laboratory's documents other than certificates print."""

import datetime
from typing import Literal

from gaugebook.formats.record import Letterhead, Party
from gaugebook.methods.evaluation import Frozen


class DeliveredItem(Frozen):
    name: str
    asset_number: str
    manufacturer: str
    model: str
    serial_number: str
    parts: list[str]
    outcome: str


class DeliveryNote(Letterhead):
    format: Literal[1] = 1
    number: str
    dispatched_on: datetime.date
    dispatched_by: str
    carrier: str
    tracking_number: str
    remarks: str
    order_number: str
    customer_reference: str
    customer: Party
    contact: str
    items: list[DeliveredItem]
    to_follow: list[str]


class Label(Frozen):
    asset_number: str
    name: str
    status: str
    is_fit: bool
    calibrated_on: datetime.date | None
    due_on: datetime.date | None
    certificate_number: str
    url: str


class LabelSheet(Frozen):
    """In mm."""

    title: str
    page: tuple[float, float]
    label: tuple[float, float]
    columns: int = 1
    rows: int = 1
    gap: float = 0
    """Between columns. The labels are centred on the page."""


LABEL_SHEETS = {
    "single": LabelSheet(title="One to a page, 62 mm × 29 mm", page=(62, 29), label=(62, 29)),
    "a4": LabelSheet(
        title="A4: 3 × 8 of 63.5 mm × 33.9 mm",
        page=(210, 297),
        label=(63.5, 33.9),
        columns=3,
        rows=8,
        gap=2.5,
    ),
    "letter": LabelSheet(
        title="Letter: 3 × 10 of 2⅝ in × 1 in",
        page=(215.9, 279.4),
        label=(66.675, 25.4),
        columns=3,
        rows=10,
        gap=3.175,
    ),
}
