from typing import Annotated, Any

from pydantic import Field

from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word
from gaugebook.methods.about import About
from gaugebook.methods.form import Form


class WorksheetTemplateData(Form):
    name: Annotated[str, About("Name of the template")]
    manufacturer: Annotated[str, About("For this manufacturer", help="Empty for any.")] = ""
    model: Annotated[str, About("For this model", help="Empty for any.")] = ""
    active: Annotated[bool, About("It is offered")] = True


class NewWorksheetTemplate(WorksheetTemplateData):
    calibration_id: Id = Field(description="Whose settings, points and references it keeps.")


class WorksheetTemplateQuery(Query):
    sort: str = sorting("name", "model")
    method: Word | None = None
    active: bool | None = None


class WorksheetTemplateView(View):
    id: int
    revision: int
    name: str
    method: str
    method_title: str
    manufacturer: str
    model: str
    inputs: dict[str, Any]
    active: bool
