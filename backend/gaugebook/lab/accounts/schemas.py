import datetime
import re
from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from gaugebook.lab.permissions import ROLE_NAMES
from gaugebook.lab.settings.schemas import TimeZone
from gaugebook.lab.views import View
from gaugebook.methods.about import About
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


_LENGTH = f"At least {SHORTEST_PASSWORD} characters."
Username = Annotated[
    str, About("User name", help="For signing in. It never changes."), AfterValidator(_plain_username)
]
FullName = Annotated[str, About("Full name", help="As certificates print it.")]
NewPassword = Annotated[
    str, About("Password", control="password", help=_LENGTH), AfterValidator(_long_enough)
]


class _Profile(Form):
    name: FullName
    position: Annotated[str, About("Position", help="Printed under a signature.")] = ""
    role: Annotated[str, About("Role", choices=ROLE_NAMES)]
    customer_id: Annotated[
        int | None, About("Customer", options="customers", shown_for={"role": ("customer",)})
    ] = None

    @model_validator(mode="after")
    def _a_customer_has_a_company(self) -> Self:
        if self.role == "customer" and self.customer_id is None:
            raise InvalidInputError.at("customer_id", "is required for the customer role")
        return self


class NewUser(_Profile):
    username: Username
    password: NewPassword


class UserData(_Profile):
    password: Annotated[
        str | None,
        About("New password", control="password", help="Leave it empty to keep the present one."),
        AfterValidator(_long_enough),
    ] = None
    active: Annotated[bool, About("May sign in")] = True


class FirstAdministrator(Form):
    laboratory: Annotated[str, About("Name of the laboratory")]
    time_zone: TimeZone = "UTC"
    name: FullName
    username: Username
    password: NewPassword


class PasswordChange(Form):
    present_password: Annotated[str, About("Present password", control="password")]
    password: Annotated[
        str, About("New password", control="password", help=_LENGTH), AfterValidator(_long_enough)
    ]


class TokenData(Form):
    name: Annotated[str, About("What will use it", help="Such as the name of a bench computer.")]


class UserView(View):
    id: int
    username: str
    name: str
    position: str
    role: str
    customer_id: int | None
    active: bool


class TokenView(View):
    id: int
    name: str
    created_at: datetime.datetime
    revoked_at: datetime.datetime | None


class NewToken(TokenView):
    token: str
    """Shown this once; only its hash is kept."""
