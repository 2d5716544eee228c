import pytest

from tests.support.laboratory import upload


def test_every_method_describes_itself_and_its_example_evaluates(sqlite_lab):
    caller = sqlite_lab.user("viewer")

    listed = caller.get("/methods?limit=500")["items"]

    assert {"vacuum-direct-comparison", "srg-method-a", "srg-method-b", "srg-reading-error"} < {
        each["id"] for each in listed
    }
    for summary in listed:
        method = caller.get(f"/methods/{summary['id']}")
        assert method["example"].keys() <= method["schema"]["properties"].keys()
        answer = caller.post("/evaluations", {"method": method["id"], "inputs": method["example"]})
        results = answer["results"]
        assert results or answer["figures"] or answer["tables"]
        assert all(result.keys() >= {"value", "u", "dof", "k", "U", "budget"} for result in results.values())


@pytest.mark.parametrize(
    ("verb", "path", "body", "fields"),
    [
        ("POST", "/customers", {"nmae": "x"}, {"name", "nmae"}),
        ("POST", "/customers", {"name": "a\0b"}, {"name"}),
        ("POST", "/customers", {"name": "x" * 201}, {"name"}),
        ("POST", "/customers", [], {"body"}),
        ("POST", "/equipment", {"kind": "set", "name": "x", "customer_id": 10**30}, {"customer_id"}),
        ("POST", "/equipment", {"kind": "teapot", "name": "x"}, {"kind"}),
        ("POST", "/calibrations", {"method": "srg-pressure"}, {"method"}),
        ("POST", "/calibrations", {"method": "srg-method-a", "inputs": {"gas": "\0"}}, {"inputs.gas"}),
        ("POST", "/calibrations", {"method": "srg-method-a", "received_on": "03/04/2026"}, {"received_on"}),
        ("POST", "/evaluations", {"method": "srg-pressure", "inputs": {}}, {"inputs.rotor", "inputs.points"}),
        (
            "PATCH",
            "/settings",
            {"time_zone": "Mars", "number_pattern": "{x}"},
            {"time_zone", "number_pattern"},
        ),
        ("PUT", "/settings/pictures/logo", {"file": upload(b"not a picture")}, {"file"}),
        (
            "PUT",
            "/settings/pictures/logo",
            {"file": {"name": "a", "content_base64": "?"}},
            {"file.content_base64"},
        ),
        ("GET", "/equipment?limit=0&q=%00", None, {"limit", "q"}),
    ],
)
def test_a_refusal_names_each_field_at_fault(lab, verb, path, body, fields):
    assert lab.admin.faults(verb, path, body).keys() == fields


@pytest.mark.parametrize(
    ("content", "status"),
    [
        (b"{", 400),
        (b"\xff\xfe", 400),
        (b"[" * 100_000, 400),
        (b'{"method": "srg-method-a", "inputs": {"gas_purity": NaN}}', 422),
        (b'{"method": "srg-method-a", "remarks": "\\ud800"}', 422),
        (b" " * (31 * 2**20), 413),
    ],
    ids=["unfinished", "undecodable", "deep", "nan", "surrogate", "huge"],
)
def test_a_body_that_is_not_plain_json_is_refused(sqlite_lab, content, status):
    headers = sqlite_lab.admin.headers | {"Content-Type": "application/json"}

    response = sqlite_lab.client.post("/api/v1/calibrations", content=content, headers=headers)

    assert (response.status_code, response.headers["content-type"]) == (status, "application/problem+json")


def test_what_does_not_exist(lab):
    for path in ("/equipment/1", f"/certificates/{10**30}/pdf", "/methods/none", "/nowhere"):
        assert lab.admin.refused(404, "GET", path)["detail"]
