import re
import zoneinfo
from functools import cache
from typing import Annotated, Any

from pydantic import AfterValidator, field_validator

from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.views import View
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.metrology.rounding import RoundingMode

_CERTIFICATES = Section(10, "Certificates")


@cache
def time_zones() -> list[str]:
    return sorted(zoneinfo.available_timezones() - {"localtime", "Factory"})


def _known_time_zone(name: str) -> str:
    if name not in time_zones():
        raise ValueError("must be a time zone such as Europe/Berlin or UTC")
    return name


TimeZone = Annotated[
    str,
    About("Time zone", options="time_zones", help="Decides the date of issue, and when a day ends."),
    AfterValidator(_known_time_zone),
]


class SettingsData(Form):
    name: Annotated[str, About("Name of the laboratory")]
    time_zone: TimeZone = "UTC"
    address: Annotated[str, About("Address", control="paragraphs", longest=500)] = ""
    contact: Annotated[str, About("Contact", help="Telephone, e-mail or web address.")] = ""
    number_pattern: Annotated[
        str,
        About(
            "Numbering",
            section=_CERTIFICATES,
            longest=40,
            help="With {year}, {number} starts from 1 each year.",
        ),
    ] = "{year}-{number}"
    number_digits: Annotated[
        int, About("Digits of the number", at_least=1, at_most=9, section=_CERTIFICATES)
    ] = 4
    rounding: Annotated[
        RoundingMode,
        About("Rounding of U", choices={"up": "Always up", "nearest": "To nearest"}, section=_CERTIFICATES),
    ] = "up"
    paper: Annotated[str, About("Paper", choices={"A4": "A4", "Letter": "Letter"}, section=_CERTIFICATES)] = (
        "A4"
    )
    works_alone: Annotated[
        bool,
        About(
            "The laboratory works alone",
            help="Lets an operator approve their own work.",
            section=_CERTIFICATES,
        ),
    ] = False

    @field_validator("number_pattern")
    @classmethod
    def _has_one_number(cls, pattern: str) -> str:
        if pattern.count("{number}") != 1 or re.search("[{}]", re.sub(r"\{(number|year)\}", "", pattern)):
            raise ValueError("must hold {number} once, may hold {year}, and has no other braces")
        return pattern


class LogoData(Form):
    file: Annotated[Upload, About("Logo", control="file", help="PNG or JPEG.")]


class SettingsView(View):
    name: str
    address: str
    contact: str
    logo_sha256: str | None
    time_zone: str
    number_pattern: str
    number_digits: int
    rounding: RoundingMode
    paper: str
    works_alone: bool
    is_demo: bool
    limits: dict[str, dict[str, Any]]
