"""What the OpenAPI description needs beyond what the routes declare."""

import re
from typing import Any

from gaugebook.api.docstrings import describe_fields
from gaugebook.api.examples import EXAMPLES
from gaugebook.formats.tables.writing import MEDIA_TYPES

SPREADSHEETS = [each.partition(";")[0] for each in MEDIA_TYPES.values()]
INTRODUCTION = (
    "Send a token as `Authorization: Bearer TOKEN`. A refusal is problem JSON whose `errors` name each "
    "field. Every list takes `q`, `sort`, `limit`, `after` and `format`, and gives `items` and the `next` "
    "page's address. A call that starts a job answers 202, with the job's address in `Location`. "
    "A later version may add routes, fields, and values to an enumeration."
)

_TEXT = {"schema": {"type": "string"}}


def complete(described: dict[str, Any]) -> None:
    describe_fields(described["components"]["schemas"])
    for operations in described["paths"].values():
        for operation in operations.values():
            _complete(operation)


def _complete(operation: dict[str, Any]) -> None:
    operation["summary"] = re.sub(
        r"\b(pdf|dcc)\b", lambda word: word[0].upper(), operation["summary"].capitalize()
    )
    answers = operation["responses"]
    answers["4XX"]["content"] = {
        "application/problem+json": {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}
    }
    if body := operation.get("requestBody", {}).get("content", {}).get("application/json"):
        named = re.search(r"schemas/(\w+)", str(body["schema"]))
        body["example"] = EXAMPLES[named[1] if named else operation["operationId"]]
    if "202" in answers:
        answers["202"]["headers"] = {"Location": {"description": "The job's address.", **_TEXT}}
    parameters = {each["name"] for each in operation.get("parameters", ())}
    if "format" in parameters and "application/json" in answers["200"]["content"]:
        answers["200"]["content"] |= {each: {} for each in SPREADSHEETS}
