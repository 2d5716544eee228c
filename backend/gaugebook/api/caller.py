"""Who is calling: a program with its token, or one of our own pages with its session."""

import dataclasses
import hashlib
import re
from typing import Annotated

from fastapi import BackgroundTasks, Depends, Header, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from gaugebook.lab.accounts import access, secrets
from gaugebook.lab.errors import ForbiddenError
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.retries.operations import earlier_answer

_PASSWORD = re.compile(rb'"(?:password|pass_phrase)"\s*+:\s*+"(?:[^"\\]++|\\.)*+"')
_bearer = HTTPBearer(
    auto_error=False, description="A token from `gaugebook token USER`, or from the account page."
)


class AnsweredError(Exception):
    """The request was sent before. Its arguments are the status and the body of the answer."""


def caller(
    request: Request,
    background: BackgroundTasks,
    credentials: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)],
) -> Actor:
    laboratory = request.app.state.laboratory
    if credentials:
        return access.by_token(laboratory, credentials.credentials)
    visit = access.by_cookies(laboratory, request.cookies, background.add_task)
    if request.method != "GET" and not secrets.same(
        request.headers.get("X-CSRF-Token", ""), visit.csrf_token
    ):
        raise ForbiddenError("This request did not come from a page of your present session.")
    return visit.actor


Caller = Annotated[Actor, Depends(caller)]


def _editor(
    actor: Caller,
    if_match: Annotated[
        str | None,
        Header(
            pattern=r'^(\*|(W/)?"?[0-9]{1,9}"?)$',
            description="The `ETag` that you read. Answers 412 if it is out of date.",
        ),
    ] = None,
) -> Actor:
    digits = (if_match or "").strip('W/"*')
    return dataclasses.replace(actor, expected_revision=int(digits) if digits else None)


async def _digest(request: Request) -> str:
    """It is stored, and a password could be guessed far faster from it than from its own hash."""
    body = _PASSWORD.sub(b"", await request.body())
    return hashlib.sha256(f"{request.url.path}?{request.url.query}\n".encode() + body).hexdigest()


def _creator(
    request: Request,
    actor: Caller,
    digest: Annotated[str, Depends(_digest)],
    idempotency_key: Annotated[
        str | None,
        Header(
            pattern="^[!-~]{1,200}$",
            description="With the same key, a repeated request gets the first one's answer.",
        ),
    ] = None,
) -> Actor:
    if idempotency_key is None:
        return actor
    if answer := earlier_answer(actor, idempotency_key, digest):
        raise AnsweredError(*answer)
    request.state.keyed_actor = keyed = dataclasses.replace(actor, request_key=(idempotency_key, digest))
    return keyed


def _mover(creator: Annotated[Actor, Depends(_creator)], editor: Annotated[Actor, Depends(_editor)]) -> Actor:
    return dataclasses.replace(creator, expected_revision=editor.expected_revision)


Editor = Annotated[Actor, Depends(_editor)]
"""A caller who changes a record."""
Creator = Annotated[Actor, Depends(_creator)]
"""A caller who makes one."""
Mover = Annotated[Actor, Depends(_mover)]
"""A caller who takes a record to its next state."""
