import datetime
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.options import Tolerance
from gaugebook.methods.problems import InvalidInputError

STATUSES = {
    "requested": "To be reviewed",
    "accepted": "Accepted",
    "in-progress": "In progress",
    "ready": "Ready for dispatch",
    "dispatched": "Dispatched",
    "cancelled": "Cancelled",
}
OPEN = "requested,accepted,in-progress,ready"
MOST_ITEMS = 200

_CONFORMITY = Section(20, "Statement of conformity, if the customer wants one")
_paragraphs = partial(About, control="paragraphs", longest=2000)
ChosenItems = Annotated[
    list[int] | None, Field(min_length=1), About("Items", options="items", section=Section(-1, ""))
]
"""Of the order's items. Null stands for all that are at this step."""


class OrderItemData(Form):
    method: Annotated[
        str, About("Method", options="methods", help="If empty: as last time, or the only one that fits.")
    ] = ""
    assignee_id: Annotated[int | None, About("Assigned to", options="staff")] = None
    tolerance: Annotated[Tolerance | None, About("Tolerance", section=_CONFORMITY)] = None
    state_conformity: Annotated[
        bool,
        About("For weights: conformity with their class, by the rule of OIML R 111", section=_CONFORMITY),
    ] = False


class NewOrderItem(OrderItemData):
    equipment_id: Annotated[int, About("Item", options="equipment", section=Section(-1, ""))]


class OrderData(Form):
    customer_reference: Annotated[str, About("The customer's reference", longest=80)] = ""
    contact_id: Annotated[int | None, About("Contact", options="contacts")] = None
    requested_on: Annotated[datetime.date | None, About("Requested on", help="Today if empty.")] = None
    promised_on: Annotated[datetime.date | None, About("Promised for")] = None
    recalibration_months: Annotated[
        int | None,
        About(
            "Agreed interval in months",
            at_least=1,
            at_most=1200,
            help="Only with this do certificates and labels recommend a date.",
        ),
    ] = None
    request: Annotated[str, _paragraphs("What the customer asks for")] = ""


class NewOrder(OrderData):
    customer_id: Annotated[int, About("Customer", options="customers", section=Section(-1, ""))]
    items: Annotated[
        list[NewOrderItem], Field(max_length=MOST_ITEMS), About("Items", section=Section(10, "Items"))
    ] = []


class OrderReview(Form):
    is_able: Annotated[
        bool, About("The laboratory has the methods, standards, staff and time for this work")
    ] = False
    rule_is_agreed: Annotated[
        bool, About("The customer has agreed to each specification and decision rule")
    ] = False
    note: Annotated[str, _paragraphs("Note", help="Such as what the customer was told of a change.")] = ""


class ReceiptData(Form):
    received_on: Annotated[datetime.date | None, About("Received on", help="Today if empty.")] = None
    condition_on_receipt: Annotated[str, About("Condition", help="Printed on the certificate.")]
    conditioning: Annotated[str, About("Conditioning", help="Such as 24 h of thermal settling.")] = ""
    receipt_deviation: Annotated[str, _paragraphs("Damage or deviation")] = ""
    customer_decision: Annotated[
        str,
        _paragraphs(
            "What the customer was told, and decided",
            shown_for={"receipt_deviation": ("*",)},
            help="Work waits for this.",
        ),
    ] = ""
    affected_results: Annotated[
        str,
        _paragraphs(
            "Results that it may affect",
            shown_for={"receipt_deviation": ("*",)},
            help="Printed on the certificate.",
        ),
    ] = ""

    @model_validator(mode="after")
    def _says_what_is_affected(self) -> Self:
        if self.receipt_deviation and self.customer_decision and not self.affected_results:
            raise InvalidInputError.at("affected_results", "is required, even if it is “None”")
        return self


class Receipt(ReceiptData):
    item_ids: ChosenItems = None


class PhotoData(Form):
    file: Annotated[Upload, About("Photo", control="file", help="PNG or JPEG.")]


class Dispatch(Form):
    dispatched_on: Annotated[datetime.date | None, About("Dispatched on", help="Today if empty.")] = None
    carrier: Annotated[str, About("Carrier", help="Or who collected it.")] = ""
    tracking_number: Annotated[str, About("Tracking number")] = ""
    remarks: Annotated[str, _paragraphs("Remarks")] = ""
    item_ids: ChosenItems = None


class OrderQuery(Query):
    sort: str = sorting("number", "requested_on", "promised_on", "status", "turnaround_days")
    status: Word | None = Field(default=None, description="One status, or several with commas between.")
    customer_id: Id | None = None
    equipment_id: Id | None = None
    assignee_id: Id | None = Field(default=None, description="Has an item that waits for this user.")
    promised_on_until: datetime.date | None = None
    dispatched_on_from: datetime.date | None = None


class PhotoView(View):
    id: int
    name: str


class OrderItemView(View):
    id: int
    revision: int
    order_id: int
    equipment_id: int
    label: str
    method: str
    method_title: str
    tolerance: dict[str, Any] | None
    state_conformity: bool
    status: Literal[
        "expected", "received", "in-progress", "submitted", "calibrated", "dispatched", "cancelled"
    ]
    assignee_id: int | None
    assignee_name: str | None
    received_on: datetime.date | None
    condition_on_receipt: str
    conditioning: str
    receipt_deviation: str
    customer_decision: str
    affected_results: str
    cancellation_reason: str | None
    calibration_id: int | None
    certificate_id: int | None
    certificate_number: str | None
    delivery_id: int | None
    photos: list[PhotoView]


class DeliveryView(View):
    id: int
    number: str
    dispatched_on: datetime.date
    carrier: str
    tracking_number: str
    pdf_sha256: str | None
    job: JobView | None = None
    """The rendering of its note, until there is a PDF."""


class OrderSummary(View):
    id: int
    revision: int
    number: str
    status: Literal["requested", "accepted", "in-progress", "ready", "dispatched", "cancelled"]
    customer_id: int
    customer_name: str
    customer_reference: str
    requested_on: datetime.date
    promised_on: datetime.date | None
    dispatched_on: datetime.date | None
    turnaround_days: int | None
    is_late: bool = False
    item_count: int = 0
    finished_count: int = 0


class OrderView(OrderSummary):
    contact_id: int | None
    contact_name: str | None
    request: str
    recalibration_months: int | None
    reviewed_by: str | None
    reviewed_at: datetime.datetime | None
    review_note: str
    cancellation_reason: str | None
    items: list[OrderItemView]
    deliveries: list[DeliveryView]
