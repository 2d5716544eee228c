import pytest

from gaugebook.api.examples import EXAMPLES
from tests.support.laboratory import PASSWORD, day
from tests.support.paper import words_of
from tests.support.weighing import MassLab

METHOD = "mass-conventional-comparison"
RANGE = {
    "result": "deviation",
    "variable": "nominal_value",
    "lower": 0.1,
    "upper": 2,
    "range_unit": "kg",
    "unit": "mg",
}
TABLE = [{"at": 0.1, "uncertainty": 0.01}, {"at": 2, "uncertainty": 0.2}]


@pytest.mark.parametrize(
    ("cmc", "printed"),
    [
        ({"value": 0.05}, 0.05),
        ({"value": 50, "unit": "µg"}, 0.05),
        ({"form": "formula", "formula": "0.0034 + 0.05*x"}, 0.054),
        ({"form": "linear", "points": TABLE}, 0.1),
        ({"form": "steps", "points": TABLE}, 0.2),
        ({"value": 1e-5, "unit": "%"}, 0.1),
    ],
)
def test_the_floor_is_applied_recorded_and_inherited(sqlite_lab, cmc, printed):
    lab, mass = sqlite_lab, MassLab(sqlite_lab)
    lab.admin.patch("/settings", {"rounding": "nearest"})
    lab.admin.post("/scope", {"method": METHOD, "capability": RANGE | cmc})
    weight = mass.weight()
    result = lab.results(mass.approved([weight], [mass.reference()], on=-1))["items.0.deviation"]
    assert (result["U"], result["scope"]["floor_applied"]) == (pytest.approx(printed), True)
    assert 0.04 < result["scope"]["computed_U"] < 0.05
    later = lab.results(mass.draft([mass.weight()], [weight]))["items.0.deviation"]
    assert later["budget"][0]["contribution"] == pytest.approx(printed / result["k"])


def test_conformity_is_decided_with_the_floor(sqlite_lab):
    lab, mass = sqlite_lab, MassLab(sqlite_lab)
    tolerance = {"lower": -0.7, "upper": 0.7, "rule": "binary"}
    draft = mass.draft([mass.weight()], [mass.reference()], tolerance=tolerance)
    assert lab.results(draft)["items.0.deviation"]["conformity"]["verdict"] == "pass"
    lab.admin.post("/scope", {"method": METHOD, "capability": RANGE | {"value": 0.1}})
    again = lab.evaluated(lab.technician.post(f"/calibrations/{draft['id']}/evaluate"))
    assert lab.results(again)["items.0.deviation"]["conformity"]["verdict"] == "fail"


def test_the_mark_is_only_on_signed_documents_with_a_result_in_scope(lab):
    lab.admin.patch("/settings", {"accreditation": "Accredited as K-123"})
    lab.admin.request("PUT", "/settings/pictures/mark", EXAMPLES["PictureData"])
    entry = EXAMPLES["NewScopeEntry"]
    lab.admin.post("/scope", entry | {"capability": entry["capability"] | {"upper": 10}})
    submitted = lab.submitted()
    preview = lab.finish(lab.technician.post(f"/calibrations/{submitted['id']}/preview"))
    assert "K-123" not in words_of(lab.admin.get(f"/jobs/{preview['id']}/pdf"))
    approved = lab.approve(submitted)
    paper = words_of(lab.pdf(approved))
    for text in ("K-123", "0.30 2.00 †", "2.00 *", "* Not accredited"):
        assert text in paper
    record = lab.admin.get(f"/certificates/{approved['certificate_id']}/record")
    repeated = {"method": record["method"]} | {
        name: record["runs"][0][name] for name in ("inputs", "influences", "scope")
    }
    assert lab.admin.post("/evaluations", repeated)["results"]["points.0.relative_error"]["U"] == 0.003
    lab.admin.patch("/scope/1", {"valid_until": day(-1)})
    assert "ccredit" not in words_of(lab.pdf(lab.approved()))


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"unit": "Pa"}, "unit"),
        ({"range_unit": "s"}, "range_unit"),
        ({"result": "colour"}, "result"),
        ({"form": "formula", "formula": "y + 1"}, "formula"),
        ({"form": "formula", "formula": "1 - x"}, "formula"),
        ({"form": "linear", "points": TABLE[:1]}, "points"),
    ],
)
def test_a_wrong_entry_names_its_field(sqlite_lab, change, field):
    body = {"method": METHOD, "capability": RANGE | {"value": 1} | change}
    assert sqlite_lab.admin.faults("POST", "/scope", body).keys() == {f"capability.{field}"}


def test_only_the_authorised_perform_and_approve(lab):
    method, inputs = "vacuum-direct-comparison", lab.inputs()
    lab.admin.patch("/settings", {"requires_authorisation": True})
    lab.technician.refused(403, "POST", "/calibrations", {"method": method})
    lab.admin.patch(f"/users/{lab.technician.get('/account')['id']}", {"performs": [method]})
    submitted = lab.submitted(inputs)
    lab.approver.refused(403, "POST", f"/calibrations/{submitted['id']}/approve", {"password": PASSWORD})
    lab.admin.patch(f"/users/{lab.approver.get('/account')['id']}", {"approves": [method]})
    assert lab.approve(submitted)["status"] == "approved"
