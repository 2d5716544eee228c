from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, listing, patch_of
from gaugebook.lab.accounts import links, operations
from gaugebook.lab.accounts.schemas import (
    NewToken,
    NewUser,
    PasswordChange,
    PasswordLinkView,
    StaffView,
    TokenData,
    TokenView,
    UserData,
    UserQuery,
    UserView,
)
from gaugebook.lab.lists import Query

router = APIRouter(tags=["Accounts"])


class UserPatch(patch_of(UserData)):  # type: ignore[misc]
    pass


@router.get("/users")
def list_users(request: Request, actor: Caller, query: Filters[UserQuery]) -> Listing[UserView]:
    return listing(request, query, partial(operations.list_users, actor))


@router.post("/users", status_code=201)
def create_user(actor: Creator, body: NewUser) -> UserView:
    return operations.create_user(actor, body)


@router.get("/users/{user_id}")
def get_user(actor: Caller, user_id: int) -> UserView:
    return operations.get_user(actor, user_id)


@router.patch("/users/{user_id}")
def update_user(actor: Editor, user_id: int, body: UserPatch) -> UserView:
    return operations.update_user(actor, user_id, body.changes)


@router.post("/users/{user_id}/password-link")
def create_password_link(actor: Caller, user_id: int) -> PasswordLinkView:
    """With it the user chooses a password. Each link replaces the one before."""
    return links.create_password_link(actor, user_id)


@router.get("/staff")
def list_staff(request: Request, actor: Caller, query: Filters[UserQuery]) -> Listing[StaffView]:
    """Those who can be given work, and what they are authorised for."""
    return listing(request, query, partial(operations.list_staff, actor))


@router.get("/account")
def get_account(actor: Caller) -> UserView:
    return operations.get_user(actor, actor.identity.id or 0)


@router.post("/account/password", status_code=204)
def change_password(actor: Caller, body: PasswordChange) -> None:
    """This ends the user's browser sessions."""
    operations.change_password(actor, body)


@router.get("/account/tokens")
def list_tokens(request: Request, actor: Caller, query: Filters[Query]) -> Listing[TokenView]:
    return listing(request, query, partial(operations.list_tokens, actor))


@router.post("/account/tokens", status_code=201)
def create_token(actor: Caller, body: TokenData) -> NewToken:
    return operations.create_token(actor, body)


@router.post("/account/tokens/{token_id}/revoke")
def revoke_token(actor: Caller, token_id: int) -> TokenView:
    return operations.revoke_token(actor, token_id)
