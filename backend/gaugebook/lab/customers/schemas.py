from typing import Annotated

from gaugebook.lab.views import View
from gaugebook.methods.about import About
from gaugebook.methods.form import Form


class CustomerData(Form):
    name: Annotated[str, About("Name")]
    contact: Annotated[str, About("Contact", help="A person, telephone number or e-mail address.")] = ""
    address: Annotated[str, About("Address", control="paragraphs", longest=500)] = ""


class CustomerView(View):
    id: int
    name: str
    address: str
    contact: str
