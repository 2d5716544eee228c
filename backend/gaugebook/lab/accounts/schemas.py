import datetime
import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from gaugebook.lab.customers.schemas import Country
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.mail.schemas import Address
from gaugebook.lab.permissions import ROLE_NAMES
from gaugebook.lab.settings.schemas import TimeZone
from gaugebook.lab.views import Id, View, Word, one_of
from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError

SHORTEST_PASSWORD = 10


def _long_enough(password: str | None) -> str | None:
    if password is not None and len(password) < SHORTEST_PASSWORD:
        raise ValueError(f"must have at least {SHORTEST_PASSWORD} characters")
    return password


def _plain_username(username: str) -> str:
    if not re.fullmatch(r"[\w.@+-]{1,80}", username):
        raise ValueError("may hold only letters, digits and . @ + - _, and at most 80 of them")
    return username.lower()


def _plain_key(key: str) -> str:
    if not re.fullmatch("[A-Z2-7]{32}", key):
        raise ValueError("must be 32 characters of base32")
    return key


_LENGTH = f"At least {SHORTEST_PASSWORD} characters."
Username = Annotated[
    str, About("User name", help="For signing in. It never changes."), AfterValidator(_plain_username)
]
FullName = Annotated[str, About("Full name", help="As certificates print it.")]
NewPassword = Annotated[
    str, About("Password", control="password", help=_LENGTH), AfterValidator(_long_enough)
]
PresentPassword = Annotated[str, About("Present password", control="password")]
AttemptKind = Literal["new-browser", "known-browser", "password", "code"]
"""A sign-in from either kind of browser, the password asked again as for a signature, or a code."""

_AUTHORISED = Section(10, "Authorisation, if the settings require it", folded=True)
ACCESS = {"full": "All that you may do", "read": "Reading only", "calendar": "The calendar feed only"}


class _Profile(Form):
    name: FullName
    position: Annotated[str, About("Position", help="Printed under a signature.")] = ""
    email: Annotated[Address, About("E-mail address", help="For a forgotten password.")] = ""
    role: Annotated[str, About("Role", choices=ROLE_NAMES)]
    customer_id: Annotated[
        int | None, About("Customer", options="customers", shown_for={"role": ("customer",)})
    ] = None

    gets_reminders: Annotated[
        bool, About("Gets the reminders for the laboratory's own equipment", shown_for={"email": ("*",)})
    ] = False
    performs: Annotated[
        list[Word],
        Field(max_length=500),
        About(
            "May perform",
            options="methods",
            section=_AUTHORISED,
            shown_for={"role": ("admin", "approver", "technician")},
        ),
    ] = []
    approves: Annotated[
        list[Word],
        Field(max_length=500),
        About(
            "May approve", options="methods", section=_AUTHORISED, shown_for={"role": ("admin", "approver")}
        ),
    ] = []

    @model_validator(mode="after")
    def _a_customer_has_a_company(self) -> Self:
        if self.role == "customer" and self.customer_id is None:
            raise InvalidInputError.at("customer_id", "is required for the customer role")
        return self


class NewUser(_Profile):
    username: Username
    password: Annotated[
        str | None,
        About("Password", control="password", help=f"{_LENGTH} Or leave it empty, and hand out a link."),
        AfterValidator(_long_enough),
    ] = None


class UserData(_Profile):
    password: Annotated[
        str | None,
        About("New password", control="password", help="Leave it empty to keep the present one."),
        AfterValidator(_long_enough),
    ] = None
    active: Annotated[bool, About("May sign in")] = True


class FirstAdministrator(Form):
    laboratory: Annotated[str, About("Name of the laboratory")]
    country: Country
    time_zone: TimeZone = "UTC"
    name: FullName
    username: Username
    password: NewPassword


class ChosenPassword(Form):
    password: NewPassword


class PasswordChange(Form):
    present_password: PresentPassword
    password: Annotated[
        str, About("New password", control="password", help=_LENGTH), AfterValidator(_long_enough)
    ]


class Enrolment(Form):
    key: Annotated[str, About("Key", help="The one that was proposed."), AfterValidator(_plain_key)]
    code: Annotated[str, About("Code", help="The six digits that the app shows now.")]
    present_password: PresentPassword


class BothFactors(Form):
    present_password: PresentPassword
    code: Annotated[str, About("Code", help="From the app, or a recovery code.")]


class TokenData(Form):
    name: Annotated[str, About("What will use it", help="Such as the name of a bench computer.")]
    access: Annotated[str, About("It allows", choices=ACCESS)] = "full"
    expires_on: Annotated[datetime.date | None, About("Last day", help="Empty for none.")] = None


class UserQuery(Query):
    sort: str = sorting("name", "username", "role")


class FailedAttemptQuery(Query):
    user_id: Id | None = None


class StaffView(View):
    id: int
    name: str
    role: Annotated[str, one_of(ROLE_NAMES)]
    performs: list[str]
    approves: list[str]


class PasswordLinkView(View):
    url: str
    """Shown this once."""
    expires_at: datetime.datetime
    is_sent: bool
    """It also goes out by e-mail."""


class UserView(StaffView):
    revision: int
    username: str
    position: str
    email: str
    gets_reminders: bool
    customer_id: int | None
    active: bool
    has_second_factor: bool
    recovery_codes_left: int


class SessionView(View):
    id: int
    address: str
    browser: str
    created_at: datetime.datetime
    used_at: datetime.datetime
    """To within two minutes."""
    expires_at: datetime.datetime
    """At the latest. It ends sooner if it is not used."""
    is_present: bool
    """This request came with it."""


class FailedAttemptView(View):
    id: int
    at: datetime.datetime
    kind: AttemptKind
    user_id: int | None
    username: str | None
    """Null if no user has the name that was typed."""
    address: str


class SecondFactorKey(View):
    key: str
    uri: str
    """What an authenticator app reads from a QR code."""


class RecoveryCodes(View):
    recovery_codes: list[str]
    """Shown this once. Each signs in once, in place of the app's code."""


class TokenView(View):
    id: int
    name: str
    created_at: datetime.datetime
    access: Annotated[str, one_of(ACCESS)]
    expires_on: datetime.date | None
    revoked_at: datetime.datetime | None


class CreatedToken(TokenView):
    token: str
    """Shown this once; only its hash is kept."""
