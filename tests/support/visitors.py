"""Browsers without a screen, each with its own cookies and address, and a clock that a test moves."""

import datetime
import re

from fastapi.testclient import TestClient

from tests.support.laboratory import PASSWORD, Caller


class Clock:
    def __init__(self, now=None):
        self.now = now or datetime.datetime.now(datetime.UTC)

    def __call__(self):
        return self.now

    def advance(self, **time):
        self.now += datetime.timedelta(**time)


class Visitor(Caller):
    """It calls the application directly. Its address is only what the application is told."""

    def __init__(self, lab, address="192.0.2.1", **headers):
        self.client = TestClient(
            lab.client.app,
            lab.laboratory.base_url,
            client=(address, 1),
            headers=headers,
            follow_redirects=False,
        )
        self.headers = {}
        self._form_token = re.search(r'name="csrf_token" value="(.+?)"', self.client.get("/sign-in").text)[1]

    def sign_in(self, username, password=PASSWORD, query=""):
        form = {"username": username, "password": password, "csrf_token": self._form_token}
        return self.client.post(f"/sign-in{query}", data=form)

    def enter_code(self, code, query=""):
        return self.client.post(f"/sign-in/code{query}", data={"code": code})

    def guesses(self, username, count):
        return [self.sign_in(username, "a wrong guess").status_code for _ in range(count)]

    def signed_in(self, username, password=PASSWORD):
        """Ready to call the API as a page does."""
        assert self.sign_in(username, password).status_code == 303
        token = re.search(r'name="csrf-token" content="(.+?)"', self.client.get("/account").text)[1]
        self.headers = {"X-CSRF-Token": token}
        return self

    @property
    def is_inside(self):
        return self.request("GET", "/account").is_success


def actions(lab, words=""):
    """Of the audit trail, oldest first."""
    return [each["action"] for each in lab.admin.get(f"/audit?sort=id&limit=500&q={words}")["items"]]
