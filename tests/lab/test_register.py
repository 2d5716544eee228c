import pytest

from gaugebook.methods.vacuum import examples
from tests.support.laboratory import PRIMARY, day, upload


def test_each_kind_has_its_own_typed_properties(lab):
    rotor = {"kind": "spinning-rotor-gauge", "name": "Rotor"}
    wrong = {"rotor_diameter": "4,5", "rotor_density": 7.7, "nominal_value": 1}

    faults = lab.technician.faults("POST", "/equipment", rotor | {"properties": wrong})

    assert faults.keys() == {"properties.rotor_density", "properties.nominal_value"}
    right = {
        "rotor_diameter": "4,5",
        "rotor_density": {"value": 7.7, "unit": "g/cm³"},
        "rotor_material": "Invar",
    }
    created = lab.technician.post("/equipment", rotor | {"properties": right})
    assert created["properties"] == {
        "rotor_diameter": 4.5,
        "rotor_density": pytest.approx(7700),
        "rotor_material": "Invar",
    }
    assert "Thimble material" in created["data_sheet_gaps"]
    assert "Rotor material" not in created["data_sheet_gaps"]


def test_the_asset_number_is_the_key_and_the_serial_number_is_not(lab):
    lab.register(serial_number="001", asset_number="EQ-0002")
    second = lab.admin.get(f"/equipment/{lab.register(serial_number='001')}")

    assert (second["asset_number"], second["serial_number"]) == ("EQ-0003", "001")
    assert lab.technician.faults("PATCH", "/equipment/2", {"asset_number": "EQ-0002"}).keys() == {
        "asset_number"
    }


def test_a_set_cannot_contain_itself(lab):
    box = lab.register("set", "Set of weights")
    weight = lab.register("weight", "200 g", parent_id=box, properties={"nominal_value": 200})

    assert [each["id"] for each in lab.admin.get(f"/equipment?parent_id={box}")["items"]] == [weight]
    assert (
        "part of itself"
        in lab.technician.faults("PATCH", f"/equipment/{box}", {"parent_id": weight})["parent_id"]
    )


def test_a_month_after_31_january_ends_with_february(lab):
    standard = lab.register("primary-pressure-standard", interval_months=1)
    lab.certify({standard: PRIMARY}, calibrated_on="2024-01-31")

    shown = lab.admin.get(f"/equipment/{standard}")

    assert (shown["due_on"], shown["validity"]) == ("2024-02-29", "overdue")


def test_one_certificate_covers_several_items_or_none_of_them(lab):
    gauge, rotor = lab.register(), lab.rotor()
    without_k = examples.rotor_certificate() | {"accommodation_factor": {"value": 0.98, "U": 0.003}}
    bare = examples.rotor_certificate() | {"accommodation_factor": 0.98}
    body = {
        "issuer": "I",
        "number": "1",
        "calibrated_on": day(),
        "route": "accredited-laboratory",
        "file": upload(b"abc"),
    }

    def covering(statement):
        first = {"equipment_id": gauge, "statement": examples.diaphragm_certificate()}
        return body | {"items": [first, {"equipment_id": rotor, "statement": statement}]}

    for statement, field in (
        (without_k, "accommodation_factor.k"),
        (bare, "accommodation_factor"),
        (PRIMARY, "kind"),
    ):
        assert lab.technician.faults("POST", "/external-certificates", covering(statement)).keys() == {
            f"items.1.statement.{field}"
        }
    assert lab.admin.get(f"/equipment/{gauge}/history")["items"] == []

    entered = lab.technician.post("/external-certificates", covering(examples.rotor_certificate()))
    assert " ".join(entered["items"][1]["summary"].split()).endswith("0.986 2 ± 0.002 8, k = 2")
    assert lab.admin.get(f"/external-certificates/{entered['id']}/file") == b"abc"
    assert lab.technician.faults("POST", "/external-certificates", covering(bare)).keys() == {"number"}


def test_an_attachment_comes_back_as_a_download(lab):
    gauge = lab.register()
    file = upload(b"<script>1</script>", 'a"b\r\n/ü.html')

    attachment = lab.technician.post(f"/equipment/{gauge}/attachments", {"file": file})

    response = lab.admin.request("GET", f"/attachments/{attachment['id']}/file")
    assert response.content == b"<script>1</script>"
    assert response.headers["content-type"] == "application/octet-stream"
    assert response.headers["content-disposition"].startswith('attachment; filename="a-b -_.html"')


def test_lists_search_and_page(lab):
    names = ["Müller 100%", "MÜLLER 2", "Other", "müller 3"]
    for name in names:
        lab.register(name=name)

    first = lab.admin.get("/equipment?q=müller&limit=2")
    second = lab.client.get(first["next"], headers=lab.admin.headers).json()

    assert [each["name"] for each in first["items"] + second["items"]] == [names[3], names[1], names[0]]
    assert second["next"] is None
    assert [each["name"] for each in lab.admin.get("/equipment?q=%25")["items"]] == [names[0]]
