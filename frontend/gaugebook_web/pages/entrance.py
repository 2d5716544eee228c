"""Signing in and out, and creating the first administrator. These are plain forms that need no script."""

import re
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from gaugebook.lab.accounts import access, links, secrets, setup, signing_in
from gaugebook.lab.accounts.clients import REMEMBERED, Client
from gaugebook.lab.accounts.schemas import ChosenPassword, FirstAdministrator
from gaugebook.lab.accounts.signing_in import Admission
from gaugebook.lab.accounts.throttle import LockedError
from gaugebook.lab.errors import ForbiddenError, NotSignedInError
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Visitor, plain_page

router = APIRouter()

_FORM_COOKIE, _BROWSER_COOKIE = "gaugebook_form", "gaugebook_browser"


async def _posted(request: Request) -> dict[str, str]:
    form = await request.form(max_files=0, max_fields=20, max_part_size=2**16)
    return {name: value for name, value in form.items() if isinstance(value, str)}


Posted = Annotated[dict[str, str], Depends(_posted)]


@router.get("/sign-in")
def sign_in_page(request: Request) -> Response:
    return _sign_in_form(request, 200, username="", message="")


@router.post("/sign-in")
def sign_in(request: Request, posted: Posted, next: str = "/") -> Response:
    username, expected = posted.get("username", ""), _cookie(request, _FORM_COOKIE)
    if not expected or not secrets.same(expected, posted.get("csrf_token", "")):
        return _sign_in_form(request, 403, username=username, message="This form had expired. Try again.")
    laboratory, password = request.app.state.laboratory, posted.get("password", "")
    try:
        return _admitted(request, signing_in.sign_in(laboratory, username, password, _client(request)), next)
    except NotSignedInError as error:
        return _sign_in_form(request, 401, username=username, message=str(error))
    except LockedError as error:
        return _locked(_sign_in_form(request, 429, username=username, message=str(error)), error)


@router.get("/sign-in/code")
def code_page(request: Request) -> Response:
    return _code_form(request, 200, "")


@router.post("/sign-in/code")
def sign_in_with_code(request: Request, posted: Posted, next: str = "/") -> Response:
    laboratory, token = request.app.state.laboratory, _cookie(request, access.SESSION_COOKIE)
    try:
        admission = signing_in.sign_in_with_code(laboratory, token, posted.get("code", ""), _client(request))
    except NotSignedInError:
        return _to_password(request)
    except InvalidInputError as error:
        return _code_form(request, 401, f"That code {error.problems[0].message}.")
    except LockedError as error:
        return _locked(_code_form(request, 429, str(error)), error)
    return _admitted(request, admission, next)


@router.post("/sign-out")
def sign_out(request: Request, visitor: Visitor, posted: Posted) -> Response:
    if not secrets.same(visitor.csrf_token, posted.get("csrf_token", "")):
        raise ForbiddenError("This request did not come from a page of your present session.")
    signing_in.sign_out(visitor.actor, _cookie(request, access.SESSION_COOKIE))
    response = RedirectResponse("/sign-in", 303)
    _set_cookie(request, response, access.SESSION_COOKIE, "", seconds=0)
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
    return _admitted(request, links.choose_password(laboratory, token, data, _client(request)))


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
    return _admitted(request, signing_in.sign_in(laboratory, data.username, data.password, _client(request)))


def _sign_in_form(request: Request, status: int, **context: Any) -> Response:
    csrf_token = _cookie(request, _FORM_COOKIE) or secrets.new_token()
    is_empty = setup.is_empty(request.app.state.laboratory)
    response = plain_page("sign_in.html", status, csrf_token=csrf_token, is_empty=is_empty, **context)
    _set_cookie(request, response, _FORM_COOKIE, csrf_token)
    return response


def _code_form(request: Request, status: int, message: str) -> Response:
    try:
        actor = signing_in.awaiting_code(
            request.app.state.laboratory, _cookie(request, access.SESSION_COOKIE)
        )
    except NotSignedInError:
        return _to_password(request)
    return plain_page("sign_in_code.html", status, username=actor.identity.username, message=message)


def _to_password(request: Request) -> Response:
    return RedirectResponse(f"/sign-in?{request.url.query}".rstrip("?"), 303)


def _locked(response: Response, error: LockedError) -> Response:
    response.headers["Retry-After"] = str(error.seconds)
    return response


def _admitted(request: Request, admission: Admission, wanted: str = "/") -> Response:
    destination = wanted if re.fullmatch(r"/(?![/\\])[!-~]*", wanted) else "/"
    if admission.awaits_code:
        destination = "/sign-in/code" + (f"?{urlencode({'next': destination})}" if destination != "/" else "")
    response = RedirectResponse(destination, 303)
    _set_cookie(request, response, access.SESSION_COOKIE, admission.session_token)
    if admission.browser_token:
        seconds = int(REMEMBERED.total_seconds())
        _set_cookie(request, response, _BROWSER_COOKIE, admission.browser_token, seconds)
    return response


def _client(request: Request) -> Client:
    host = request.client.host if request.client else ""
    return Client(host, request.headers.get("user-agent", ""), _cookie(request, _BROWSER_COOKIE))


def _cookie(request: Request, name: str) -> str:
    return request.cookies.get(access.cookie_name(request.app.state.laboratory, name), "")


def _set_cookie(
    request: Request, response: Response, name: str, value: str, seconds: int | None = None
) -> None:
    laboratory = request.app.state.laboratory
    response.set_cookie(
        access.cookie_name(laboratory, name),
        value,
        max_age=seconds,
        httponly=True,
        samesite="lax",
        secure=laboratory.base_url.startswith("https:"),
    )
