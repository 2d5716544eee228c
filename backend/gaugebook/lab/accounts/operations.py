from collections.abc import Mapping
from typing import Any

from sqlalchemy import delete, select

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.access import confirm_password
from gaugebook.lab.accounts.schemas import (
    CreatedToken,
    NewUser,
    PasswordChange,
    StaffView,
    TokenData,
    TokenView,
    UserData,
    UserQuery,
    UserView,
)
from gaugebook.lab.accounts.sessions import end_sessions, over_account
from gaugebook.lab.accounts.tables import ApiToken, PasswordLink, User
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.errors import ConflictError, NotFoundError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import ROLES, Permission
from gaugebook.lab.procedures.lookup import family_of, newest_of
from gaugebook.lab.views import as_views, assign, revised
from gaugebook.methods.problems import InvalidInputError


def list_users(actor: Actor, query: UserQuery) -> Page[UserView]:
    with actor.reading(Permission.ADMINISTER) as work:
        return page_of_rows(work, User, query, as_views(UserView))


def list_staff(actor: Actor, query: UserQuery) -> Page[StaffView]:
    """Those who can be given work."""
    roles = [role for role, permissions in ROLES.items() if Permission.RECORD in permissions]
    with actor.reading() as work:
        return page_of_rows(
            work, User, query, as_views(StaffView), User.active.is_(True), User.role.in_(roles)
        )


def get_user(actor: Actor, user_id: int) -> UserView:
    with actor.reading(over_account(actor, user_id)) as work:
        return UserView.model_validate(work.get(User, user_id))


def acting_as(actor: Actor, username: str) -> Actor:
    """For the command line, whose user can read the database anyway."""
    with actor.reading(Permission.ADMINISTER) as work:
        user = work.session.scalar(select(User).where(User.username == username.lower(), User.active))
        if user is None:
            raise NotFoundError(f"There is no active user “{username}” in this laboratory.")
        return actor.laboratory.actor(user.identity)


def create_user(actor: Actor, data: NewUser) -> UserView:
    with actor.changing(Permission.ADMINISTER, "user.create") as work:
        if work.session.scalar(select(User.id).where(User.username == data.username)):
            raise InvalidInputError.at("username", "is taken")
        user = User(
            **_profile(work, data), password_hash=data.password and secrets.hash_password(data.password)
        )
        return UserView.model_validate(work.add(user))


def update_user(actor: Actor, user_id: int, changes: Mapping[str, Any]) -> UserView:
    with actor.changing(Permission.ADMINISTER, "user.update") as work:
        user = work.revise(User, user_id)
        data = revised(UserData, user, changes)
        assign(user, _profile(work, data))
        if not work.session.scalar(select(User.id).where(User.role == "admin", User.active).limit(1)):
            raise ConflictError("The laboratory needs at least one active administrator.")
        if data.password:
            set_password(work, user, data.password)
        if not user.active:
            end_sessions(work, user.id)
        return UserView.model_validate(user)


def change_password(actor: Actor, data: PasswordChange) -> None:
    confirm_password(actor, data.present_password, "present_password")
    with actor.changing(Permission.OWN_ACCOUNT, "user.password") as work:
        set_password(work, work.get(User, actor.identity.id or 0), data.password)


def list_tokens(actor: Actor, user_id: int, query: Query) -> Page[TokenView]:
    with actor.reading(over_account(actor, user_id)) as work:
        own = ApiToken.user_id == work.get(User, user_id).id
        return page_of_rows(work, ApiToken, query, as_views(TokenView), own)


def create_token(actor: Actor, data: TokenData) -> CreatedToken:
    token = f"gb_{secrets.new_token()}"
    with actor.changing(Permission.OWN_ACCOUNT, "token.create") as work:
        if data.expires_on and data.expires_on < work.today:
            raise InvalidInputError.at("expires_on", "must not be in the past")
        row = ApiToken(
            **dict(data),
            user_id=actor.identity.id,
            token_hash=secrets.hash_token(token),
            created_at=work.now,
        )
        return CreatedToken(**dict(TokenView.model_validate(work.add(row))), token=token)


def revoke_token(actor: Actor, user_id: int, token_id: int) -> TokenView:
    with actor.changing(over_account(actor, user_id), "token.revoke") as work:
        token = work.get(ApiToken, token_id)
        if token.user_id != user_id:
            raise NotFoundError(f"There is no token {token_id}.")
        token.revoked_at = token.revoked_at or work.now
        return TokenView.model_validate(token)


def revoke_tokens(actor: Actor, user_id: int) -> None:
    with actor.changing(Permission.ADMINISTER, "token.revoke") as work:
        standing = select(ApiToken).filter_by(user_id=work.get(User, user_id).id, revoked_at=None)
        for token in work.session.scalars(standing):
            token.revoked_at = work.now


def _profile(work: Work, data: NewUser | UserData) -> dict[str, Any]:
    owner = data.customer_id if data.role == "customer" else None
    customer_id = None if owner is None else work.named_by("customer_id", Customer, owner).id
    authorised = {}
    for name in ("performs", "approves"):
        authorised[name] = sorted({family_of(newest_of(work, each, name).id) for each in getattr(data, name)})
    return data.model_dump(exclude={"password"}) | {"customer_id": customer_id} | authorised


def set_password(work: Work, user: User, password: str) -> None:
    user.password_hash = secrets.hash_password(password)
    end_sessions(work, user.id)
    work.session.execute(delete(PasswordLink).filter_by(user_id=user.id))
