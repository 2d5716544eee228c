"""What holds for every request, whichever page or route it is for."""

from urllib.parse import SplitResult, urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gaugebook.api.limits import limited
from gaugebook.api.problems import problem

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data:;"
    " connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    # Or else the Back button would show records after signing out.
    "Cache-Control": "no-store",
}
_OVER_TLS = {"Strict-Transport-Security": "max-age=31536000", "Cross-Origin-Opener-Policy": "same-origin"}
_SHIPPED = ("/static/", "/fonts/", "/typography.css")
"""A page needs some forty of these. They are kept for a minute only, so that an upgrade soon shows."""


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        address, path = urlsplit(scope["app"].state.laboratory.base_url), scope["path"]
        _readdress(scope, address)
        added = _HEADERS | _OVER_TLS if address.scheme == "https" else _HEADERS

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if path.startswith(_SHIPPED) and message["status"] < 400:
                    headers["Cache-Control"] = "max-age=60"
                for name, value in added.items():
                    headers.setdefault(name, value)
            await send(message)

        sent, app = Headers(scope=scope), self._app
        if scope["method"] not in ("GET", "HEAD") and sent.get("sec-fetch-site", "").endswith("-site"):
            app = problem(403, "A page of another site sent this request.")
        await app(scope, limited(receive, sent, takes_forms=not path.startswith("/api/")), with_headers)


def _readdress(scope: Scope, address: SplitResult) -> None:
    """Puts the configured address in place of the Host header, so that nothing can build a link from that."""
    if address.netloc:
        others = [(name, value) for name, value in scope["headers"] if name != b"host"]
        scope["headers"], scope["scheme"] = [(b"host", address.netloc.encode()), *others], address.scheme
