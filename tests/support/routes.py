"""Every route of the pages and the API, and a visit to one."""

import re

from gaugebook.api.examples import EXAMPLES

UNUSUAL = {
    "token": "x",
    "token_id": "99",
    "session_id": "99",
    "method_id": "formula",
    "name": "mass",
    "picture": "logo",
    "kind": "customers",
}
QUERIES = {"/scope/new": "?method=vacuum-direct-comparison"}


def actual_routes(lab):
    """With the example of each one's body."""
    routes = {}
    for prefix, described in (
        ("", lab.client.app.openapi()),
        ("/api/v1", lab.client.get("/api/v1/openapi.json").json()),
    ):
        for path, operations in described["paths"].items():
            for verb, operation in operations.items():
                named = re.search(r"schemas/(\w+)", str(operation.get("requestBody")))
                body = {"text": "y = x"} if not prefix else EXAMPLES[named[1]] if named else {}
                routes[verb.upper(), prefix + path] = body
    return routes


def visit(lab, csrf_token, verb, path, body, number=1):
    address = re.sub(r"\{(\w+)\}", lambda name: UNUSUAL.get(name[1], str(number)), path) + QUERIES.get(
        path, ""
    )
    sent = {"json": body} if verb != "GET" else {}
    return lab.client.request(
        verb, address, headers={"X-CSRF-Token": csrf_token}, follow_redirects=False, **sent
    )
