"""What holds for every request: cookies, headers, addresses and limits."""

import dataclasses
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException

from gaugebook.api.limits import limited
from tests.support.laboratory import upload, web_for
from tests.support.visitors import Visitor

JSON = {"Content-Type": "application/json"}


def test_over_tls_cookies_are_secure_and_bound_to_the_host(sqlite_lab):
    lab = sqlite_lab
    assert "strict-transport-security" not in lab.client.get("/sign-in").headers
    lab.laboratory = dataclasses.replace(lab.laboratory, base_url="https://lab.example")
    web_for(lab.laboratory)
    visitor = Visitor(lab)

    answers = [visitor.client.get("/sign-in"), visitor.sign_in("admin")]

    cookies = [each for answer in answers for each in answer.headers.get_list("set-cookie")]
    assert [each.partition("=")[0] for each in cookies] == [
        f"__Host-gaugebook_{name}" for name in ("form", "session", "browser")
    ]
    assert all({"HttpOnly", "Secure", "SameSite=lax", "Path=/"} <= set(each.split("; ")) for each in cookies)
    assert visitor.is_inside
    assert visitor.client.get("/account").status_code == 200
    assert answers[0].headers["strict-transport-security"] == "max-age=31536000"


def test_pages_the_api_and_refusals_carry_the_strict_policy(sqlite_lab):
    visitor = Visitor(sqlite_lab).signed_in("admin")
    for path in ("/account", "/api/v1/account", "/nowhere", "/api/v1/nowhere"):
        headers = visitor.client.get(path).headers
        policy = dict(each.strip().split(" ", 1) for each in headers["content-security-policy"].split(";"))
        assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
        assert policy["script-src"] == policy["style-src"] == "'self'"
        assert (headers["x-content-type-options"], headers["cache-control"]) == ("nosniff", "no-store")


def test_a_form_on_another_site_changes_nothing(sqlite_lab):
    link = sqlite_lab.admin.post("/users/1/password-link")["url"]

    def status(method, site):
        form = {"password": "another pass phrase"}
        return sqlite_lab.client.request(
            method, link, data=form, headers={"Sec-Fetch-Site": site}
        ).status_code

    assert [status("POST", "cross-site"), status("POST", "same-site")] == [403, 403]
    assert [status("GET", "cross-site"), status("POST", "same-origin")] == [200, 200]


@pytest.mark.parametrize("host", ["elsewhere.example", "elsewhere.example/path?query#"])
def test_no_link_or_redirect_comes_from_the_host_header(sqlite_lab, host):
    forged = {"Host": host, "X-Forwarded-Host": host}
    admin = sqlite_lab.admin.with_headers(forged)
    assert sqlite_lab.technician

    def location(path):
        return sqlite_lab.client.get(path, headers=forged, follow_redirects=False).headers["location"]

    assert admin.get("/users?limit=1")["next"] == "http://testserver/api/v1/users?limit=1&after=2"
    assert admin.post("/users/1/password-link")["url"].startswith("http://testserver/password/")
    assert location("/equipment/") == "http://testserver/equipment"
    assert location("/api/v1/equipment/") == "http://testserver/api/v1/equipment"
    assert location("/equipment") == "/sign-in?next=%2Fequipment"


def test_an_uploaded_page_comes_back_as_a_download(sqlite_lab):
    technician, content = sqlite_lab.technician, b"<script>alert(1)</script>"
    item = sqlite_lab.register()
    attachment = technician.post(f"/equipment/{item}/attachments", {"file": upload(content, "page.html")})

    answer = technician.request("GET", f"/attachments/{attachment['id']}/file")

    assert (answer.content, answer.headers["content-type"]) == (content, "application/octet-stream")
    assert answer.headers["content-disposition"].startswith('attachment; filename="page.html"')


def test_what_is_too_large_or_too_deep_is_refused_with_the_limit(sqlite_lab):
    def refusal(path, **sent):
        answer = sqlite_lab.client.post(path, **sent)
        return answer.status_code, answer.text

    calibrations, many = "/api/v1/calibrations", {f"f{number}": b"x" for number in range(21)}
    for (status, text), expected in [
        (refusal(calibrations, content=b"[" * 33 + b"]" * 33, headers=JSON), (400, "32 deep")),
        (refusal(calibrations, content=b"[" + b"[]," * 500_000 + b"1]", headers=JSON), (413, "1,000,000")),
        (refusal(calibrations, content="[]".encode("utf-16"), headers=JSON), (400, "UTF-8")),
        (refusal("/sign-in", data={"username": "x" * 2**16}), (413, "64 KiB")),
        (refusal("/sign-in", data=dict.fromkeys(many, "x")), (400, "fields")),
        (refusal("/sign-in", files={"file": b"x"}), (400, "files")),
        (refusal("/verify/x", files=many), (413, "20 parts")),
    ]:
        assert (status, expected[1] in text) == (expected[0], True), text


def read(chunks, **headers):
    """What the limits let through, or the status of their refusal."""

    async def receive():
        chunk = next(chunks, b"")
        return {"type": "http.request", "body": chunk, "more_body": bool(chunk)}

    # Nothing in it waits, so it needs no event loop.
    try:
        limited(receive, Headers(JSON | headers), takes_forms=True)().send(None)
    except StopIteration as finished:
        return finished.value["body"]
    except HTTPException as refusal:
        return refusal.status_code


def test_a_large_body_is_refused_without_being_read_to_its_end():
    announced, unannounced = (iter([b" " * 2**20] * 100) for _ in range(2))
    assert read(announced, **{"Content-Length": str(100 * 2**20)}) == read(unannounced) == 413
    assert (len(list(announced)), len(list(unannounced))) == (100, 69)


@settings(max_examples=60)
@given(st.lists(st.text('"\\[]{},x', max_size=6), min_size=30, max_size=35))
def test_brackets_and_quotes_in_text_do_not_count_as_nesting(texts):
    nested = None
    for text in texts:
        nested = {text: nested, "text": text} if len(text) % 2 else [text, nested]
    body = json.dumps(nested).encode()
    assert read(iter([body[:7], body[7:]])) == (body if len(texts) <= 32 else 400)
