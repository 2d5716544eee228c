"""Who may do what."""

from dataclasses import dataclass
from enum import Enum


class Permission(Enum):
    """Each value ends the sentence "Your role may not …"."""

    OWN_ACCOUNT = "use its account"
    READ_OWN = "read its own items, orders and certificates"
    READ = "read the laboratory's records"
    RECORD = "change the register or record calibrations"
    APPROVE = "approve or withdraw certificates"
    ADMINISTER = "administer the laboratory"


_CUSTOMER = frozenset({Permission.OWN_ACCOUNT, Permission.READ_OWN})
_VIEWER = _CUSTOMER | {Permission.READ}
_TECHNICIAN = _VIEWER | {Permission.RECORD}
_APPROVER = _TECHNICIAN | {Permission.APPROVE}

ROLES = {
    "admin": _APPROVER | {Permission.ADMINISTER},
    "approver": _APPROVER,
    "technician": _TECHNICIAN,
    "viewer": _VIEWER,
    "customer": _CUSTOMER,
}
ROLE_NAMES = {
    "admin": "Administrator",
    "approver": "Approver",
    "technician": "Technician",
    "viewer": "Viewer",
    "customer": "Customer",
}


@dataclass(frozen=True)
class Identity:
    id: int | None
    """None for the program itself."""
    username: str
    name: str
    role: str
    customer_id: int | None = None
    read_only: bool = False
    """It came with a token that may change nothing."""
    session_id: int | None = None
    """Of the browser session that it came with."""

    def may(self, permission: Permission) -> bool:
        return permission in ROLES[self.role]


SYSTEM = Identity(None, "(system)", "Gaugebook", "admin")
