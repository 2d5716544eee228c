from typing import Annotated

from fastapi import APIRouter, Request
from fastapi import Query as FromQuery

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Listing, listing, patch_of
from gaugebook.lab.accounts import operations
from gaugebook.lab.accounts.schemas import (
    NewToken,
    NewUser,
    PasswordChange,
    TokenData,
    TokenView,
    UserData,
    UserView,
)
from gaugebook.lab.views import Query

router = APIRouter(tags=["Accounts"])


class UserPatch(patch_of(UserData)):  # type: ignore[misc]
    pass


@router.get("/users")
def list_users(request: Request, actor: Caller, query: Annotated[Query, FromQuery()]) -> Listing[UserView]:
    return listing(request, operations.list_users(actor, query))


@router.post("/users", status_code=201)
def create_user(actor: Caller, body: NewUser) -> UserView:
    return operations.create_user(actor, body)


@router.get("/users/{user_id}")
def get_user(actor: Caller, user_id: int) -> UserView:
    return operations.get_user(actor, user_id)


@router.patch("/users/{user_id}")
def update_user(actor: Caller, user_id: int, body: UserPatch) -> UserView:
    return operations.update_user(actor, user_id, body.changes)


@router.get("/account")
def get_account(actor: Caller) -> UserView:
    return operations.get_user(actor, actor.identity.id or 0)


@router.post("/account/password", status_code=204)
def change_password(actor: Caller, body: PasswordChange) -> None:
    """This ends the user's browser sessions."""
    operations.change_password(actor, body)


@router.get("/account/tokens")
def list_tokens(request: Request, actor: Caller, query: Annotated[Query, FromQuery()]) -> Listing[TokenView]:
    return listing(request, operations.list_tokens(actor, query))


@router.post("/account/tokens", status_code=201)
def create_token(actor: Caller, body: TokenData) -> NewToken:
    return operations.create_token(actor, body)


@router.post("/account/tokens/{token_id}/revoke")
def revoke_token(actor: Caller, token_id: int) -> TokenView:
    return operations.revoke_token(actor, token_id)
