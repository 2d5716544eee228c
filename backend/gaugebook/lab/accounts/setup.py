"""The first administrator of an empty laboratory."""

from sqlalchemy import select

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.schemas import FirstAdministrator
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.errors import NotFoundError
from gaugebook.lab.laboratory import Laboratory, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.seals.operations import ensure_key


def is_empty(laboratory: Laboratory) -> bool:
    with laboratory.actor().reading() as work:
        return not _has_users(work)


def open_setup(laboratory: Laboratory) -> str | None:
    """A one-time token that replaces any earlier one; None once the laboratory has a user."""
    with laboratory.actor().changing(Permission.ADMINISTER, "settings.setup-link") as work:
        if _has_users(work):
            return None
        token = secrets.new_token()
        work.settings.setup_token_hash = secrets.hash_token(token)
        return token


def check_setup_token(laboratory: Laboratory, token: str) -> None:
    with laboratory.actor().reading() as work:
        _require_token(work, token)


def complete_setup(laboratory: Laboratory, token: str, data: FirstAdministrator) -> None:
    password_hash = secrets.hash_password(data.password)
    with laboratory.actor().changing(Permission.ADMINISTER, "settings.setup") as work:
        _require_token(work, token)
        work.settings.setup_token_hash = None
        work.settings.name, work.settings.time_zone = data.laboratory, data.time_zone
        work.settings.country = data.country
        ensure_key(work)
        work.add(
            User(
                username=data.username,
                name=data.name,
                role="admin",
                password_hash=password_hash,
            )
        )


def _has_users(work: Work) -> bool:
    return work.session.scalar(select(User.id).limit(1)) is not None


def _require_token(work: Work, token: str) -> None:
    if work.settings.setup_token_hash != secrets.hash_token(token):
        raise NotFoundError("This link has been used, or a later start of the server has replaced it.")
