"""Gives each request an id, a line in the log and a place in the metrics."""

import logging
import re
import time
import uuid

from prometheus_client import Histogram
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gaugebook.lab.request_ids import REQUEST_ID

_DURATION = Histogram(
    "gaugebook_request_duration_seconds",
    "Requests that this process has answered",
    ["method", "route", "status"],
    buckets=(0.025, 0.1, 0.25, 1, 2.5, 10),
)
_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")
_SECRET_PARAMETER = "{token}"
_log = logging.getLogger("gaugebook.requests")


class Observer:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        given = Headers(scope=scope).get("x-request-id", "")
        request_id = given if re.fullmatch(r"[\w.-]{1,64}", given, re.ASCII) else uuid.uuid4().hex[:16]
        # Each request has a context of its own. Left set, the id is also on the server's line for a crash.
        REQUEST_ID.set(request_id)
        started, status = time.monotonic(), 500

        async def with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message)["X-Request-ID"] = request_id
            await send(message)

        try:
            await self._app(scope, receive, with_id)
        finally:
            _note(scope, status, time.monotonic() - started)


def _note(scope: Scope, status: int, seconds: float) -> None:
    method = scope["method"] if scope["method"] in _METHODS else "other"
    pattern = getattr(scope.get("route"), "path", None)
    route = "other" if pattern is None else scope["root_path"] + pattern
    _DURATION.labels(method, route, status).observe(seconds)
    # An address can hold a one-time token, also one that is mistyped and matches no route.
    shown = route if pattern is None or _SECRET_PARAMETER in route else ascii(scope["path"])[1:-1]
    client = scope["client"][0] if scope.get("client") else "-"
    _log.info("%s %s %s %d %.0f ms", client, method, shown, status, 1000 * seconds)
