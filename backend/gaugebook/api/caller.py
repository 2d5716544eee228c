"""Who is calling: a program with its token, or one of our own pages with its session."""

from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from gaugebook.lab.accounts import access, secrets
from gaugebook.lab.errors import ForbiddenError, NotSignedInError
from gaugebook.lab.laboratory import Actor

_bearer = HTTPBearer(
    auto_error=False, description="A token from `gaugebook token USER`, or from the account page."
)


def caller(
    request: Request, credentials: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> Actor:
    laboratory = request.app.state.laboratory
    if credentials:
        return access.by_token(laboratory, credentials.credentials)
    if access.SESSION_COOKIE not in request.cookies:
        raise NotSignedInError("Sign in, or send an API token as `Authorization: Bearer TOKEN`.")
    visit = access.by_session(laboratory, request.cookies[access.SESSION_COOKIE])
    if request.method != "GET" and not secrets.same(
        request.headers.get("X-CSRF-Token", ""), visit.csrf_token
    ):
        raise ForbiddenError("This request did not come from a page of your present session.")
    return visit.actor


Caller = Annotated[Actor, Depends(caller)]
