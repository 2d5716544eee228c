"""A change that breaks a released route, method input or command fails here. An addition does not."""

import copy

import pytest

from tests.promises.releases import RELEASES, commands, method_schemas, read
from tests.promises.schemas import Comparison


def narrowed(promised, present):
    return [
        f"{name}{breach}"
        for name, old in promised.items()
        for breach in (
            Comparison(old, present[name]).of_schema(old, present[name], is_sent=True)
            if name in present
            else [" has gone"]
        )
    ]


def test_every_release_is_served_as_it_promised(sqlite_lab):
    routes, methods = sqlite_lab.admin.get("/openapi.json"), method_schemas(sqlite_lab.admin)

    assert RELEASES
    for release in RELEASES:
        assert list(Comparison(read(release, "openapi.json.xz"), routes).of_routes()) == []
        assert narrowed(read(release, "methods.json.xz"), methods) == []
        assert narrowed(read(release, "commands.json"), commands()) == []


TEXT, NOTHING = {"type": "string"}, {"type": "null"}
ITEM = {
    "type": "object",
    "required": ["name"],
    "properties": {
        "name": TEXT | {"maxLength": 9},
        "kind": TEXT | {"enum": ["a", "b"], "default": "a"},
        "parts": {"type": "array", "items": {"$ref": "#/Sent"}},
    },
}
DESCRIPTION = {
    "Sent": ITEM,
    "Shown": {"type": "object", "required": ["id"], "properties": {"id": {"type": "integer"}}},
    "paths": {
        "/items": {
            "post": {
                "operationId": "add",
                "parameters": [{"name": "q", "schema": {"anyOf": [TEXT, NOTHING]}}],
                "requestBody": {"content": {"json": {"schema": {"$ref": "#/Sent"}}}},
                "responses": {"201": {"content": {"json": {"schema": {"$ref": "#/Shown"}}}}},
            }
        }
    },
}


@pytest.mark.parametrize(
    ("place", "value", "breach"),
    [
        ("Sent properties extra", TEXT, None),
        ("Sent properties name maxLength", 10, None),
        ("Sent properties kind enum", ["a", "b", "c"], None),
        ("Shown properties extra", TEXT, None),
        ("paths /items", {}, " has gone"),
        ("paths /items post responses", {"200": {}}, " no longer answers 201"),
        ("paths /items post parameters", [], ".q has gone"),
        ("paths /items post parameters", [{"name": "q", "schema": TEXT}], ".q has another type"),
        ("Sent required", ["name", "kind"], ".body.json.kind is now required"),
        ("Sent properties name maxLength", 8, ".body.json.name has a tighter maxLength"),
        ("Sent properties kind enum", ["a"], ".body.json.kind takes fewer values"),
        ("Sent properties kind default", "b", ".body.json.kind has another default"),
        ("Sent properties parts items", TEXT, ".body.json.parts[] has another type"),
        ("Shown properties", {}, " 201.json.id has gone"),
        ("Shown required", [], " 201.json.id is now optional"),
        ("Shown properties id", {"anyOf": [{"type": "integer"}, NOTHING]}, " 201.json.id has another type"),
    ],
)
def test_the_comparison_allows_additions_only(place, value, breach):
    changed = part = copy.deepcopy(DESCRIPTION)
    *steps, last = place.split()
    for step in steps:
        part = part[step]
    part[last] = value

    assert list(Comparison(DESCRIPTION, changed).of_routes()) == [f"POST /items{breach}"] * bool(breach)
