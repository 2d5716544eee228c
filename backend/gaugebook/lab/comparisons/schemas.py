import datetime
from typing import Annotated, Any

from pydantic import Field

from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import View
from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Evaluation
from gaugebook.methods.form import Form, TypedInputs


class ComparisonData(Form):
    title: Annotated[str, About("Title")]
    date: Annotated[datetime.date, About("Date")]
    equipment_id: Annotated[
        int | None,
        About(
            "Travelling standard",
            options="equipment",
            help="Needed only to take results from its certificates.",
        ),
    ] = None
    remarks: Annotated[str, About("Remarks and actions", control="paragraphs", longest=4000)] = ""
    inputs: TypedInputs = Field(
        description=(
            "Those of `interlaboratory-comparison`. A participant may name"
            " a `certificate` in place of its `value`."
        )
    )


class CertificateColumn(Form):
    certificate: Annotated[str, About("Or our record of its certificate no.", on_request=True)] = ""


class ComparisonQuery(Query):
    sort: str = sorting("title", "date")


class ComparisonSummary(View):
    id: int
    revision: int
    title: str
    date: datetime.date
    equipment_id: int | None
    is_satisfactory: bool
    """The results are consistent, and every Eₙ is within ±1."""


class ComparisonView(ComparisonSummary):
    remarks: str
    inputs: dict[str, Any]
    evaluation: Evaluation
