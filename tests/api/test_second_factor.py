"""The key and its codes are those of RFC 6238, appendix B, cut to six digits."""

import base64
import datetime
import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner

from gaugebook.cli.main import main
from tests.support.laboratory import PASSWORD
from tests.support.visitors import Clock, Visitor, actions

KEY = base64.b32encode(b"12345678901234567890").decode()
CODES = {1111111109: "081804", 1111111111: "050471", 1234567890: "005924", 2000000000: "279037"}
FIRST, NEXT, LATER, LAST = CODES.values()
ENROLMENT = {"key": KEY, "code": FIRST, "present_password": PASSWORD}


def moment(seconds):
    return datetime.datetime.fromtimestamp(seconds, datetime.UTC)


@pytest.fixture
def clock():
    return Clock(moment(1111111109))


def enrolled(caller):
    return caller.post("/account/second-factor", ENROLMENT)["recovery_codes"]


def asked_for_code(lab, username="admin"):
    visitor = Visitor(lab)
    assert visitor.sign_in(username).headers["location"] == "/sign-in/code"
    assert not visitor.is_inside
    return visitor


def test_enrolling_takes_the_password_and_a_code_and_ends_other_sessions(timed_lab):
    lab = timed_lab
    here, elsewhere = (Visitor(lab).signed_in("admin") for _ in range(2))
    proposed = here.post("/account/second-factor/key")
    assert proposed["uri"] == (
        f"otpauth://totp/Test%20laboratory:admin?secret={proposed['key']}&issuer=Test%20laboratory"
    )
    for name, wrong in {"code": LATER, "present_password": "a wrong guess", "key": "AAAA"}.items():
        assert here.faults("POST", "/account/second-factor", ENROLMENT | {name: wrong}).keys() == {name}
    assert not here.get("/account")["has_second_factor"]

    recovery_codes = enrolled(here)

    assert (len(set(recovery_codes)), here.is_inside, elsewhere.is_inside) == (10, True, False)
    here.refused(409, "POST", "/account/second-factor", ENROLMENT)
    assert actions(lab)[-1] == "user.second-factor-on"
    shown = json.dumps([lab.admin.get(path) for path in ("/audit", "/account", "/users")])
    assert not any(secret in shown for secret in (KEY, *recovery_codes))


def test_a_code_works_once_and_only_near_its_time(timed_lab, clock):
    lab = timed_lab
    enrolled(lab.admin)
    visitor = Visitor(lab)
    assert visitor.enter_code(NEXT).headers["location"] == "/sign-in"
    assert visitor.sign_in("admin", query="?next=/users").headers["location"] == "/sign-in/code?next=%2Fusers"
    halfway = dict(visitor.client.cookies)

    assert [visitor.enter_code(each).status_code for each in (FIRST, LATER, "", "٠٥٠٤٧١")] == [401] * 4
    assert visitor.enter_code("050 471", "?next=/users").headers["location"] == "/users"
    assert visitor.is_inside
    assert visitor.client.cookies["gaugebook_session"] != halfway["gaugebook_session"]
    assert asked_for_code(lab).enter_code(NEXT).status_code == 401

    clock.now = moment(1234567890 - 301)
    slow = asked_for_code(lab)
    clock.now = moment(1234567890 + 30)
    assert slow.enter_code(LATER).headers["location"] == "/sign-in"
    racing = [asked_for_code(lab) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(lambda each: each.enter_code(LATER).status_code, racing)) == [
            303,
            401,
            401,
            401,
        ]
    clock.now = moment(2000000000 + 60)
    assert asked_for_code(lab).enter_code(LAST).status_code == 401


def test_codes_are_throttled_however_often_the_password_is_given(timed_lab, clock):
    recovery_code = enrolled(timed_lab.admin)[0]
    for _ in range(4):
        visitor = asked_for_code(timed_lab)
        assert [visitor.enter_code("000000").status_code for _ in range(6)] == [401] * 5 + [429]
        clock.advance(minutes=15)

    assert "Wait 23 hours" in asked_for_code(timed_lab).enter_code(recovery_code).text
    assert actions(timed_lab).count("user.code-refused") == 20
    timed_lab.admin.post("/users/1/unlock")
    assert asked_for_code(timed_lab).enter_code(recovery_code).status_code == 303


def test_recovery_codes_work_once_and_can_be_replaced(timed_lab):
    lab = timed_lab
    first, second, third, *_ = enrolled(lab.admin)
    assert asked_for_code(lab).enter_code(first.upper()).status_code == 303
    assert lab.admin.get("/audit")["items"][0]["reason"] == "With a recovery code."
    assert asked_for_code(lab).enter_code(first).status_code == 401
    assert lab.admin.get("/account")["recovery_codes_left"] == 9

    both = {"present_password": PASSWORD, "code": second}
    renewed = lab.admin.post("/account/second-factor/recovery-codes", both)["recovery_codes"]
    remove = "/account/second-factor/remove"
    assert lab.admin.faults("POST", remove, both | {"code": third}).keys() == {"code"}
    assert lab.admin.faults("POST", remove, {"present_password": "x", "code": NEXT}).keys() == {
        "present_password"
    }
    lab.admin.post(remove, both | {"code": renewed[0]})
    assert actions(lab)[-1] == "user.second-factor-off"
    assert Visitor(lab).signed_in("admin").is_inside


def test_a_password_link_passes_a_lock_but_not_the_second_factor_and_an_administrator_resets_that(timed_lab):
    lab = timed_lab
    enrolled(lab.approver)
    visitor = Visitor(lab)
    assert visitor.guesses("approver", 6)[-1] == 429

    link = lab.admin.post("/users/2/password-link")["url"]
    assert visitor.client.post(link, data={"password": PASSWORD}).headers["location"] == "/sign-in/code"
    assert not visitor.is_inside
    visitor.enter_code(NEXT)
    assert visitor.is_inside

    lab.admin.post("/users/2/second-factor/reset")
    assert (actions(lab)[-1], visitor.is_inside) == ("user.second-factor-reset", False)
    assert visitor.signed_in("approver").is_inside
    lab.admin.refused(409, "POST", "/users/2/second-factor/reset")


def test_the_only_administrator_gets_back_in_from_the_command_line(timed_lab):
    lab = timed_lab
    enrolled(lab.admin)
    visitor = Visitor(lab)
    visitor.guesses("admin", 5)
    url = lab.laboratory.database.engine.url.render_as_string(hide_password=False)

    def recover(*arguments):
        return CliRunner().invoke(main.commands["recover"], arguments, env={"GAUGEBOOK_DATABASE_URL": url})

    unknown = recover("nobody")
    assert (unknown.exit_code, "no active user “nobody”" in unknown.stderr) == (1, True)
    assert "--reset-second-factor" in recover("admin").stderr
    assert visitor.sign_in("admin").headers["location"] == "/sign-in/code"
    link = urlsplit(recover("admin", "--reset-second-factor").stdout.strip())
    visitor.client.post(link.path, data={"password": "another pass phrase"})
    assert visitor.is_inside
    assert {"user.unlock", "user.second-factor-reset", "user.password-link"} <= set(actions(lab))
