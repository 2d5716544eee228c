import datetime
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from gaugebook.formats.impact import Findings
from gaugebook.lab.certificates.schemas import CertificateQuery, CertificateStatus
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word, one_of
from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError

CAUSES = {
    "out-of-tolerance": "Out of tolerance, or changed",
    "failed-check": "Failed check or damage",
    "late-entry": "Used while altered or out of service",
    "amended": "Certificate amended",
    "withdrawn": "Certificate withdrawn",
    "scale-revision": "Revision of the scale",
    "other": "Another finding",
}
OUTCOMES = {"no-effect": "No effect", "amend": "Amend", "recall": "Recall"}


class Assumption(Form):
    """With neither a shift nor a replacement, the dependent certificates are only listed."""

    shift: Annotated[
        float | None,
        About(
            "Its certified values were too low by",
            help="In the unit that they are shown in. Negative if too high.",
        ),
    ] = None
    replacement_id: Annotated[int | None, About("Or take the values of", options="results")] = None
    since: Annotated[
        datetime.date | None,
        About("Last known good on", help="If empty: its last passed check or calibration."),
    ] = None

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if self.shift is not None and self.replacement_id is not None:
            raise InvalidInputError.at("shift", "must be empty, since a certificate gives the values")
        return self


class NewAnalysis(Assumption):
    equipment_id: int


class NewCase(NewAnalysis):
    description: Annotated[str, About("What was found", control="paragraphs", longest=2000)]


class ScaleRevision(Form):
    former_basis: Annotated[
        str,
        About(
            "Former scale basis", help="As the external certificates name it. Empty for those that name none."
        ),
    ] = ""
    basis: Annotated[str, About("New scale basis", help="Such as “Consensus value of 2023”.")]
    shift: Annotated[float, About("Shift of a kilogram", unit="mg", at_least=-1000, at_most=1000)]
    added_uncertainty: Annotated[
        float, About("Added standard uncertainty of a kilogram", unit="mg", at_least=0, at_most=1000)
    ] = 0.0
    in_force_from: Annotated[datetime.date, About("In force from")]


class CaseDecision(Form):
    outcome: Annotated[str, About("Outcome", choices=OUTCOMES)]
    reason: Annotated[
        str, About("Reason", control="paragraphs", longest=2000, help="An amended certificate prints it.")
    ]
    certificate_ids: list[int] = Field(default=[], max_length=500)
    up_to: Annotated[
        float | None,
        About(
            "Largest shift over U",
            at_least=0,
            help="It applies to every undecided certificate within this, whose verdicts hold.",
        ),
    ] = None

    @model_validator(mode="after")
    def _names_certificates(self) -> Self:
        if bool(self.certificate_ids) == (self.up_to is not None):
            raise InvalidInputError.at("up_to", "is required, or else `certificate_ids`, but not both")
        if self.up_to is not None and self.outcome != "no-effect":
            raise InvalidInputError.at("outcome", "must be “No effect” for many at once")
        return self


class CaseConclusion(Form):
    conclusion: Annotated[
        str,
        About(
            "Conclusion",
            control="paragraphs",
            longest=4000,
            help="The cause, what was done, and whether work may resume.",
        ),
    ]
    notification: Annotated[
        str,
        About(
            "How and when the customers were told",
            control="paragraphs",
            longest=4000,
            help="Required if a customer's certificate was amended or recalled.",
        ),
    ] = ""


class CaseDocumentRequest(Form):
    customer_id: int | None = Field(
        default=None, description="For that customer's notice. Null for the report."
    )


class DependentQuery(CertificateQuery):
    since: datetime.date | None = Field(default=None, description="Only what used it on or after this day.")


class ImpactQuery(Query):
    sort: str = sorting("severity", default="-severity")
    customer_id: Id | None = None


class CaseQuery(Query):
    sort: str = sorting("number", "opened_on", "status")
    status: Literal["open", "closed"] | None = None
    cause: Word | None = None
    equipment_id: Id | None = None


class ImpactView(Findings):
    a_row_for_each: ClassVar[str] = "shifts"

    id: int
    certificate_id: int
    number: str
    """This, `title` and `status` are the certificate's."""
    title: str
    status: CertificateStatus
    customer_id: int | None
    customer_name: str | None
    outcome: Annotated[str, one_of(OUTCOMES)] | None = None
    reason: str = ""
    decided_by: str = ""
    amendment_id: int | None = None
    """The calibration that amends it."""
    replaced_by_number: str | None = None


class AnalysisView(View):
    id: int
    equipment_id: int | None
    assumption: str
    since: datetime.date | None
    created_at: datetime.datetime
    finished_at: datetime.datetime | None
    certificate_count: int
    flip_count: int
    unknown_count: int
    case_id: int | None
    job: JobView | None


class CaseDocumentView(View):
    id: int
    name: str
    created_at: datetime.datetime


class CaseSummary(View):
    id: int
    revision: int
    number: str
    title: str
    cause: Annotated[str, one_of(CAUSES)]
    status: Literal["open", "closed"]
    equipment_id: int | None
    scale_revision: ScaleRevision | None
    opened_on: datetime.date
    closed_on: datetime.date | None


class CaseView(CaseSummary):
    description: str
    closed_by: str | None
    conclusion: str
    notification: str
    analysis: AnalysisView
    job: JobView | None
    unsettled_count: int
    """Certificates that have no outcome yet, or whose amendment is not issued."""
    customers: dict[int, str]
    """The names of those affected, by id."""
    documents: list[CaseDocumentView]
