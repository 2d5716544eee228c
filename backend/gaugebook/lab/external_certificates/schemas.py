import datetime
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from gaugebook.formats.chain import ROUTES
from gaugebook.formats.record import Stage
from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import View, one_of
from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.decisions import Verdict


class CoveredItem(Form):
    equipment_id: Annotated[int, About("Item", options="equipment")]
    stage: Annotated[
        str,
        About("The results are", choices={"as_left": "As left", "as_found": "As found, before adjustment"}),
    ] = "as_left"
    verdict: Annotated[
        str | None, About("Its verdict", choices={"pass": "In tolerance", "fail": "Out of tolerance"})
    ] = None
    statement: dict[str, Any] = Field(description="With its `kind`, as `/statement-kinds` describes it.")


class ExternalCertificateData(Form):
    issuer: Annotated[str, About("Issued by")]
    number: Annotated[str, About("Certificate number", longest=80)]
    calibrated_on: Annotated[datetime.date, About("Date of calibration")]
    valid_until: Annotated[
        datetime.date | None, About("Valid until", help="If empty, the item's calibration interval decides.")
    ] = None
    route: Annotated[str, About("Route to the SI", choices=ROUTES)]
    file: Annotated[Upload, About("The certificate's file", control="file")]
    independent_values: Annotated[
        bool,
        About("It states that its values are independent", help="Otherwise they count as fully correlated."),
    ] = False
    evidence: Annotated[
        str,
        About(
            "Evidence of competence",
            control="paragraphs",
            help="Such as the issuer's accreditation and scope. An “other supplier” must have some.",
        ),
    ] = ""
    items: list[CoveredItem] = Field(min_length=1, max_length=200)

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.valid_until and self.valid_until < self.calibrated_on:
            raise InvalidInputError.at("valid_until", "must not be before the date of calibration")
        return self


class ExternalCertificateQuery(Query):
    sort: str = sorting("number", "issuer", "calibrated_on")


class CoveredItemView(View):
    equipment_id: int
    label: str
    result_id: int
    stage: Stage
    verdict: Verdict | None
    summary: str
    statement: dict[str, Any]


class ExternalCertificateView(View):
    id: int
    issuer: str
    number: str
    calibrated_on: datetime.date
    valid_until: datetime.date | None
    route: Annotated[str, one_of(ROUTES)]
    evidence: str
    independent_values: bool
    file_name: str
    file_sha256: str
    withdrawal_reason: str | None
    entered_by: str
    checked_by: str | None
    checked_on: datetime.date | None
    items: list[CoveredItemView] = []
