"""The codes of a second factor: an app's (RFC 6238), and those for when the app is lost."""

import contextlib
import datetime
import re
from typing import Any

import pyotp
from pyotp.exceptions import OTPVerificationError

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.tables import User

_RECOVERY_CODES = 10


def step_of(key: str, code: str, now: datetime.datetime) -> int | None:
    """The half minute that an app's code belongs to, if it is the present one or next to it."""
    with contextlib.suppress(OTPVerificationError):
        return pyotp.TOTP(key).verify_and_get_timecode(_plain(code), for_time=now, valid_window=1)
    return None


def spending(user: User, code: str, now: datetime.datetime) -> dict[str, Any]:
    """The change to the user that uses the code up. There is none if it is wrong, or has been used."""
    if user.second_factor_key is None:
        return {}
    if (step := step_of(user.second_factor_key, code, now)) and step > user.last_code_step:
        return {"last_code_step": step}
    others = [each for each in user.recovery_code_hashes if each != secrets.hash_token(_plain(code))]
    return {"recovery_code_hashes": others} if others != user.recovery_code_hashes else {}


def replace_recovery_codes(user: User) -> list[str]:
    """Each has 80 random bits, so a fast hash protects it."""
    codes = ["-".join(re.findall("....", pyotp.random_base32()[:16].lower())) for _ in range(_RECOVERY_CODES)]
    user.recovery_code_hashes = [secrets.hash_token(_plain(each)) for each in codes]
    return codes


def _plain(code: str) -> str:
    return re.sub("[^0-9a-z]", "", code.lower())
