"""Signing in and out, and creating the first administrator. These are plain forms that need no script."""

import re
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from gaugebook.lab.accounts import access, links, secrets, setup
from gaugebook.lab.accounts.schemas import ChosenPassword, FirstAdministrator
from gaugebook.lab.errors import ForbiddenError, NotSignedInError
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Visitor, plain_page

router = APIRouter()

_FORM_COOKIE = "gaugebook_form"


async def _posted(request: Request) -> dict[str, str]:
    return {name: value for name, value in (await request.form()).items() if isinstance(value, str)}


Posted = Annotated[dict[str, str], Depends(_posted)]


@router.get("/sign-in")
def sign_in_page(request: Request) -> Response:
    return _sign_in_form(request, 200, username="", message="")


@router.post("/sign-in")
def sign_in(request: Request, posted: Posted, next: str = "/") -> Response:
    username, expected = posted.get("username", ""), request.cookies.get(_FORM_COOKIE)
    if not expected or not secrets.same(expected, posted.get("csrf_token", "")):
        return _sign_in_form(request, 403, username=username, message="This form had expired. Try again.")
    try:
        token = access.sign_in(request.app.state.laboratory, username, posted.get("password", ""))
    except NotSignedInError as error:
        return _sign_in_form(request, 401, username=username, message=str(error))
    return _signed_in(request, token, next if re.fullmatch(r"/(?![/\\])[!-~]*", next) else "/")


@router.post("/sign-out")
def sign_out(request: Request, visitor: Visitor, posted: Posted) -> Response:
    if not secrets.same(visitor.csrf_token, posted.get("csrf_token", "")):
        raise ForbiddenError("This request did not come from a page of your present session.")
    access.sign_out(visitor.actor, request.cookies[access.SESSION_COOKIE])
    response = RedirectResponse("/sign-in", 303)
    response.delete_cookie(access.SESSION_COOKIE)
    return response


@router.get("/forgotten")
def forgotten_page(request: Request) -> Response:
    return plain_page("forgotten.html", sends_mail=request.app.state.laboratory.mailer, is_asked=False)


@router.post("/forgotten")
def ask_for_link(request: Request, posted: Posted) -> Response:
    links.ask_for_password_link(request.app.state.laboratory, posted.get("username", ""))
    return plain_page("forgotten.html", sends_mail=request.app.state.laboratory.mailer, is_asked=True)


@router.get("/password/{token}")
def password_page(request: Request, token: str) -> Response:
    username = links.user_of_link(request.app.state.laboratory, token)
    return plain_page("password.html", username=username, field=describe(ChosenPassword)[0], problem="")


@router.post("/password/{token}")
def choose_password(request: Request, token: str, posted: Posted) -> Response:
    laboratory = request.app.state.laboratory
    username = links.user_of_link(laboratory, token)
    try:
        data = validate(ChosenPassword, {"password": posted.get("password")})
    except InvalidInputError as error:
        return plain_page("password.html", 422, username=username, problem=error.problems[0].message)
    links.choose_password(laboratory, token, data)
    return _signed_in(request, access.sign_in(laboratory, username, data.password), "/")


@router.get("/setup/{token}")
def setup_page(request: Request, token: str) -> Response:
    setup.check_setup_token(request.app.state.laboratory, token)
    return plain_page("setup.html", fields=describe(FirstAdministrator), typed={}, problems={})


@router.post("/setup/{token}")
def complete_setup(request: Request, token: str, posted: Posted) -> Response:
    laboratory = request.app.state.laboratory
    setup.check_setup_token(laboratory, token)
    try:
        data = validate(FirstAdministrator, posted)
    except InvalidInputError as error:
        problems = {problem.field: problem.message for problem in error.problems}
        return plain_page(
            "setup.html", 422, fields=describe(FirstAdministrator), typed=posted, problems=problems
        )
    setup.complete_setup(laboratory, token, data)
    return _signed_in(request, access.sign_in(laboratory, data.username, data.password), "/")


def _sign_in_form(request: Request, status: int, **context: Any) -> Response:
    csrf_token = request.cookies.get(_FORM_COOKIE) or secrets.new_token()
    is_empty = setup.is_empty(request.app.state.laboratory)
    response = plain_page("sign_in.html", status, csrf_token=csrf_token, is_empty=is_empty, **context)
    _set_cookie(request, response, _FORM_COOKIE, csrf_token)
    return response


def _signed_in(request: Request, token: str, destination: str) -> Response:
    response = RedirectResponse(destination, 303)
    _set_cookie(request, response, access.SESSION_COOKIE, token)
    return response


def _set_cookie(request: Request, response: Response, name: str, value: str) -> None:
    secure = request.url.scheme == "https" or request.app.state.laboratory.base_url.startswith("https:")
    response.set_cookie(name, value, httponly=True, samesite="lax", secure=secure)
