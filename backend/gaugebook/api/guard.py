"""What holds for every request: a limit on its size, and headers that keep a browser safe."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gaugebook.api.problems import problem

LARGEST_BODY = 30 * 2**20

_TOO_LARGE = f"A request may be at most {LARGEST_BODY // 2**20} MiB."
_POLICY = (
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache, private",
}
_SHIPPED = ("/static/", "/fonts/", "/typography.css")
"""A page needs some forty of these. They are kept for a minute only, so that an upgrade soon shows."""


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        received = 0

        async def counting() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > LARGEST_BODY:
                raise HTTPException(413, _TOO_LARGE)
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if scope["path"].startswith(_SHIPPED) and message["status"] < 400:
                    headers["Cache-Control"] = "max-age=60"
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        too_large = int(Headers(scope=scope).get("content-length", 0)) > LARGEST_BODY
        await (problem(413, _TOO_LARGE) if too_large else self._app)(scope, counting, with_headers)
