import re
from functools import cache
from importlib.resources import files
from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.mail.schemas import Address
from gaugebook.lab.views import View
from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError


@cache
def _country_codes() -> list[str]:
    table = files("tzdata").joinpath("zoneinfo/iso3166.tab").read_text("utf-8")
    # Kosovo's is not in the standard, but is in common use.
    return [*re.findall(r"^[A-Z]{2}(?=\t)", table, re.MULTILINE), "XK"]


def _two_letters(code: str) -> str:
    if code.upper() not in _country_codes():
        raise ValueError("must be the two letters of ISO 3166, such as DE, GB or US")
    return code.upper()


Country = Annotated[
    str,
    About("Country code", help="Two letters of ISO 3166, such as DE. Digital certificates need it."),
    AfterValidator(_two_letters),
]


class CustomerData(Form):
    name: Annotated[str, About("Name")]
    contact: Annotated[
        str, About("Contact", help="As certificates print it: a telephone number or e-mail address.")
    ] = ""
    address: Annotated[str, About("Address", control="paragraphs", longest=500)] = ""
    country: Country = ""


class ContactData(Form):
    name: Annotated[str, About("Name")]
    position: Annotated[str, About("Position")] = ""
    email: Annotated[Address, About("E-mail address")] = ""
    telephone: Annotated[str, About("Telephone")] = ""
    gets_reminders: Annotated[bool, About("Has asked for reminders of due dates")] = False
    active: Annotated[
        bool, About("Still works there", help="If not, their portal account is disabled too.")
    ] = True

    @model_validator(mode="after")
    def _can_be_reminded(self) -> Self:
        if self.gets_reminders and not self.email:
            raise InvalidInputError.at("email", "is required for reminders")
        return self


class CustomerQuery(Query):
    sort: str = sorting("name")


class CustomerView(View):
    id: int
    revision: int
    name: str
    address: str
    country: str
    contact: str


class ContactView(View):
    id: int
    revision: int
    customer_id: int
    name: str
    position: str
    email: str
    telephone: str
    gets_reminders: bool
    active: bool
    user_id: int | None
