import re
import zoneinfo
from functools import cache, partial
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ValidationInfo, field_validator

from gaugebook.formats.record import COLOUR
from gaugebook.lab.customers.schemas import Country
from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.views import View
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.metrology.rounding import RoundingMode

_CERTIFICATES, _QUALITY = Section(10, "Certificates"), Section(20, "Accreditation and authorisation")
_DUE_DATES = Section(30, "Due dates")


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


_wording = partial(
    About,
    control="paragraphs",
    longest=600,
    section=Section(15, "Your own wording, in place of the usual sentences", folded=True),
)


def _is_a_dark_colour(colour: str) -> str:
    if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
        raise ValueError("must be written like #17567f")
    if (
        sum(weight * int(colour[start : start + 2], 16) for weight, start in ((0.3, 1), (0.59, 3), (0.11, 5)))
        > 160
    ):
        raise ValueError("is too pale to read on white paper")
    return colour.lower()


def lead_times(text: str) -> list[int]:
    days = re.split(r"[\s,;]+", text.strip())
    if len(days) > 6 or not all(re.fullmatch("[0-9]{1,3}", each) for each in days):
        raise ValueError("must be up to six numbers of days, such as 31, 7, 0")
    return sorted(set(map(int, days)), reverse=True)


def serial_in(number: str, pattern: str) -> int | None:
    """None if the number is not of that pattern."""
    shape = re.escape(pattern).replace(r"\{year\}", "[0-9]{4}").replace(r"\{number\}", "([0-9]{1,9})")
    found = re.fullmatch(shape, number)
    return int(found[1]) if found else None


class SettingsData(Form):
    name: Annotated[str, About("Name of the laboratory")]
    time_zone: TimeZone = "UTC"
    address: Annotated[str, About("Address", control="paragraphs", longest=500)] = ""
    country: Country = ""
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
    number_after: Annotated[
        str,
        About(
            "Go on after number",
            section=_CERTIFICATES,
            longest=60,
            help="The last that was issued elsewhere, or after the backup that you restored.",
        ),
    ] = ""
    rounding: Annotated[
        RoundingMode,
        About("Rounding of U", choices={"up": "Always up", "nearest": "To nearest"}, section=_CERTIFICATES),
    ] = "up"
    paper: Annotated[str, About("Paper", choices={"A4": "A4", "Letter": "Letter"}, section=_CERTIFICATES)] = (
        "A4"
    )
    decimal_mark: Annotated[
        str, About("Decimal mark", choices={".": "Point", ",": "Comma"}, section=_CERTIFICATES)
    ] = "."
    colour: Annotated[
        str,
        About("Colour of headings", control="colour", section=_CERTIFICATES),
        AfterValidator(_is_a_dark_colour),
    ] = COLOUR
    validity_wording: Annotated[str, _wording("That the results relate only to the item")] = ""
    reproduction_wording: Annotated[str, _wording("On reproducing the certificate")] = ""
    traceability_wording: Annotated[str, _wording("That the results are traceable")] = ""
    works_alone: Annotated[
        bool,
        About(
            "The laboratory works alone",
            help="Lets an operator approve their own work.",
            section=_QUALITY,
        ),
    ] = False
    requires_authorisation: Annotated[
        bool,
        About(
            "Each user needs an authorisation for each method",
            help="It is given under Users.",
            section=_QUALITY,
        ),
    ] = False
    requires_order: Annotated[
        bool,
        About(
            "Work for a customer needs a reviewed order",
            help="A worksheet that was not started from one cannot be submitted.",
            section=_QUALITY,
        ),
    ] = False
    requires_checked_entries: Annotated[
        bool,
        About(
            "A second person checks each external certificate that is entered",
            help="Until then, work that uses it cannot be submitted.",
            section=_QUALITY,
        ),
    ] = False
    accreditation: Annotated[
        str,
        About(
            "Statement of accreditation",
            control="paragraphs",
            longest=400,
            section=_QUALITY,
            help=(
                "As your accreditation body words it. Printed, with the mark,"
                " only where a result is within the scope."
            ),
        ),
    ] = ""
    reminder_days: Annotated[
        str,
        About(
            "Days before to remind", section=_DUE_DATES, help="One more reminder goes out when it is overdue."
        ),
        AfterValidator(lambda text: ", ".join(map(str, lead_times(text)))),
    ] = "31, 7, 0"
    due_at_end_of_month: Annotated[
        bool, About("Items fall due at the end of the month", section=_DUE_DATES)
    ] = False
    idle_minutes: Annotated[
        int,
        About(
            "Minutes until an unused session ends",
            at_least=10,
            at_most=720,
            section=Section(40, "Signing in"),
            help="A session also ends 12 hours after signing in.",
        ),
    ] = 120

    @field_validator("number_after")
    @classmethod
    def _fits_the_numbering(cls, number: str, others: ValidationInfo) -> str:
        pattern = others.data.get("number_pattern")
        if number and pattern and serial_in(number, pattern) is None:
            raise ValueError(f"must be empty, or a number of the form {pattern}")
        return number

    @field_validator("number_pattern")
    @classmethod
    def _has_one_number(cls, pattern: str) -> str:
        if pattern.count("{number}") != 1 or re.search("[{}]", re.sub(r"\{(number|year)\}", "", pattern)):
            raise ValueError("must hold {number} once, may hold {year}, and has no other braces")
        return pattern


Picture = Literal["logo", "mark"]
"""The laboratory's logo, and its accreditation mark."""


class PictureData(Form):
    file: Annotated[Upload, About("Picture", control="file", help="PNG or JPEG.")]


class SettingsView(View):
    revision: int
    country: str
    name: str
    address: str
    contact: str
    logo_sha256: str | None
    time_zone: str
    number_pattern: str
    number_digits: int
    number_after: str
    rounding: RoundingMode
    paper: str
    decimal_mark: str
    colour: str
    validity_wording: str
    reproduction_wording: str
    traceability_wording: str
    works_alone: bool
    requires_authorisation: bool
    requires_order: bool
    requires_checked_entries: bool
    accreditation: str
    mark_sha256: str | None
    reminder_days: str
    due_at_end_of_month: bool
    idle_minutes: int
    is_demo: bool
    limits: dict[str, dict[str, Any]]
