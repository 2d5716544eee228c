"""How large and how deep a request's body may be. It is refused before anything parses it."""

import itertools
import re
from collections.abc import Iterable

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import Message, Receive

LARGEST_BODY = 30 * 2**20
LARGEST_FORM = 64 * 2**10
MOST_PARTS = 20
MOST_VALUES = 1_000_000
DEEPEST = 32

_NOT_STRUCTURE = bytes(each for each in range(256) if each not in b'"[]{},')
_STEPS = dict.fromkeys(b"[{", 1) | dict.fromkeys(b"]}", -1)


def limited(receive: Receive, headers: Headers, *, takes_forms: bool) -> Receive:
    """It raises HTTPException, which a page and a REST route each answer in their own way."""
    kind = headers.get("content-type", "").partition(";")[0].strip().lower()
    # The API has no forms, and curl sends any file as one.
    is_form = takes_forms and kind == "application/x-www-form-urlencoded"
    largest, declared = LARGEST_FORM if is_form else LARGEST_BODY, int(headers.get("content-length", 0))
    check = _check_json if kind.endswith("json") else _check_parts if kind.startswith("multipart/") else None

    def require_size(size: int) -> None:
        if size > largest:
            limit = (
                f"form may be at most {largest >> 10} KiB"
                if is_form
                else f"request may be at most {largest >> 20} MiB"
            )
            raise HTTPException(413, f"A {limit}.")

    async def whole_body() -> Message:
        require_size(declared)
        body = bytearray()
        while (message := await receive())["type"] == "http.request":
            body += message.get("body", b"")
            require_size(len(body))
            if not message.get("more_body"):
                message = {**message, "body": bytes(body)}
                if check:
                    check(message["body"])
                break
        return message

    return whole_body


def _check_json(body: bytes) -> None:
    # Python would also read UTF-16 and UTF-32, in which the bytes counted below mean nothing.
    if b"\0" in body:
        raise HTTPException(400, "The body must be valid JSON, in UTF-8.")
    marks = body.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    too_many = HTTPException(413, f"A request may hold at most {MOST_VALUES:,} values.")
    # Each value has four quotes at most, with its name.
    if marks.count(b'"') > 4 * MOST_VALUES:
        raise too_many
    structure = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    if len(structure) - structure.count(b"]") - structure.count(b"}") > MOST_VALUES:
        raise too_many
    if _depth(structure.replace(b",", b"")[: 2 * MOST_VALUES]) > DEEPEST:
        raise HTTPException(400, f"JSON may be nested at most {DEEPEST} deep.")


def _depth(brackets: Iterable[int]) -> int:
    return max(itertools.accumulate(map(_STEPS.__getitem__, brackets)), default=0)


def _check_parts(body: bytes) -> None:
    headings = re.finditer(rb"(?i)\ncontent-disposition:", body)
    if next(itertools.islice(headings, MOST_PARTS, None), None):
        raise HTTPException(413, f"A form may have at most {MOST_PARTS} parts.")
