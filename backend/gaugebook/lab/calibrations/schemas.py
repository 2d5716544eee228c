import datetime
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word
from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Basis, Finding
from gaugebook.methods.form import Form, TypedInputs
from gaugebook.methods.problems import InvalidInputError, Problem

Status = Literal["draft", "submitted", "approved", "superseded", "withdrawn"]
STATUSES = {
    "draft": "Draft",
    "submitted": "Awaiting review",
    "approved": "Approved",
    "superseded": "Superseded",
    "withdrawn": "Withdrawn",
}

_dates = partial(About, section=Section(100, "Dates and receipt"))
_notes = partial(About, section=Section(110, "Notes for the certificate", folded=True), control="paragraphs")


class CalibrationData(Form):
    measurement_start_date: Annotated[datetime.date | None, _dates("Measured on")] = None
    measurement_end_date: Annotated[
        datetime.date | None, _dates("Until", help="If it took several days.")
    ] = None
    received_on: Annotated[datetime.date | None, _dates("Received on")] = None
    condition_on_receipt: Annotated[str, _dates("Condition on receipt")] = ""
    conditioning: Annotated[str, _dates("Conditioning", help="Such as thermal settling.")] = ""
    order_reference: Annotated[str, _dates("Order reference")] = ""
    location: Annotated[str, _dates("Place of calibration", help="If not at the laboratory.")] = ""
    receipt_deviation: Annotated[
        str, _notes("Damage or deviation at receipt", help="With the results that it may affect.")
    ] = ""
    adjustment: Annotated[str, _notes("Adjustment or repair", help="What was done to the item.")] = ""
    as_found_missing: Annotated[str, _notes("Why the item was not measured as found")] = ""
    deviations: Annotated[str, _notes("Additions to, and deviations from, the method")] = ""
    customer_data: Annotated[
        str, _notes("Data supplied by the customer", help="Printed with a disclaimer.")
    ] = ""
    external_results: Annotated[str, _notes("Results from an external provider")] = ""
    remarks: Annotated[str, _notes("Remarks")] = ""
    opinions: Annotated[
        str,
        _notes("Opinions and interpretations", help="Printed apart from the results, and marked as such."),
    ] = ""
    recalibration_date: Annotated[
        datetime.date | None,
        _notes("Recommended recalibration", control="line", help="Only if the customer agreed."),
    ] = None
    recalibration_agreement: Annotated[str, _notes("Where the customer agreed to it", control="line")] = ""
    reference_judgement: Annotated[
        str,
        About(
            "Why the results hold all the same",
            control="paragraphs",
            longest=2000,
            section=Section(120, "If a reference has failed since", folded=True),
            help="The approver signs for this. It is kept in the record, and not printed.",
        ),
    ] = ""
    inputs: TypedInputs | None = Field(
        default=None, description='The method\'s inputs; equipment as `{"equipment_id": 7}`.'
    )
    inputs_after_adjustment: TypedInputs | None = Field(
        default=None, description="A second run: the item as left."
    )

    @model_validator(mode="after")
    def _has_one_story(self) -> Self:
        if self.as_found_missing and self.inputs_after_adjustment is not None:
            raise InvalidInputError.at(
                "as_found_missing", "must be empty, since there is a run before the adjustment"
            )
        return self


class NewCalibration(CalibrationData):
    method: str


class CertificateBasis(Form):
    basis: Basis = Field(default="first-order", description="Which results the certificate states.")


class Acknowledgement(CertificateBasis):
    acknowledged: list[str] = Field(
        default=[], description="The id of every warning, and of every check that the item failed."
    )


class Approval(Acknowledgement):
    password: Annotated[str, About("Your password", control="password")]


class ReviewedCalibration(Acknowledgement):
    id: Id
    revision: Id | None = Field(default=None, description="The revision that was reviewed.")


class BatchApproval(Form):
    password: Annotated[str, About("Your password", control="password")]
    calibrations: list[ReviewedCalibration] = Field(min_length=1, max_length=100)


class WorksheetStart(View):
    """A way to begin. Its `method` and `inputs` make a new calibration."""

    method: str
    method_title: str
    basis: Literal["earlier", "template", "empty"]
    title: str
    inputs: dict[str, Any]


class CalibrationQuery(Query):
    sort: str = sorting("title", "method_title", "measurement_start_date", "status")
    status: Status | None = None
    method: Word | None = None
    customer_id: Id | None = None
    operator_id: Id | None = None


class EquipmentUse(View):
    path: str
    role: Literal["item", "reference", "accessory"]
    equipment_id: int
    label: str
    result_id: int | None = None
    statement_kind: str | None = None
    certificate_number: str | None = None
    due_on: datetime.date | None = None


class Outcome(View):
    """The short part of an evaluation."""

    fingerprint: str
    problems: list[Problem]
    checks: list[Finding]
    equipment: list[EquipmentUse] = []
    """Filled on approval."""


class CalibrationSummary(View):
    id: int
    method: str
    method_title: str
    status: Status
    revision: int
    title: str
    customer_id: int | None
    customer_name: str | None = None
    operator_name: str = ""
    measurement_start_date: datetime.date
    certificate_id: int | None = None
    certificate_number: str | None = None


class CalibrationView(CalibrationSummary):
    measurement_end_date: datetime.date | None
    received_on: datetime.date | None
    condition_on_receipt: str
    conditioning: str
    receipt_deviation: str
    order_id: int | None = None
    order_reference: str
    location: str
    adjustment: str
    as_found_missing: str
    deviations: str
    customer_data: str
    external_results: str
    remarks: str
    opinions: str
    reference_judgement: str
    recalibration_date: datetime.date | None
    recalibration_agreement: str
    inputs: dict[str, Any]
    inputs_after_adjustment: dict[str, Any] | None
    contributor_ids: list[int]
    """The users who worked on it."""
    submitted_at: datetime.datetime | None
    status_reason: str
    """Why it was sent back or withdrawn."""
    replaces_id: int | None
    """The calibration that it amends."""
    amendment_reason: str
    result_state: Literal["incomplete", "evaluating", "stale", "failed", "current"] = "incomplete"
    equipment: list[EquipmentUse] = []
    problems: list[Problem] = []
    checks: list[Finding] = []
    job: JobView | None = None
