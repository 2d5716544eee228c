"""Walks every route as every role. A new route must be entered in routes.txt."""

import re
from pathlib import Path

import pytest

from gaugebook.api.examples import EXAMPLES
from tests.support.laboratory import sign_in
from tests.support.records import SECRET, fill

ROLES = ["anyone", "customer", "viewer", "technician", "approver", "admin"]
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


def known_routes():
    least = {}
    listed = "\n\n".join(path.read_text() for path in Path(__file__).parent.glob("routes*.txt"))
    for role, lines in re.findall(r"^\[(\w+)\]\n((?:.+\n?)*)", listed, re.M):
        least |= {tuple(line.replace("api:", "/api/v1").split()): role for line in lines.splitlines()}
    return least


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


@pytest.mark.parametrize("role", ROLES)
def test_each_route_lets_in_exactly_the_roles_that_it_should(sqlite_lab, role):
    lab, least = sqlite_lab, known_routes()
    routes = actual_routes(lab)
    assert routes.keys() == least.keys()
    fill(lab)
    csrf_token = "" if role == "anyone" else sign_in(lab, role)
    before = lab.admin.get("/audit")["items"]
    wrong = {}
    for is_allowed in (False, True):
        for (verb, path), body in sorted(routes.items(), key=lambda route: route[0][0] != "GET"):
            if (ROLES.index(role) >= ROLES.index(least[verb, path])) != is_allowed:
                continue
            answer = visit(lab, csrf_token, verb, path, body)
            is_refused = answer.status_code in (401, 403) or answer.headers.get("location", "").startswith(
                "/sign-in"
            )
            # These refuse any request that does not come from their own form.
            if answer.status_code >= 500 or (is_refused == is_allowed and not path.startswith("/sign-")):
                wrong[verb, path] = answer.status_code
        assert is_allowed or lab.admin.get("/audit")["items"] == before
    assert wrong == {}


def test_a_customer_gets_nothing_of_another_and_sees_no_draft(sqlite_lab):
    lab = sqlite_lab
    fill(lab)
    other = lab.technician.post("/customers", {"name": "Second customer"})["id"]
    lab.user("customer", "second", customer_id=other)
    lab.draft(lab.inputs(lab.register(customer_id=other, notes=SECRET)), remarks=SECRET)
    reading = [path for verb, path in actual_routes(lab) if verb == "GET"]

    def leaks(paths):
        found = set()
        for path in paths:
            queries = [
                "?q=secret",
                "?customer_id=1",
                "?equipment_id=1",
                "?parent_id=1",
                "?q=2026-0001",
                "?q=x/equipment/1",
                "?format=csv",
            ]
            for number, query in [
                *((number, "") for number in range(1, 7) if "{" in path or number == 1),
                *((1, each) for each in queries),
            ]:
                answer = visit(lab, "", "GET", path + query, None, number)
                is_a_file = "content-disposition" in answer.headers and "_id}" in path
                if SECRET in answer.text or (is_a_file and answer.is_success):
                    found.add(path)
                if answer.status_code == 403 or path == "/reference":
                    break  # No id or query changes the role's refusal, or the API's description.
        return found

    sign_in(lab, "second")
    assert leaks(reading) == set()
    sign_in(lab, "customer")
    own = {"/search", "/equipment", "/api/v1/orders/{order_id}", "/api/v1/certificates/{certificate_id}/pdf"}
    assert leaks(own) == own
