"""Turning a user's second factor on and off."""

import pyotp

from gaugebook.lab.accounts import codes
from gaugebook.lab.accounts.access import confirm_password, confirmed_by_code
from gaugebook.lab.accounts.schemas import BothFactors, Enrolment, RecoveryCodes, SecondFactorKey
from gaugebook.lab.accounts.sessions import end_sessions
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.methods.problems import InvalidInputError


def propose_key(actor: Actor) -> SecondFactorKey:
    """Nothing is stored until `enrol` shows that an app has the key."""
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        # An app takes a colon as the end of the issuer, and a long name makes the QR code too fine.
        issuer = work.settings.name.replace(":", " ")[:40].strip() or "Gaugebook"
    key = pyotp.random_base32()
    return SecondFactorKey(
        key=key, uri=pyotp.TOTP(key).provisioning_uri(actor.identity.username, issuer_name=issuer)
    )


def enrol(actor: Actor, data: Enrolment) -> RecoveryCodes:
    confirm_password(actor, data.present_password, "present_password")
    with actor.changing(Permission.OWN_ACCOUNT, "user.second-factor-on") as work:
        user = work.get(User, work.user.id or 0)
        if user.has_second_factor:
            raise ConflictError("You already have a second factor. Turn it off first.")
        if (step := codes.step_of(data.key, data.code, work.now)) is None:
            raise InvalidInputError.at("code", "is not the app's present code for this key")
        user.second_factor_key, user.last_code_step = data.key, step
        end_sessions(work, user.id, keep=work.user.session_id)
        return RecoveryCodes(recovery_codes=codes.replace_recovery_codes(user))


def renew_recovery_codes(actor: Actor, data: BothFactors) -> RecoveryCodes:
    confirm_password(actor, data.present_password, "present_password")
    with confirmed_by_code(actor, data.code, "user.recovery-codes") as (_, user):
        return RecoveryCodes(recovery_codes=codes.replace_recovery_codes(user))


def remove(actor: Actor, data: BothFactors) -> None:
    confirm_password(actor, data.present_password, "present_password")
    with confirmed_by_code(actor, data.code, "user.second-factor-off") as (_, user):
        _forget(user)


def reset(actor: Actor, user_id: int) -> None:
    """For a user who has lost both the app and the recovery codes."""
    with actor.changing(Permission.ADMINISTER, "user.second-factor-reset") as work:
        user = work.get(User, user_id)
        if not user.has_second_factor:
            raise ConflictError("This user has no second factor.")
        _forget(user)
        end_sessions(work, user.id)


def _forget(user: User) -> None:
    user.second_factor_key, user.last_code_step, user.recovery_code_hashes = None, 0, []
