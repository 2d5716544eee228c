import datetime
from typing import Annotated

from gaugebook.lab.views import View
from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.hierarchy import Scheme


class SchemeData(Form):
    valid_from: Annotated[datetime.date | None, About("In force from", help="If empty, it always was.")] = (
        None
    )
    definition: Scheme


class SchemeView(View):
    id: int
    number: int
    """Shared by its versions. An item's `level` is this number, a slash, and the name of a level."""
    version: int
    title: str
    definition: Scheme
    valid_from: datetime.date | None
