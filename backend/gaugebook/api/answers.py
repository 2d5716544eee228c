"""What every JSON answer gets from its own body: an ETag, a job's address, and a copy for a retry."""

import json
from typing import Any

from fastapi.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gaugebook.lab.retries.operations import keep_answer


class Answers:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        held: list[Message] = []

        async def completing(message: Message) -> None:
            if message["type"] == "http.response.start":
                is_json = MutableHeaders(scope=message).get("content-type") == "application/json"
                if is_json and message["status"] < 300:
                    return held.append(message)
            elif held:
                await _complete(scope, held[0], message["body"])
                await send(held.pop())
            await send(message)

        await self._app(scope, receive, completing)


async def _complete(scope: Scope, start: Message, body: bytes) -> None:
    if actor := scope.get("state", {}).get("keyed_actor"):
        await run_in_threadpool(keep_answer, actor, start["status"], body)
    if body.startswith(b'{"items"') or not (b'"revision"' in body or start["status"] == 202):
        return
    headers, answer = MutableHeaders(scope=start), json.loads(body)
    if "revision" in answer:
        headers["ETag"] = f'"{answer["revision"]}"'
    job: Any = answer.get("job") if "job" in answer else answer
    if start["status"] == 202 and job:
        headers["Location"] = f"{scope['root_path']}/jobs/{job['id']}"
