import datetime
from typing import Annotated, Any

from pydantic import Field

from gaugebook.lab.views import View
from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.form import Form, TypedInputs


class PlanData(Form):
    title: Annotated[str, About("What is to be measured")]


class IterationData(Form):
    note: Annotated[str, About("What changed")] = ""
    inputs: TypedInputs = Field(description="Those of the method `target-uncertainty-design`.")


class IterationView(View):
    number: int
    note: str
    inputs: dict[str, Any]
    figures: dict[str, Fact]
    saved_by: str
    saved_at: datetime.datetime


class PlanView(View):
    id: int
    title: str
    iterations: list[IterationView]
