"""The API against its own description. GAUGEBOOK_TEST_EXAMPLES asks for more than two cases a route."""

import os
import re

import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.support.records import fill

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
EXAMPLES = int(os.environ.get("GAUGEBOOK_TEST_EXAMPLES", "2"))


def operations_of(described):
    return [operation for operations in described["paths"].values() for operation in operations.values()]


def first_ids(operation):
    """Those of records that exist."""
    return dict.fromkeys(re.findall(r"\{(\w+_id)\}", operation.path), 1)


def test_every_operation_has_its_own_id_and_every_body_an_example(sqlite_lab):
    operations = operations_of(sqlite_lab.client.get("/api/v1/openapi.json").json())
    assert len({each["operationId"] for each in operations}) == len(operations)
    for operation in operations:
        body = operation.get("requestBody", {}).get("content", {}).get("application/json")
        assert body is None or "example" in body


def test_an_answer_is_described_with_its_docstrings_and_has_no_optional_field(sqlite_lab):
    schemas = sqlite_lab.client.get("/api/v1/openapi.json").json()["components"]["schemas"]

    assert schemas["Column"]["properties"]["percent"]["description"].startswith("Stored as a fraction")
    assert schemas["EquipmentView"]["required"] == list(schemas["EquipmentView"]["properties"])
    assert [name for name in schemas if re.search("-(In|Out)put$|^gaugebook", name)] == []


def test_schemathesis_finds_no_server_error_and_no_answer_that_breaks_the_description(sqlite_lab):
    lab = sqlite_lab
    fill(lab)
    # Made last, so that no route which is sent the id 1 can lock it out.
    headers = lab.user("admin", "fuzzer").headers
    described = lab.client.get("/api/v1/openapi.json").json()
    schema = schemathesis.openapi.from_dict(described)
    schema.config.update(base_url="http://testserver/api/v1")
    faults, statuses = {}, set()

    def send(case):
        arguments = case.as_transport_kwargs(base_url="http://testserver/api/v1", headers=headers)
        sent = {name: arguments.get(name) for name in ("headers", "params", "json")}
        sent["params"] = {name: value for name, value in (sent["params"] or {}).items() if name != "wait"}
        try:
            answer = lab.client.request(
                arguments["method"], arguments["url"], content=arguments.get("data"), **sent
            )
            statuses.add(answer.status_code)
            case.validate_response(answer, checks=CHECKS)
        except BaseException as error:
            faults[case.operation.label] = f"{error!r} {getattr(error, 'exceptions', '')} {arguments}"[:1500]

    for operation in sorted(
        (each.ok() for each in schema.get_all_operations()), key=lambda each: each.method != "get"
    ):
        first = first_ids(operation)
        body = operation.definition.raw.get("requestBody", {}).get("content", {}).get("application/json")
        if operation.path.count("{") == len(first):
            send(operation.Case(path_parameters=first, **({"body": body["example"]} if body else {})))

        @settings(
            max_examples=EXAMPLES,
            derandomize=True,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=GenerationMode.POSITIVE))
        def generated(case):
            case.path_parameters.update(first_ids(case.operation))
            send(case)

        generated()

    assert faults == {}
    assert statuses >= {200, 201, 202, 404, 409, 422}
    assert lab.client.get("/api/v1/account", headers=headers).is_success
