import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word, one_of
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form, TypedInputs
from gaugebook.methods.problems import InvalidInputError

STATUSES = {"in-service": "In service", "out-of-service": "Out of service", "retired": "Retired"}
VALIDITIES = {
    "valid": "In calibration",
    "overdue": "Overdue",
    "altered": "Altered since calibration",
    "out-of-tolerance": "Out of tolerance",
    "uncalibrated": "No certificate",
}
EVENT_KINDS = {
    "check": "Check",
    "adjustment": "Adjustment",
    "repair": "Repair",
    "modification": "Modification",
    "maintenance": "Maintenance",
    "damage": "Damage or malfunction",
    "status": "Change of status",
}
INTERVAL_REVIEW = "interval-review"
VOIDING_EVENTS = ("adjustment", "repair", "modification")
"""After one of these, an earlier certificate no longer describes the item."""

_KEEPING = Section(10, "Ownership and control")


class EquipmentData(Form):
    name: Annotated[str, About("Name", help="What it is, and its range or size. Certificates print it.")]
    asset_number: Annotated[
        str, About("Asset number", longest=40, help="Unique. Assigned if left empty.")
    ] = ""
    manufacturer: Annotated[str, About("Manufacturer")] = ""
    model: Annotated[str, About("Model")] = ""
    serial_number: Annotated[str, About("Serial number")] = ""
    firmware: Annotated[str, About("Software and firmware")] = ""
    customer_id: Annotated[
        int | None,
        About("Owner", options="customers", section=_KEEPING, help="Empty for the laboratory's own."),
    ] = None
    parent_id: Annotated[
        int | None, About("Part of", options="equipment", section=_KEEPING, help="Its set or instrument.")
    ] = None
    location: Annotated[str, About("Location", section=_KEEPING)] = ""
    interval_months: Annotated[
        int | None, About("Calibration interval in months", at_least=1, at_most=1200, section=_KEEPING)
    ] = None
    level: Annotated[str, About("Level in a hierarchy scheme", options="levels", section=_KEEPING)] = ""
    lower_tolerance: Annotated[
        float | None,
        About(
            "Lower tolerance limit", section=_KEEPING, help="Of its certified value or errors, in their unit."
        ),
    ] = None
    upper_tolerance: Annotated[
        float | None,
        About("Upper tolerance limit", section=_KEEPING, help="A result outside leaves it out of tolerance."),
    ] = None
    acceptance_criteria: Annotated[
        str, About("Acceptance criteria", control="paragraphs", section=_KEEPING)
    ] = ""
    notes: Annotated[str, About("Notes", control="paragraphs", section=_KEEPING)] = ""
    properties: dict[str, Any] = Field(
        default_factory=dict, description="As `/equipment-kinds` describes them."
    )

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if (
            self.lower_tolerance is not None
            and self.upper_tolerance is not None
            and self.upper_tolerance < self.lower_tolerance
        ):
            raise InvalidInputError.at("upper_tolerance", "must not be below the lower limit")
        return self


class NewEquipment(EquipmentData):
    kind: str


class EventData(Form):
    kind: Annotated[str, About("What happened", suggestions=EVENT_KINDS)]
    date: Annotated[datetime.date, About("Date")]
    outcome: Annotated[
        str | None,
        About("Outcome", choices={"pass": "Passed", "fail": "Failed"}, shown_for={"kind": ("check",)}),
    ] = None
    schedule_id: Annotated[
        int | None,
        About("For the schedule", options="schedules", shown_for={"kind": ("check", "maintenance")}),
    ] = None
    status: Annotated[
        str | None,
        About(
            "Status from then on", choices=STATUSES, help="Damage and a failed check take it out of service."
        ),
    ] = None
    description: Annotated[
        str, About("Description", control="paragraphs", help="For a return to service, how it was verified.")
    ] = ""
    details: TypedInputs | None = Field(
        default=None, description="Of a kind of event that `/equipment-kinds` lists for the item."
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.kind == "check") != (self.outcome is not None):
            raise InvalidInputError.at("outcome", "is required for a check, and only for a check")
        if self.kind == "status" and self.status is None:
            raise InvalidInputError.at("status", "is required for a change of status")
        return self


class Withdrawal(Form):
    reason: Annotated[
        str,
        About(
            "Why it was a mistake",
            control="paragraphs",
            longest=2000,
            help="It stays on record, and no longer counts. A case that it opened stays open.",
        ),
    ]


class AttachmentData(Form):
    file: Annotated[Upload, About("File", control="file")]
    description: Annotated[str, About("Description")] = ""


class EquipmentQuery(Query):
    sort: str = sorting("asset_number", "name", "serial_number", "due_on")
    status: Word | None = None
    drifts_out_on_from: datetime.date | None = None
    kind: Word | None = Field(default=None, description="One kind, or several with commas between.")
    customer_id: Id | None = None
    parent_id: Id | None = None


class AttachmentView(View):
    id: int
    name: str
    description: str
    size: int
    sha256: str
    created_at: datetime.datetime


class EquipmentView(View):
    id: int
    revision: int
    asset_number: str
    kind: str
    name: str
    label: str
    """Its asset number and name. Other records have it as `label` beside `equipment_id`."""
    manufacturer: str
    model: str
    serial_number: str
    firmware: str
    location: str
    customer_id: int | None
    """Null for the laboratory's own."""
    customer_name: str | None = None
    parent_id: int | None
    interval_months: int | None
    level: str
    lower_tolerance: float | None
    upper_tolerance: float | None
    acceptance_criteria: str
    notes: str
    properties: dict[str, Any]
    data_sheet_gaps: list[str] = []
    """The properties that a complete record has, and this one lacks."""
    status: Annotated[str, one_of(STATUSES)]
    validity: Literal["valid", "overdue", "altered", "out-of-tolerance", "uncalibrated"]
    calibrated_on: datetime.date | None = None
    due_on: datetime.date | None = None
    drifts_out_on: datetime.date | None = None
    """When its drift may take it out of tolerance, if that is before it is due."""


class HistoryEntry(View):
    date: datetime.date
    kind: str
    """`calibration`, `external-certificate`, or the kind of an event."""
    title: str
    description: str = ""
    details: dict[str, Any] | None = None
    status: str | None = None
    by: str = ""
    """Who recorded or measured it, or the issuer of an external certificate."""
    calibration_id: int | None = None
    certificate_id: int | None = None
    external_certificate_id: int | None = None
    event_id: int | None = None
