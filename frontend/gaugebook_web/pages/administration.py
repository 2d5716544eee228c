from fastapi import APIRouter, Response

from gaugebook.lab.accounts import operations as accounts
from gaugebook.lab.accounts.schemas import NewUser, PasswordChange, TokenData, UserData, UserQuery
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
    return visitor.add_form("Add a user", ("/users", "Users"), fields, then="/users")


@router.get("/users/{user_id}")
def edit_user(visitor: Visitor, user_id: int) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    user = accounts.get_user(visitor.actor, user_id)
    fields = offering(describe(UserData), methods=method_choices(visitor))
    return visitor.edit_form(f"Edit {user.username}", ("/users", "Users"), fields, user, f"/users/{user.id}")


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
    return visitor.page(
        "administration/account.html",
        tokens=accounts.list_tokens(visitor.actor, Query(limit=500)).items,
        token_fields=describe(TokenData),
        password_fields=describe(PasswordChange),
    )
