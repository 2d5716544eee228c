"""Markup, template syntax, SQL, quotes and line breaks in every text field, and all that shows them."""

import re
from urllib.parse import urlencode

from gaugebook.formats.tables.writing import write_table
from gaugebook.lab.database import Database
from gaugebook.lab.due_dates.reminders import give_reminders
from gaugebook.lab.jobs.leases import unattended_jobs
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.mail.operations import send_waiting
from tests.support.awkward_text import MARK, TEXT, AwkwardClient, text_fields
from tests.support.laboratory import PASSWORD, Lab, day, sign_in, upload, web_for
from tests.support.proofreader import Proofreader
from tests.support.records import fill
from tests.support.routes import actual_routes, visit
from tests.support.weighing import MassLab, mass

OUTPUTS = {"page", "svg", "pdf", "xml", "mail", "calendar", "csv", "xlsx", "file name"}


def test_text_stays_text(sqlite_url, inbox):
    laboratory = Laboratory(Database(sqlite_url), base_url="http://testserver", mailer=inbox.mailer)
    lab = Lab(laboratory, client := AwkwardClient(web_for(laboratory)), has_worker=False)
    client.learn_schemas(lab.admin)
    routes, csrf_token, reader = actual_routes(lab), sign_in(lab, "admin"), Proofreader()

    for method in client.methods.values():
        answer = lab.admin.post("/evaluations", {"method": method["id"], "inputs": method["example"]})
        if MARK in str(answer):
            reader.page(method["id"], client.post("/tools/panel", json=client.last_body).json()["html"])
    lab.admin.patch("/settings", {"number_pattern": "{number}" + re.sub("[{}]", "", TEXT)[:32]})
    fill(lab)
    send_what_no_example_has(lab)
    unreached = send_examples(lab, routes, csrf_token)

    for (verb, path), body in routes.items():
        if verb == "POST" and path.endswith(("/pdf", "/labels")):
            answer = visit(lab, csrf_token, verb, path, body)
            if answer.status_code == 202:
                answer = client.get(f"/api/v1/jobs/{lab.finish(answer.json())['id']}/pdf")
            reader.answer(path, answer)
    for path in [path for verb, path in routes if verb == "GET" and path != "/reference"]:
        for query, number in ways_to_ask(client, path):
            reader.answer(path + query, visit(lab, "", "GET", path + query, None, number))
    sign_in(lab, "customer")
    for path in ("/", "/equipment/1", "/orders/1", "/certificates/1"):
        reader.answer(f"The portal's {path}", client.get(path))
    lab.admin.post("/contacts/1/invitation")
    give_reminders(laboratory)
    send_waiting(laboratory)
    for message in inbox.messages:
        reader.mail(message)

    assert reader.faults == set()
    assert reader.showing == OUTPUTS
    assert unreached == set(), "Send these fields in send_what_no_example_has."
    assert len(inbox.messages) == len(lab.admin.get("/messages")["items"])
    laboratory.database.engine.dispose()


def send_what_no_example_has(lab):
    first, second = (f"{TEXT[:30]} {number}" for number in (1, 2))
    bound = {"level": first, "label": "x", "names": ["x"]}
    scheme = {
        "title": "x",
        "levels": [{"name": first}, {"name": second}],
        "transfers": [{"source": first, "target": second}],
        "ranges": [bound | {"lower": 1, "upper": 2}],
        "limits": [bound | {"largest": 1}],
    }
    lab.approver.post("/schemes", {"definition": scheme})
    capability = lab.admin.get("/scope/1")["capability"] | {
        "conditions": [{"variable": "gas", "value": "N2"}]
    }
    lab.admin.request("PATCH", "/scope/1", {"capability": capability})
    formula = {"model": "y = x", "quantities": {"x": {"value": 1, "components": {first: 0.1}}}}
    lab.admin.post("/evaluations", {"method": "formula", "inputs": formula, "influences": [{"id": first}]})
    lab.approver.post("/cases/1/decisions", {"outcome": "no-effect", "reason": "x", "certificate_ids": [1]})
    lab.certify({MassLab(lab).weight(): mass(1000, 0.1, 0.04, scale_basis=first)})
    revision = {"former_basis": first, "basis": "x", "shift": 0.01, "in_force_from": day()}
    lab.approver.post("/scale-revisions", revision)
    submitted = lab.submitted()
    warnings = [check["id"] for check in submitted["checks"]]
    reviewed = [{"id": submitted["id"], "revision": submitted["revision"], "acknowledged": warnings}]
    lab.approver.post("/calibrations/approve", {"password": PASSWORD, "calibrations": reviewed})
    table = upload(write_table(["Name", "Address", TEXT], [[TEXT] * 3], "csv"), "customers.csv")
    lab.admin.post("/imports", {"kind": "customers", "file": table, "options": {}})
    for kind in lab.admin.get("/equipment-kinds?limit=500")["items"]:
        if any(text_fields(kind["schema"], {}, kind["schema"])):
            lab.admin.request("POST", "/equipment", {"kind": kind["id"], "name": "x", "properties": {}})


def send_examples(lab, routes, csrf_token):
    """Of each route that has a field left. Returns the fields that neither took nor refused the text."""
    client, every = lab.client, set()

    def left(fields):
        return fields - client.typed - {field for field, length in client.lengths.items() if length == 0}

    for (verb, path), example in routes.items():
        if schema := client.body_schema(verb, path.removeprefix("/api/v1")):
            fields = {field for _, field in text_fields(schema, ..., client.description)}
            body = example | {"password": PASSWORD} if "password" in example else example
            for number in range(1, 5 if "{" in path else 2):
                if left(fields) and path.startswith("/api"):
                    a = visit(lab, csrf_token, verb, path, body, number)
                    a.is_success or print("REST", verb, path, number, a.status_code, a.text[-200:])
            every |= fields
    for job in unattended_jobs(lab.laboratory):
        run_job(lab.laboratory, job)
    return left(every)


def ways_to_ask(client, path):
    """Each a query and an id. JSON is left out."""
    if not path.startswith("/api"):
        if "{" not in path:
            return [("", 1), *([("?" + urlencode({"q": TEXT}), 1)] if path in ("/search", "/audit") else [])]
        return [("", 1), ("", 2), ("", 3)] if path.startswith("/calibrations/") else [("", 1)]
    operation = client.description["paths"].get(path.removeprefix("/api/v1"), {}).get("get")
    if operation and "format" in [each["name"] for each in operation.get("parameters", ())]:
        has_own_columns = path.endswith(("/export", "/equipment", "/customers", "/calibrations"))
        return [("?format=csv", 1), *([("?format=xlsx", 1)] if has_own_columns else [])]
    is_a_file = operation and "application/json" not in operation["responses"]["200"].get("content", ())
    return [("", 1)] if is_a_file else []
