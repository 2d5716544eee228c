from typing import Any

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from gaugebook.lab.accounts import operations as accounts
from gaugebook.lab.accounts import second_factor, sessions, throttle
from gaugebook.lab.accounts.schemas import (
    BothFactors,
    Enrolment,
    FailedAttemptQuery,
    NewUser,
    PasswordChange,
    TokenData,
    UserData,
    UserQuery,
    UserView,
)
from gaugebook.lab.audit.operations import list_entries
from gaugebook.lab.audit.schemas import AuditQuery
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import Permission
from gaugebook.lab.seals.operations import list_keys
from gaugebook.lab.seals.schemas import SealKeyData
from gaugebook.lab.settings.schemas import PictureData, SettingsData
from gaugebook.methods.catalogue import limit_groups
from gaugebook_web.forms import describe, editing, offering
from gaugebook_web.rendering import Filters, Visitor, method_choices

router = APIRouter()


@router.get("/audit")
def audit(visitor: Visitor, query: Filters[AuditQuery]) -> Response:
    return visitor.page("administration/audit.html", page=list_entries(visitor.actor, query), query=query)


@router.get("/users")
def users(visitor: Visitor, query: Filters[UserQuery]) -> Response:
    return visitor.page(
        "administration/users.html", page=accounts.list_users(visitor.actor, query), query=query
    )


@router.get("/users/new")
def new_user(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    fields = offering(describe(NewUser), methods=method_choices(visitor))
    return visitor.add_form("Add a user", ("/users", "Users"), fields)


@router.get("/users/{user_id}")
def user_detail(visitor: Visitor, user_id: int) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    user, titles = accounts.get_user(visitor.actor, user_id), method_choices(visitor)
    failures = throttle.list_failed_attempts(visitor.actor, FailedAttemptQuery(user_id=user.id, limit=500))
    return _account_page(
        visitor,
        "administration/user.html",
        user,
        address=f"/users/{user.id}",
        failures=failures.items,
        performs=[titles.get(each, each) for each in user.performs],
        approves=[titles.get(each, each) for each in user.approves],
    )


@router.get("/users/{user_id}/edit")
def edit_user(visitor: Visitor, user_id: int) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    user = accounts.get_user(visitor.actor, user_id)
    fields = offering(describe(UserData), methods=method_choices(visitor))
    return visitor.edit_form(f"Edit {user.username}", (f"/users/{user.id}", user.name), fields, user)


@router.get("/failed-attempts")
def failed_attempts(visitor: Visitor, query: Filters[FailedAttemptQuery]) -> Response:
    page = throttle.list_failed_attempts(visitor.actor, query)
    return visitor.page("administration/failed_attempts.html", page=page, query=query)


@router.get("/settings")
def settings(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    return visitor.page(
        "administration/settings.html",
        form=editing(describe(SettingsData, section="Laboratory"), visitor.settings, "/settings"),
        keys=list_keys(visitor.actor, Query(limit=100)).items,
        key_fields=describe(SealKeyData),
        picture_fields=describe(PictureData),
        limits={
            name: describe(spec.models[0], section=spec.about.label) for name, spec in limit_groups().items()
        },
    )


@router.get("/account")
def account(visitor: Visitor) -> Response:
    return _account_page(
        visitor,
        "administration/account.html",
        accounts.get_user(visitor.actor, visitor.actor.identity.id or 0),
        address="/account",
        token_fields=describe(TokenData),
        password_fields=describe(PasswordChange),
        both_factors=describe(BothFactors),
    )


@router.get("/account/second-factor")
def enrolment(visitor: Visitor) -> Response:
    if accounts.get_user(visitor.actor, visitor.actor.identity.id or 0).has_second_factor:
        return RedirectResponse("/account", 303)
    fields = describe(Enrolment, section="2. Confirm it")
    return visitor.page(
        "administration/second_factor.html",
        proposed=second_factor.propose_key(visitor.actor),
        fields=[each for each in fields if each["name"] != "key"],
    )


def _account_page(visitor: Visitor, template: str, user: UserView, **context: Any) -> Response:
    every = Query(limit=500)
    return visitor.page(
        template,
        account=user,
        sessions=sessions.list_sessions(visitor.actor, user.id, every).items,
        tokens=accounts.list_tokens(visitor.actor, user.id, every).items,
        **context,
    )
