import hashlib
import json
import logging
import sqlite3
from contextlib import closing

import pyotp

from gaugebook.lab.audit.integrity import check_integrity
from tests.support.laboratory import PASSWORD
from tests.support.visitors import Visitor


def test_no_secret_is_logged_or_stored_and_accounts_raise_no_false_alarm(sqlite_lab, caplog):
    caplog.set_level(logging.INFO, "gaugebook")
    lab, first, second, mistyped = (
        sqlite_lab,
        "a first pass phrase",
        "a second pass phrase",
        "mistyped-phrase",
    )
    body = json.dumps({"username": "bench", "name": "Bench", "role": "viewer", "password": first})
    headers = lab.admin.headers | {"Idempotency-Key": "1", "Content-Type": "application/json"}
    user = f"/users/{lab.client.post('/api/v1/users', content=body, headers=headers).json()['id']}"
    visitor = Visitor(lab)
    visitor.sign_in(mistyped, mistyped)
    visitor.guesses("bench", 6)
    lab.admin.post(f"{user}/unlock")
    link = lab.admin.post(f"{user}/password-link")["url"]
    visitor.client.get(f"{link}/mistyped")
    visitor.client.post(link, data={"password": second})
    visitor.signed_in("bench", second)
    feed = visitor.post("/account/tokens", {"name": "Calendar", "access": "calendar"})["token"]
    assert visitor.client.get(f"/calendar/{feed}.ics").is_success
    key = visitor.post("/account/second-factor/key")["key"]
    enrolment = {"key": key, "code": pyotp.TOTP(key).now(), "present_password": second}
    codes = visitor.post("/account/second-factor", enrolment)["recovery_codes"]
    visitor.sign_in("bench", second)
    visitor.enter_code(codes[0])
    assert visitor.is_inside

    with closing(sqlite3.connect(lab.laboratory.database.engine.url.database)) as connection:
        tables = [
            name
            for (name,) in connection.execute(
                "SELECT name FROM sqlite_master WHERE rootpage AND type = 'table'"
            )
        ]
        stored = [f"{name} {row}" for name in tables for row in connection.execute(f"SELECT * FROM {name}")]
    seen = [*stored, *(each.getMessage() for each in caplog.records if each.name.startswith("gaugebook"))]
    secrets = [
        *(PASSWORD, first, second, mistyped, feed, link.rpartition("/")[2]),
        *(visitor.client.cookies[f"gaugebook_{name}"] for name in ("session", "browser")),
        *(lab.admin.headers["Authorization"].split()[1], *codes, *(each.replace("-", "") for each in codes)),
        hashlib.sha256(f"/api/v1/users?\n{body}".encode()).hexdigest(),
    ]
    assert any("/calendar/{token}.ics 200" in line for line in seen)
    assert [secret for secret in secrets if any(secret in line for line in seen)] == []
    assert {line.split()[0] for line in seen if key in line or "$argon2" in line} == {"users"}
    assert check_integrity(lab.laboratory.actor()).faults == []
    for action in ("tokens/revoke", "sessions/revoke", "second-factor/reset"):
        lab.admin.post(f"{user}/{action}")
    lab.admin.request("DELETE", "/failed-attempts")
    assert check_integrity(lab.laboratory.actor()).faults == []
