import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.clients import Client
from tests.support.laboratory import PASSWORD
from tests.support.visitors import Visitor, actions

FIVE_THEN_LOCKED = [401] * 5 + [429]


def test_five_wrong_passwords_lock_a_known_and_an_unknown_name_alike(timed_lab, clock):
    lab, stranger = timed_lab, Visitor(timed_lab)

    assert stranger.guesses("admin", 6) == stranger.guesses("nobody", 6) == FIVE_THEN_LOCKED

    clock.advance(minutes=14)
    known, unknown = stranger.sign_in(" Admin"), stranger.sign_in("nobody")
    assert (known.status_code, known.headers["retry-after"]) == (429, "60")
    assert "Wait 1 minute," in known.text
    assert known.text.replace(" Admin", "nobody") == unknown.text
    assert Visitor(lab, "192.0.2.2").sign_in("admin").status_code == 303
    clock.advance(minutes=1)
    assert stranger.sign_in("admin").status_code == 303
    assert {each["username"] for each in lab.admin.get("/failed-attempts")["items"]} == {None}


def test_one_address_cannot_try_many_names(sqlite_lab):
    lab = sqlite_lab
    stranger, neighbour = Visitor(lab, "2001:db8::1"), Visitor(lab, "2001:db8::2")
    assert {stranger.guesses(f"name{number}", 1)[0] for number in range(29)} == {401}
    # An account of one's own does not wipe the slate.
    assert stranger.sign_in("admin").status_code == 303
    assert stranger.guesses("another", 2) == [401, 429]

    assert neighbour.sign_in("admin").status_code == 429
    assert Visitor(lab, "2001:db8:0:1::1").sign_in("admin").status_code == 303
    assert Client("::ffff:192.0.2.1").address == "192.0.2.1"
    assert lab.admin.request("DELETE", "/failed-attempts").is_success
    assert neighbour.sign_in("admin").status_code == 303
    assert "settings.unlock" in actions(lab)


def test_strangers_cannot_keep_an_approver_from_signing_or_fill_the_trail(sqlite_lab):
    lab = sqlite_lab
    submitted, user_id = lab.submitted(), lab.approver.get("/account")["id"]
    desk, bench = Visitor(lab).signed_in("approver"), Visitor(lab).signed_in("technician")

    for number in range(6):
        assert Visitor(lab, f"192.0.2.{number}").guesses("approver", 6) == FIVE_THEN_LOCKED

    new = Visitor(lab, "198.51.100.1")
    assert new.sign_in("approver").status_code == bench.sign_in("approver").status_code == 429
    assert desk.sign_in("approver").status_code == 303
    assert lab.approve(submitted)["status"] == "approved"
    noted = Counter(actions(lab))
    assert (noted["user.sign-in-failed"], noted["user.lock"]) == (3, 3)
    assert desk.guesses("approver", 6) == FIVE_THEN_LOCKED

    lab.admin.post(f"/users/{user_id}/unlock")
    assert new.sign_in("approver").status_code == 303
    assert actions(lab)[-2:] == ["user.unlock", "user.sign-in"]


def test_the_password_of_a_signature_is_throttled_and_each_failure_noted(timed_lab, clock):
    lab = timed_lab
    submitted = lab.submitted()
    address = f"/calibrations/{submitted['id']}/approve"

    for _ in range(5):
        assert lab.approver.faults("POST", address, {"password": "a wrong guess"}).keys() == {"password"}

    assert "15 minutes" in lab.approver.refused(429, "POST", address, {"password": PASSWORD})["detail"]
    lab.approver.refused(
        429, "POST", "/account/password", {"present_password": PASSWORD, "password": PASSWORD}
    )
    assert actions(lab)[-6:] == ["user.password-refused"] * 5 + ["user.lock"]
    clock.advance(minutes=15)
    assert lab.approve(submitted)["status"] == "approved"


def test_guesses_at_once_get_no_more_verdicts_than_guesses_in_a_row(lab, monkeypatch):
    visitors = [Visitor(lab) for _ in range(9)]
    all_judged, others_answered, judge = threading.Barrier(9), threading.Event(), secrets.password_matches

    def judged_together(password_hash, password):
        """Each has passed the first check before any is counted, and the right one comes in last."""
        all_judged.wait(30)
        assert password != PASSWORD or others_answered.wait(30)
        return judge(password_hash, password)

    monkeypatch.setattr(secrets, "password_matches", judged_together)
    with ThreadPoolExecutor(9) as pool:
        right = pool.submit(visitors.pop().sign_in, "admin")
        wrong = list(pool.map(lambda visitor: visitor.guesses("admin", 1)[0], visitors))
        others_answered.set()
        assert (Counter(wrong), right.result().status_code) == ({401: 5, 429: 3}, 429)

        lab.admin.post("/users/1/unlock")
        at_once = pool.map(lambda visitor: visitor.sign_in("admin").status_code, [*visitors, Visitor(lab)])
        assert set(at_once) == {303}
