"""Requests take turns, readers and writers each in a queue of their own.

Python runs one thread at a time. More requests at once would only use more memory, and leave
the embedded workers a smaller share of the processor.
"""

import asyncio
from collections import defaultdict
from weakref import WeakKeyDictionary

from starlette.types import ASGIApp, Receive, Scope, Send

AT_ONCE = 3
_LONGEST_TURN = 1.0
"""In seconds. A long export or a slow upload then goes on beside the others."""
_NEED_NO_TURN = ("/health", "/ready", "/static/", "/fonts/", "/api/v1/jobs/")
"""These cost next to nothing, and the last may wait for a minute."""
_queues: WeakKeyDictionary[asyncio.AbstractEventLoop, dict[bool, asyncio.Semaphore]] = WeakKeyDictionary()


class Turns:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"].startswith(_NEED_NO_TURN):
            return await self._app(scope, receive, send)
        loop = asyncio.get_running_loop()
        queues = _queues.setdefault(loop, defaultdict(lambda: asyncio.Semaphore(AT_ONCE)))
        places = queues[scope["method"] == "GET"]
        await places.acquire()
        over = loop.create_future()
        over.add_done_callback(lambda _: places.release())
        timer = loop.call_later(_LONGEST_TURN, over.cancel)
        try:
            await self._app(scope, receive, send)
        finally:
            timer.cancel()
            over.cancel()
