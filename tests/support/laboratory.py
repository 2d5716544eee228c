"""A laboratory driven through its REST API, in this process or over a socket."""

import base64
import copy
import datetime
import functools
import re

from fastapi import FastAPI
from fastapi.testclient import TestClient

from gaugebook.app import create_web
from gaugebook.lab.accounts.operations import acting_as, create_token, create_user
from gaugebook.lab.accounts.schemas import NewUser, TokenData
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from gaugebook.methods.vacuum import examples

PASSWORD = "correct horse battery"
CONDITIONS = {
    "gas_purity": 99.999,
    "gas_temperature": 23,
    "lowest_room_temperature": 22.8,
    "highest_room_temperature": 23.2,
    "warm_up_time": 12,
    "base_pressure": 1e-6,
    "orientation": "Upright",
    "flange": "DN 16 KF",
    "bake_out": "None",
    "offset_procedure": "Before the run",
}
PRIMARY = {"kind": "primary-standard", "lowest_pressure": 1e-3, "highest_pressure": 1e5}


def day(offset=0):
    return (datetime.datetime.now(datetime.UTC).date() + datetime.timedelta(days=offset)).isoformat()


def upload(content=b"%PDF-1.7 a stand-in", name="certificate.pdf"):
    return {"name": name, "content_base64": base64.b64encode(content).decode()}


def slot(equipment_id):
    return {"equipment_id": equipment_id}


def stated_points(count):
    """Point n is at 10 n Pa and reads 0.1 % high."""
    return [
        {
            "calibration_pressure": {"value": 10 * n, "U": 0.004 * n, "k": 2},
            "indication": {"value": round(10.01 * n, 2), "U": 0.003 * n, "k": 2},
        }
        for n in range(1, count + 1)
    ]


@functools.cache
def _web():
    return create_web(None)


def web_for(laboratory):
    """Building the routes takes longer than most tests, so they share one application."""
    web = _web()
    for app in (
        web,
        *(route.app for route in web.routes if isinstance(getattr(route, "app", None), FastAPI)),
    ):
        app.state.laboratory = laboratory
    return web


class Caller:
    def __init__(self, client, token):
        self.client, self.headers = client, {"Authorization": f"Bearer {token}"}

    def with_headers(self, headers):
        caller = copy.copy(self)
        caller.headers = self.headers | headers
        return caller

    def having_read(self, record):
        return self.with_headers({"If-Match": f'"{record["revision"]}"'})

    def request(self, method, path, body=None):
        return self.client.request(method, f"/api/v1{path}", json=body, headers=self.headers)

    def _accepted(self, method, path, body=None):
        response = self.request(method, path, body)
        assert response.is_success, response.text
        return (
            response.json()
            if "json" in response.headers.get("content-type", "") and response.content
            else response.content
        )

    def get(self, path):
        return self._accepted("GET", path)

    def post(self, path, body=None):
        return self._accepted("POST", path, body)

    def patch(self, path, body):
        return self._accepted("PATCH", path, body)

    def refused(self, status, method, path, body=None):
        response = self.request(method, path, body)
        assert response.status_code == status, response.text
        assert response.headers["content-type"] == "application/problem+json"
        return response.json()

    def faults(self, method, path, body=None):
        return {each["field"]: each["message"] for each in self.refused(422, method, path, body)["errors"]}


class Lab:
    def __init__(self, laboratory, client, has_worker):
        self.laboratory, self.client, self.has_worker = laboratory, client, has_worker
        self._callers = {}
        self.admin.patch(
            "/settings", {"name": "Test laboratory", "address": "1 Bench Street\nTestville", "country": "DE"}
        )

    @classmethod
    def in_process(cls, database, **services):
        laboratory = Laboratory(database, base_url="http://testserver", **services)
        return cls(laboratory, TestClient(web_for(laboratory)), has_worker=False)

    def user(self, role, username=None, **fields):
        username = username or role
        if username not in self._callers:
            system = self.laboratory.actor()
            create_user(
                system,
                NewUser(username=username, name=username.title(), role=role, password=PASSWORD, **fields),
            )
            token = create_token(acting_as(system, username), TokenData(name="Tests")).token
            self._callers[username] = Caller(self.client, token)
        return self._callers[username]

    admin = property(lambda self: self.user("admin"))
    approver = property(lambda self: self.user("approver"))
    technician = property(lambda self: self.user("technician"))

    def finish(self, job):
        if not self.has_worker:
            run_job(self.laboratory, job["id"])
        finished = self.admin.get(f"/jobs/{job['id']}?wait=60")
        assert finished["status"] == "done", finished
        return finished

    def register(self, kind="diaphragm-gauge", name="Gauge", **fields):
        return self.technician.post("/equipment", {"kind": kind, "name": name, **fields})["id"]

    def certify(self, statements, number="EXT-1", **fields):
        body = {
            "issuer": "Test institute",
            "number": number,
            "calibrated_on": day(-100),
            "route": "national-institute",
            "file": upload(),
            "items": [
                {"equipment_id": item, "statement": statement} for item, statement in statements.items()
            ],
        }
        return self.technician.post("/external-certificates", body | fields)["id"]

    def standard(self, kind="primary-pressure-standard", statement=PRIMARY, properties=None, **certificate):
        standard = self.register(kind, "Standard", interval_months=12, properties=properties or {})
        self.certify({standard: statement}, number=f"EXT-{standard}", **certificate)
        return standard

    def rotor(self, **fields):
        return self.register(
            "spinning-rotor-gauge", "Rotor", properties=examples.ROTOR, interval_months=12, **fields
        )

    def inputs(self, item=None, reference=None, points=2):
        equipment = {"item": slot(item or self.register()), "reference": slot(reference or self.standard())}
        return {**CONDITIONS, **equipment, "points": stated_points(points)}

    def evaluated(self, calibration):
        if calibration["result_state"] == "evaluating":
            self.finish(calibration["job"])
        return self.technician.get(f"/calibrations/{calibration['id']}")

    def draft(self, inputs=None, method="vacuum-direct-comparison", **fields):
        body = {"method": method, "inputs": self.inputs() if inputs is None else inputs, **fields}
        return self.evaluated(self.technician.post("/calibrations", body))

    def submitted(self, *arguments, **fields):
        return self.technician.post(f"/calibrations/{self.draft(*arguments, **fields)['id']}/submit")

    def approve(self, calibration):
        warnings = [check["id"] for check in calibration["checks"]]
        return self.approver.post(
            f"/calibrations/{calibration['id']}/approve", {"password": PASSWORD, "acknowledged": warnings}
        )

    def approved(self, *arguments, **fields):
        return self.approve(self.submitted(*arguments, **fields))

    def pdf(self, approved):
        self.finish(approved["job"])
        return self.technician.get(f"/certificates/{approved['certificate_id']}/pdf")

    def results(self, calibration, run=-1):
        return self.technician.get(f"/calibrations/{calibration['id']}/result")["runs"][run]["evaluation"][
            "results"
        ]


def sign_in(lab, username, password=PASSWORD):
    """Gives the client that user's session, and returns its CSRF token."""
    token = re.search(r'name="csrf_token" value="(.+?)"', lab.client.get("/sign-in").text)[1]
    page = lab.client.post("/sign-in", data={"username": username, "password": password, "csrf_token": token})
    return re.search(r'name="csrf-token" content="(.+?)"', page.text)[1]
