"""Every refusal as RFC 9457 problem JSON."""

import json
from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from gaugebook.api.caller import AnsweredError
from gaugebook.lab.errors import RefusalError, UnavailableError
from gaugebook.lab.request_ids import REQUEST_ID
from gaugebook.methods.problems import InvalidInputError, Problem, problems_in


class ProblemDetails(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[Problem]


def problem(
    status: int, detail: str, errors: Sequence[Problem] = (), headers: Mapping[str, str] | None = None
) -> Response:
    details = ProblemDetails(
        title=HTTPStatus(status).phrase, status=status, detail=detail, errors=list(errors)
    )
    # As ASCII, since a message may quote text that is not valid Unicode.
    return Response(json.dumps(details.model_dump()), status, headers, media_type="application/problem+json")


def answer_with_problems(api: FastAPI) -> None:
    @api.exception_handler(InvalidInputError)
    def invalid(_: Request, error: InvalidInputError) -> Response:
        return problem(422, str(error), error.problems)

    @api.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        if any(each["type"] == "json_invalid" for each in error.errors()) or isinstance(error.body, bytes):
            return problem(400, "The body must be valid JSON, sent with `Content-Type: application/json`.")
        errors = [{**each, "loc": each["loc"][1:]} for each in error.errors()]
        found = [Problem(each.field or "body", each.message) for each in problems_in(errors, error.body)]
        return invalid(request, InvalidInputError(found))

    @api.exception_handler(RefusalError)
    def refused(_: Request, error: RefusalError) -> Response:
        return problem(
            error.status, str(error), headers={"WWW-Authenticate": "Bearer"} if error.status == 401 else None
        )

    @api.exception_handler(UnavailableError)
    def unavailable(_: Request, error: UnavailableError) -> Response:
        return problem(503, str(error), headers={"Retry-After": "5"})

    @api.exception_handler(AnsweredError)
    def answered(_: Request, error: AnsweredError) -> Response:
        status, body = error.args
        return Response(body, status, {"Idempotent-Replayed": "true"}, media_type="application/json")

    @api.exception_handler(HTTPException)
    def unrouted(_: Request, error: HTTPException) -> Response:
        return problem(error.status_code, error.detail, headers=error.headers)

    @api.exception_handler(Exception)
    def failed(_: Request, __: Exception) -> Response:
        return problem(
            500, f"An internal error stopped this request. The server's log has it as {REQUEST_ID.get()}."
        )
