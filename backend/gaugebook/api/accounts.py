from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, listing, patch_of
from gaugebook.lab.accounts import links, operations, second_factor, sessions, throttle
from gaugebook.lab.accounts.schemas import (
    BothFactors,
    CreatedToken,
    Enrolment,
    FailedAttemptQuery,
    FailedAttemptView,
    NewUser,
    PasswordChange,
    PasswordLinkView,
    RecoveryCodes,
    SecondFactorKey,
    SessionView,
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


@router.get("/users/{user_id}/sessions")
def list_user_sessions(
    request: Request, actor: Caller, user_id: int, query: Filters[Query]
) -> Listing[SessionView]:
    return listing(request, query, partial(sessions.list_sessions, actor, user_id))


@router.post("/users/{user_id}/sessions/revoke", status_code=204)
def revoke_user_sessions(actor: Caller, user_id: int) -> None:
    """All of them, except the one that asks."""
    sessions.revoke_sessions(actor, user_id)


@router.get("/users/{user_id}/tokens")
def list_user_tokens(
    request: Request, actor: Caller, user_id: int, query: Filters[Query]
) -> Listing[TokenView]:
    return listing(request, query, partial(operations.list_tokens, actor, user_id))


@router.post("/users/{user_id}/tokens/revoke", status_code=204)
def revoke_user_tokens(actor: Caller, user_id: int) -> None:
    """All of them."""
    operations.revoke_tokens(actor, user_id)


@router.post("/users/{user_id}/tokens/{token_id}/revoke")
def revoke_user_token(actor: Caller, user_id: int, token_id: int) -> TokenView:
    return operations.revoke_token(actor, user_id, token_id)


@router.post("/users/{user_id}/second-factor/reset", status_code=204)
def reset_second_factor(actor: Caller, user_id: int) -> None:
    """Turns it off, and ends the user's sessions."""
    second_factor.reset(actor, user_id)


@router.post("/users/{user_id}/unlock", status_code=204)
def unlock_user(actor: Caller, user_id: int) -> None:
    """Forgets the wrong passwords and codes that were tried for this user."""
    throttle.unlock(actor, user_id)


@router.get("/failed-attempts")
def list_failed_attempts(
    request: Request, actor: Caller, query: Filters[FailedAttemptQuery]
) -> Listing[FailedAttemptView]:
    """The wrong passwords and codes of the last 24 hours that no right one has followed."""
    return listing(request, query, partial(throttle.list_failed_attempts, actor))


@router.delete("/failed-attempts", status_code=204)
def clear_failed_attempts(actor: Caller) -> None:
    """Unlocks every user and every address."""
    throttle.unlock_all(actor)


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


@router.get("/account/sessions")
def list_sessions(request: Request, actor: Caller, query: Filters[Query]) -> Listing[SessionView]:
    return listing(request, query, partial(sessions.list_sessions, actor, actor.identity.id or 0))


@router.post("/account/sessions/revoke", status_code=204)
def revoke_sessions(actor: Caller) -> None:
    """All of them, except the one that asks."""
    sessions.revoke_sessions(actor, actor.identity.id or 0)


@router.post("/account/sessions/{session_id}/revoke", status_code=204)
def revoke_session(actor: Caller, session_id: int) -> None:
    sessions.revoke_session(actor, session_id)


@router.post("/account/second-factor/key")
def propose_second_factor_key(actor: Caller) -> SecondFactorKey:
    """A new key for an authenticator app. Nothing is stored yet."""
    return second_factor.propose_key(actor)


@router.post("/account/second-factor")
def enrol_second_factor(actor: Caller, body: Enrolment) -> RecoveryCodes:
    """From now on, signing in takes a code. This ends the user's other browser sessions."""
    return second_factor.enrol(actor, body)


@router.post("/account/second-factor/recovery-codes")
def renew_recovery_codes(actor: Caller, body: BothFactors) -> RecoveryCodes:
    """They replace the ones before."""
    return second_factor.renew_recovery_codes(actor, body)


@router.post("/account/second-factor/remove", status_code=204)
def remove_second_factor(actor: Caller, body: BothFactors) -> None:
    second_factor.remove(actor, body)


@router.get("/account/tokens")
def list_tokens(request: Request, actor: Caller, query: Filters[Query]) -> Listing[TokenView]:
    return listing(request, query, partial(operations.list_tokens, actor, actor.identity.id or 0))


@router.post("/account/tokens", status_code=201)
def create_token(actor: Caller, body: TokenData) -> CreatedToken:
    return operations.create_token(actor, body)


@router.post("/account/tokens/{token_id}/revoke")
def revoke_token(actor: Caller, token_id: int) -> TokenView:
    return operations.revoke_token(actor, actor.identity.id or 0, token_id)
