import pytest

from gaugebook.api.examples import EXAMPLES
from tests.support.laboratory import PASSWORD, day, slot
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
    for text in ("K-123", "0.30 2.00 †", "2.00 #", "# Not accredited"):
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


def scoped(lab, method, inputs, capability):
    """Whether each row's result is within a scope of this one entry."""
    body = {"method": method, "inputs": inputs, "scope": [capability]}
    results = lab.admin.post("/evaluations", body)["results"]
    own = (each for name, each in results.items() if name.endswith(capability["result"]))
    return [each["scope"]["cmc"] is not None for each in own if each["scope"]]


def test_an_entry_can_be_limited_to_gases_and_to_a_second_range(sqlite_lab):
    lab, entry = sqlite_lab, EXAMPLES["NewScopeEntry"]
    nitrogen, argon = ({"variable": "gas", "value": gas} for gas in ("N2", "Ar"))
    low = {"variable": "indication", "upper": 0.15, "unit": "hPa"}
    further = [{"reference": slot(lab.standard()), "gas": "Ar"}]
    inputs = lab.inputs() | {"gas": "N2", "further_references": further}
    inputs["points"][1]["reference_number"] = 2
    for conditions, within in (
        ([], [True, True]),
        ([nitrogen], [True, False]),
        ([argon], [False, True]),
        ([nitrogen, argon], [True, True]),
        ([nitrogen, argon, low], [True, False]),
        ([argon, low], [False, False]),
    ):
        assert (
            scoped(lab, entry["method"], inputs, entry["capability"] | {"conditions": conditions}) == within
        )
    saved = lab.admin.post(
        "/scope", entry | {"capability": entry["capability"] | {"conditions": [argon, low]}}
    )
    assert saved["title"].endswith("(argon, corrected indication up to 0.15\u00a0hPa)")
    results = lab.results(lab.draft(inputs))
    assert results["points.1.relative_error"]["scope"]["cmc"] is None
    for condition, field in (
        ({"variable": "gas", "value": "Steam"}, "value"),
        ({"variable": "colour", "value": "Red"}, "variable"),
        ({"variable": "indication", "value": "N2"}, "value"),
        ({"variable": "indication"}, "value"),
        (low | {"unit": "s"}, "unit"),
    ):
        body = entry | {"capability": entry["capability"] | {"conditions": [condition]}}
        assert lab.admin.faults("POST", "/scope", body).keys() == {f"capability.conditions.0.{field}"}


@pytest.mark.parametrize(("dof", "warns"), [(4, True), (10, True), (50, False)])
def test_a_fixed_factor_warns_where_students_t_is_much_larger(sqlite_lab, dof, warns):
    """GUM table G.2 has 2.87, 2.28 and 2.05."""
    inputs = {"model": "y = x", "quantities": {"x": {"value": 1, "u": 0.1, "dof": dof}}, "coverage_factor": 2}
    checks = sqlite_lab.admin.post("/evaluations", {"method": "formula", "inputs": inputs})["checks"]
    assert [each["id"] for each in checks] == ["coverage-factor-too-small"] * warns
