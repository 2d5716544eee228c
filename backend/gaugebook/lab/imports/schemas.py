import base64
import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.sheets import Dialect
from gaugebook.formats.tables.writing import FileFormat
from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import View, Word
from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError, Problem

KindName = Literal["equipment", "customers", "calibrations"]
Action = Literal["create", "update", "keep"]

OUTCOMES = {"pass": "Passed", "fail": "Failed"}


def as_upload(name: str, content: bytes) -> dict[str, str]:
    return {"name": name, "content_base64": base64.b64encode(content).decode()}


class ImportOptions(ReadingOptions):
    columns: dict[Word, Word] = Field(
        default={},
        description="From a heading, or a column's number, to the id of a field. An empty id leaves it out.",
    )
    defaults: dict[Word, Word] = Field(default={}, description="By a field's id: what its blank cells hold.")


class ImportRequest(Form):
    kind: KindName
    file: Upload
    options: ImportOptions = ImportOptions()


class PastCalibrationData(Form):
    calibrated_on: Annotated[datetime.date, About("Date of calibration")]
    valid_until: Annotated[datetime.date | None, About("Valid until")] = None
    issuer: Annotated[str, About("Issued by")] = ""
    number: Annotated[str, About("Certificate number", longest=80)] = ""
    outcome: Annotated[str | None, About("Outcome", choices=OUTCOMES)] = None
    remarks: Annotated[str, About("Remarks", control="paragraphs")] = ""

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.valid_until and self.valid_until < self.calibrated_on:
            raise InvalidInputError.at("valid_until", "must not be before the date of calibration")
        return self


class ImportQuery(Query):
    sort: str = sorting("file_name")
    kind: Word | None = None


class ImportTemplateQuery(Form):
    format: FileFormat = "csv"


class ImportFieldView(View):
    id: str
    label: str
    required: bool
    is_common: bool
    """False for one that only some kinds of equipment or of result have."""
    choices: dict[str, str]


class ImportKindView(View):
    id: KindName
    title: str
    summary: str
    most_rows: int
    fields: list[ImportFieldView]


class ImportColumnView(View):
    number: int
    letter: str
    heading: str
    unit: str | None
    field: str | None
    examples: list[str]


class ImportRowView(View):
    row: int
    action: Action
    values: dict[str, Any]
    shown: dict[str, str]
    """The same as text with units, by the id of each field."""


class ImportOutcome(View):
    created: int
    updated: int
    unchanged: int
    """Rows, as `created` and `updated` are."""
    notes: list[str]
    problems: list[Problem]
    """The first hundred. With any, nothing is imported."""
    problem_count: int


class ImportPreview(ImportOutcome):
    dialect: Dialect
    heading_row: int
    columns: list[ImportColumnView]
    rows: list[ImportRowView]


class ImportView(View):
    id: int
    kind: KindName
    file_name: str
    file_sha256: str
    options: dict[str, Any]
    created_at: datetime.datetime
    imported_by: str
    status: Literal["running", "done", "failed"]
    outcome: ImportOutcome | None
    job: JobView | None
