from sqlalchemy import event

from tests.support.visitors import Visitor, actions

FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"


def test_a_session_ends_when_unused_and_after_twelve_hours(timed_lab, clock):
    lab = timed_lab
    lab.admin.patch("/settings", {"idle_minutes": 100})
    absent = Visitor(lab).signed_in("admin")
    clock.advance(minutes=100)
    assert not absent.is_inside

    reading, calling = (Visitor(lab).signed_in("admin") for _ in range(2))
    for _ in range(7):
        clock.advance(minutes=99)
        assert reading.client.get("/account").status_code == 200
        assert calling.is_inside
    clock.advance(minutes=26)
    assert calling.is_inside
    clock.advance(minutes=1)

    assert "session has ended" in calling.refused(401, "GET", "/account")["detail"]
    assert reading.client.get("/account").headers["location"] == "/sign-in?next=%2Faccount"
    assert lab.admin.get("/account/sessions")["items"] == []


def test_use_is_written_down_once_in_two_minutes_and_a_full_disk_stops_no_reader(timed_lab, clock):
    visitor, writes = Visitor(timed_lab).signed_in("admin"), []
    is_full = False

    @event.listens_for(timed_lab.laboratory.database.engine, "before_cursor_execute")
    def watch(connection, cursor, statement, parameters, context, many):
        if statement.startswith("UPDATE"):
            writes.append(statement)
            if is_full:
                cursor.execute("PRAGMA query_only=ON")

    for _ in range(10):
        clock.advance(seconds=30)
        assert visitor.is_inside
    assert len(writes) == 2

    is_full = True
    clock.advance(minutes=3)
    assert visitor.is_inside
    assert len(writes) == 3


def test_a_user_sees_and_ends_their_own_sessions_only(sqlite_lab):
    lab = sqlite_lab
    assert lab.technician
    lost = Visitor(lab, "192.0.2.7", **{"User-Agent": FIREFOX}).signed_in("technician")
    other, here = (Visitor(lab).signed_in("technician") for _ in range(2))
    admin = Visitor(lab).signed_in("admin")

    listed = here.get("/account/sessions")["items"]
    assert [each["is_present"] for each in listed] == [True, False, False]
    assert (listed[2]["address"], listed[2]["browser"]) == ("192.0.2.7", "Firefox on Linux")
    revoke = f"/account/sessions/{listed[2]['id']}/revoke"
    admin.refused(404, "POST", revoke)
    here.post(revoke)
    assert [each.is_inside for each in (lost, other, here)] == [False, True, True]
    here.post("/account/sessions/revoke")
    assert [each.is_inside for each in (other, here, admin)] == [False, True, True]
    assert actions(lab)[-2:] == ["session.revoke", "session.revoke-all"]


def test_an_administrator_ends_a_users_sessions_and_tokens(lab):
    user = f"/users/{lab.technician.get('/account')['id']}"
    visitor = Visitor(lab).signed_in("technician")
    spare = visitor.post("/account/tokens", {"name": "Spare"})
    assert len(lab.admin.get(f"{user}/sessions")["items"]) == 1

    lab.admin.post(f"{user}/sessions/revoke")
    assert not visitor.is_inside
    lab.admin.refused(404, "POST", f"/users/1/tokens/{spare['id']}/revoke")
    lab.admin.post(f"{user}/tokens/{spare['id']}/revoke")
    assert [bool(each["revoked_at"]) for each in lab.technician.get(f"{user}/tokens")["items"]] == [
        True,
        False,
    ]
    lab.admin.post(f"{user}/tokens/revoke")
    lab.technician.refused(401, "GET", "/account")
    assert actions(lab)[-3:] == ["session.revoke-all", "token.revoke", "token.revoke"]

    visitor.signed_in("technician")
    for active in (False, True):
        lab.admin.patch(user, {"active": active})
    assert not visitor.is_inside
