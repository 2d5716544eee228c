"""The API's reference, drawn from its own description, with nothing from the internet."""

import json
from collections import defaultdict
from typing import Any

from fastapi import APIRouter, Response
from markupsafe import Markup

from gaugebook_web.rendering import Visitor

router = APIRouter()


@router.get("/reference")
def reference(visitor: Visitor) -> Response:
    described = visitor.request.app.state.describe_api()
    groups = defaultdict(list)
    for path, operations in described["paths"].items():
        for verb, operation in operations.items():
            groups[operation["tags"][0]].append({"verb": verb.upper(), "path": path, **operation})
    return visitor.page(
        "reference.html",
        info=described["info"],
        groups=groups,
        schemas=described["components"]["schemas"],
        type_of=_type_of,
        with_code=_with_code,
        as_json=lambda value: json.dumps(value, indent=2, ensure_ascii=False),
    )


def _type_of(schema: dict[str, Any]) -> Markup:
    if name := schema.get("$ref", "").rpartition("/")[2]:
        return Markup('<a href="#schema-{0}">{0}</a>').format(name)
    if alternatives := schema.get("anyOf") or schema.get("oneOf"):
        return Markup(" or ").join(map(_type_of, alternatives))
    if values := schema.get("enum") or ("const" in schema and [schema["const"]]):
        return Markup(", ").join(Markup("<code>{}</code>").format(each) for each in values)
    for key, words in (("items", "list of "), ("additionalProperties", "object of ")):
        if isinstance(schema.get(key), dict):
            return words + _type_of(schema[key])
    unit = f" in {schema['x-unit']}" if schema.get("x-unit") else ""
    return Markup("{}{}").format(schema.get("format") or schema.get("type", "anything"), unit)


def _with_code(text: str) -> Markup:
    return Markup("").join(
        Markup("<code>{}</code>" if index % 2 else "{}").format(part)
        for index, part in enumerate(text.split("`"))
    )
