from typing import Annotated

from fastapi import APIRouter, Response
from fastapi import Query as FromQuery

from gaugebook.lab.accounts import operations as accounts
from gaugebook.lab.accounts.schemas import NewUser, PasswordChange, TokenData, UserData
from gaugebook.lab.audit.operations import list_entries
from gaugebook.lab.audit.schemas import AuditQuery
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.schemas import LogoData, SettingsData
from gaugebook.lab.views import Query
from gaugebook.methods.catalogue import limit_groups
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Visitor

router = APIRouter()


@router.get("/audit")
def audit(visitor: Visitor, query: Annotated[AuditQuery, FromQuery()]) -> Response:
    return visitor.page("administration/audit.html", page=list_entries(visitor.actor, query), query=query)


@router.get("/users")
def users(visitor: Visitor, query: Annotated[Query, FromQuery()]) -> Response:
    return visitor.page(
        "administration/users.html", page=accounts.list_users(visitor.actor, query), query=query
    )


@router.get("/users/new")
def new_user(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    form = {"fields": describe(NewUser), "url": "/users", "then": "/users", "submit": "Add"}
    return visitor.page("form.html", heading="Add a user", back=("/users", "Users"), form=form)


@router.get("/users/{user_id}")
def edit_user(visitor: Visitor, user_id: int) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    user = accounts.get_user(visitor.actor, user_id)
    values = user.model_dump(include=set(UserData.model_fields))
    form = {
        "fields": describe(UserData),
        "values": values,
        "method": "PATCH",
        "url": f"/users/{user.id}",
        "then": "/users",
    }
    return visitor.page("form.html", heading=f"Edit {user.username}", back=("/users", "Users"), form=form)


@router.get("/settings")
def settings(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    return visitor.page(
        "administration/settings.html",
        fields=describe(SettingsData, section="Laboratory"),
        values=visitor.settings.model_dump(include=set(SettingsData.model_fields)),
        logo_fields=describe(LogoData),
        limits={
            name: describe(spec.models[0], section=spec.about.label) for name, spec in limit_groups().items()
        },
    )


@router.get("/account")
def account(visitor: Visitor) -> Response:
    return visitor.page(
        "administration/account.html",
        tokens=accounts.list_tokens(visitor.actor, Query(limit=500)).items,
        token_fields=describe(TokenData),
        password_fields=describe(PasswordChange),
    )
