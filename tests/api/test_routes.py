"""Walks every route as every role. A new route must be entered in routes.txt."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

from tests.support.laboratory import sign_in
from tests.support.records import SECRET, fill
from tests.support.routes import actual_routes, visit

ROLES = ["anyone", "customer", "viewer", "technician", "approver", "admin"]


def known_routes():
    least = {}
    listed = Path(__file__).with_name("routes.txt").read_text()
    for role, lines in re.findall(r"^\[(\w+)\]\n((?:.+\n?)*)", listed, re.M):
        least |= {tuple(line.replace("api:", "/api/v1").split()): role for line in lines.splitlines()}
    return least


def test_each_route_lets_in_exactly_the_roles_that_it_should(sqlite_lab):
    lab, least = sqlite_lab, known_routes()
    routes = actual_routes(lab)
    assert routes.keys() == least.keys()
    fill(lab)
    file = lab.laboratory.database.engine.url.database
    with closing(sqlite3.connect(file)) as stored, closing(sqlite3.connect(":memory:")) as filled:
        stored.backup(filled)
        for role in ROLES:
            filled.backup(stored)
            assert wrong_answers(lab, role, routes, least) == {}, role


def wrong_answers(lab, role, routes, least):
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
    return wrong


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

    # The item is sold. Its orders and certificates stay the seller's.
    lab.technician.patch("/equipment/1", {"customer_id": other, "name": "Bought", "serial_number": "1"})
    lab.technician.patch("/schedules/1", {"title": "Check"})
    feeds = {
        name: lab.user("customer", name).post("/account/tokens", {"name": "x", "access": "calendar"})["token"]
        for name in ("customer", "second")
    }
    assert [name for name in feeds if "Bought" in lab.client.get(f"/calendar/{feeds[name]}.ics").text] == [
        "second"
    ]
    assert lab.client.get("/equipment/1").status_code == 404
    sign_in(lab, "second")
    assert "Bought" in lab.client.get("/equipment/1").text
    assert leaks(own | {"/", "/equipment/{equipment_id}", "/certificates", "/orders", "/due-dates"}) == set()
