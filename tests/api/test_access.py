import re

import pytest

from tests.support.laboratory import PASSWORD


def sign_in(client, username, password=PASSWORD, query=""):
    token = re.search(r'name="csrf_token" value="(.+?)"', client.get("/sign-in").text)[1]
    form = {"username": username, "password": password, "csrf_token": token}
    return client.post(f"/sign-in{query}", data=form, follow_redirects=False)


def test_a_page_leads_to_the_sign_in_and_back(sqlite_lab):
    answer = sqlite_lab.client.get("/equipment?q=a", follow_redirects=False)
    assert answer.headers["location"] == "/sign-in?next=%2Fequipment%3Fq%3Da"


def test_a_session_needs_its_csrf_token_to_change_anything(lab):
    assert lab.client.post("/sign-in", data={"username": "admin", "password": PASSWORD}).status_code == 403
    assert "HttpOnly" in sign_in(lab.client, "Admin").headers["set-cookie"]
    token = re.search(r'name="csrf-token" content="(.+?)"', lab.client.get("/").text)[1]

    def add_customer(**headers):
        return lab.client.post("/api/v1/customers", json={"name": "x"}, headers=headers).status_code

    assert [
        add_customer(),
        add_customer(**{"X-CSRF-Token": "x"}),
        add_customer(**{"X-CSRF-Token": token}),
    ] == [403, 403, 201]
    cookies = dict(lab.client.cookies)
    lab.client.post("/sign-out", data={"csrf_token": token})
    lab.client.cookies.update(cookies)
    assert lab.client.get("/api/v1/customers").status_code == 401


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/users", "/users"), ("//elsewhere.example", "/"), ("/\\x", "/")]
)
def test_signing_in_leads_only_to_our_own_pages(sqlite_lab, wanted, reached):
    assert sign_in(sqlite_lab.client, "admin", query=f"?next={wanted}").headers["location"] == reached


def test_a_failed_sign_in_is_logged(lab):
    assert sign_in(lab.client, "admin", "wrong").status_code == 401
    assert sign_in(lab.client, "nobody\0").status_code == 401

    entries = lab.admin.get("/audit?q=sign-in-failed")["items"]
    assert [entry["subject_id"] for entry in entries] == [None, 1]


def test_disabling_a_user_ends_their_sessions_and_tokens(lab):
    user = lab.technician.get("/account")
    sign_in(lab.client, "technician")

    lab.admin.patch(f"/users/{user['id']}", {"active": False})

    lab.technician.refused(401, "GET", "/equipment")
    assert lab.client.get("/api/v1/equipment").status_code == 401
    assert "administrator" in lab.admin.refused(409, "PATCH", "/users/1", {"role": "viewer"})["detail"]


def test_passwords_and_tokens_can_be_replaced(lab):
    technician = lab.technician
    change = {"present_password": PASSWORD, "password": "short"}
    assert technician.faults("POST", "/account/password", change).keys() == {"password"}
    technician.post("/account/password", change | {"password": "a longer password"})
    assert sign_in(lab.client, "technician", "a longer password").status_code == 303

    revoke = f"/account/tokens/{technician.get('/account/tokens')['items'][0]['id']}/revoke"
    lab.admin.refused(404, "POST", revoke)
    technician.post(revoke)
    technician.refused(401, "GET", "/account")
