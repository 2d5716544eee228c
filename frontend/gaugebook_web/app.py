"""Adds the pages, their files and their error page to the application."""

from http import HTTPStatus
from urllib.parse import urlencode

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from gaugebook.formats.fonts import font_faces, font_path
from gaugebook.lab.errors import NotSignedInError, RefusalError, UnavailableError
from gaugebook.lab.request_ids import REQUEST_ID
from gaugebook.methods.problems import InvalidInputError
from gaugebook_web.pages import (
    administration,
    calibrations,
    certificates,
    customers,
    due_dates,
    entrance,
    equipment,
    external_certificates,
    impact,
    imports,
    jobs,
    orders,
    overview,
    procedures,
    quality,
    reference,
    scope,
    tools,
    verification,
)
from gaugebook_web.rendering import TEMPLATES, plain_page

_PAGES = (
    entrance,
    overview,
    equipment,
    external_certificates,
    customers,
    imports,
    calibrations,
    certificates,
    orders,
    impact,
    quality,
    verification,
    due_dates,
    scope,
    procedures,
    tools,
    reference,
    administration,
    jobs,
)


def add_pages(app: FastAPI) -> None:
    for pages in _PAGES:
        app.include_router(pages.router)
    app.mount("/static", StaticFiles(packages=[("gaugebook_web", "static")]))
    app.mount("/fonts", StaticFiles(directory=font_path()))

    @app.get("/typography.css")
    def typography() -> Response:
        """What pages share with documents."""
        return Response(
            font_faces("/fonts") + TEMPLATES.get_template("parts/figures.css").render(), media_type="text/css"
        )

    @app.exception_handler(NotSignedInError)
    def to_sign_in(request: Request, _: NotSignedInError) -> Response:
        wanted = request.url.path + (f"?{request.url.query}" if request.url.query else "")
        query = f"?{urlencode({'next': wanted})}" if request.method == "GET" and wanted != "/" else ""
        return RedirectResponse(f"/sign-in{query}", 303)

    @app.exception_handler(RefusalError)
    def refused(_: Request, error: RefusalError) -> Response:
        return _error_page(error.status, str(error))

    @app.exception_handler(UnavailableError)
    def unavailable(_: Request, error: UnavailableError) -> Response:
        return _error_page(503, str(error))

    @app.exception_handler(InvalidInputError)
    def invalid(_: Request, error: InvalidInputError) -> Response:
        return _error_page(422, str(error))

    @app.exception_handler(RequestValidationError)
    def malformed(_: Request, error: RequestValidationError) -> Response:
        return _error_page(
            404, f"There is no such page: “{error.errors()[0]['loc'][-1]}” in the address is not valid."
        )

    @app.exception_handler(HTTPException)
    def unrouted(_: Request, error: HTTPException) -> Response:
        return _error_page(
            error.status_code, "There is no such page." if error.status_code == 404 else error.detail
        )

    @app.exception_handler(Exception)
    def failed(_: Request, __: Exception) -> Response:
        return _error_page(
            500, f"An internal error stopped this page. The server's log has it as {REQUEST_ID.get()}."
        )


def _error_page(status: int, message: str) -> Response:
    return plain_page("error.html", status, heading=HTTPStatus(status).phrase.capitalize(), message=message)
