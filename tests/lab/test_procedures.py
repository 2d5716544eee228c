import copy
import math
import threading

import GTC
import pytest

from gaugebook.lab.jobs.runner import run_job
from gaugebook.methods.formula.examples import GAUGE_BLOCK, MULTIMETER, THERMOMETER
from gaugebook.methods.general import target_uncertainty
from tests.support.laboratory import PASSWORD, slot
from tests.support.paper import words_of

SIGNED = {"password": PASSWORD}
CALIBRATOR = {
    "kind": "error-table",
    "unit": "mV",
    "error_unit": "µV",
    "points": [
        {"indication": x, "error": {"value": e, "U": expanded, "k": 2}}
        for x, e, expanded in ((0, 0, 10), (1e5, 200, 810))
    ],
}
MASS = {
    "title": "Conventional mass",
    "equations": "dm = (m + d)*(1 + (rho_a - 1.2)*(1/rho_W - 1/rho_R)) - 100000",
    "inputs": [
        {"name": "d", "label": "Difference", "role": "reading"},
        {"name": "m", "label": "Reference weight", "role": "reference"},
        *(
            {
                "name": name,
                "label": name,
                "role": "constant",
                "quantity": {"value": value, "half_width": half_width},
            }
            for name, value, half_width in (("rho_a", 1.2, 0.1), ("rho_W", 8000, 1000), ("rho_R", 8000, 50))
        ),
    ],
    "results": [{"name": "dm", "label": "Deviation", "certified": True}],
    "upper_limit": "1.36",
    "rule": "binary",
    "wording": "JCGM 101, example 9.3.",
    "offers": "value",
}


def adopted(lab, definition):
    draft = lab.technician.post("/procedures", {"definition": definition})
    return lab.approver.post(f"/procedures/{draft['id']}/approve", SIGNED)


def multimeter_run(lab, *points):
    meter = lab.register(
        "measuring-instrument", interval_months=12, properties={"resolution": 10, "unit": "mV"}
    )
    rows = [
        {"input_V_set": setting, "input_V_ind": {"observations": [reading]}} for setting, reading in points
    ]
    calibrator = lab.standard("measuring-instrument", CALIBRATOR)
    return {"item": slot(meter), "input_E_cal": slot(calibrator), "room_temperature": 20, "points": rows}


def test_an_item_is_in_calibration_even_if_its_result_serves_no_later_work(sqlite_lab):
    lab, inputs = sqlite_lab, multimeter_run(sqlite_lab, (100, 100.0))
    approved = lab.approved(inputs, adopted(lab, MULTIMETER | {"offers": "nothing"})["method"])
    meter = f"/equipment/{inputs['item']['equipment_id']}"
    assert lab.technician.get(meter)["validity"] == "valid"
    assert lab.technician.get(f"{meter}/history")["items"][0]["certificate_id"] == approved["certificate_id"]
    assert lab.technician.get(f"/certificates/{approved['certificate_id']}/traceability")["is_unbroken"]
    as_reference = lab.draft(
        inputs | {"item": slot(lab.register()), "input_E_cal": inputs["item"]}, approved["method"]
    )
    assert "reference-certificate" in [each["id"] for each in as_reference["checks"]]


def test_a_procedure_is_approved_by_another_and_versioned(lab):
    draft = lab.approver.post("/procedures", {"definition": MULTIMETER})
    address, inputs = f"/procedures/{draft['id']}", multimeter_run(lab, (10, 10.0))
    assert "method" in lab.technician.faults("POST", "/calibrations", {"method": draft["method"]})
    lab.approver.refused(403, "POST", f"{address}/approve", SIGNED)
    lab.admin.refused(409, "POST", f"{address}/approve", SIGNED | {"definition_sha256": "of something else"})
    lab.admin.post(f"{address}/approve", SIGNED)
    lab.technician.refused(409, "PATCH", address, {"definition": MULTIMETER})
    calibration = lab.draft(inputs, draft["method"])

    second = lab.technician.post(f"{address}/versions")
    lab.technician.patch(f"/procedures/{second['id']}", {"definition": MULTIMETER | {"title": "Better"}})
    lab.approver.post(f"/procedures/{second['id']}/approve", SIGNED)

    def checks():
        return [check["id"] for check in lab.admin.get(f"/calibrations/{calibration['id']}")["checks"]]

    assert [(each["id"], each["title"]) for each in lab.admin.get("/methods?q=procedure-")["items"]] == [
        ("procedure-1-v2", "Better")
    ]
    assert "procedure-superseded" in checks()
    lab.approver.post(f"{address}/retire", {"reason": "Wrong limits"})
    assert "procedure-retired" in checks()


def test_a_relative_term_is_worked_out_at_each_point(lab):
    method = adopted(lab, MULTIMETER)["method"]

    results = lab.results(lab.draft(multimeter_run(lab, (10, 10.0), (100, 100.03)), method))

    for index, (setting, reading) in enumerate(((10, 10.0), (100, 100.03))):
        terms = (0.005, 2e-5 * setting, 50e-6)
        calibrator = GTC.ureal(2e-6 * setting, (5 + 4 * setting) * 1e-6)
        expected = 1000 * (
            reading - setting + calibrator + sum(GTC.ureal(0, each / math.sqrt(3)) for each in terms)
        )
        result = results[f"points.{index}.E"]
        assert (result["value"], result["u"], result["unit"]) == pytest.approx((expected.x, expected.u, "mV"))
        assert result["conformity"]["upper"] == pytest.approx(0.2 * setting + 3)


def test_a_procedures_result_serves_as_a_reference_and_is_repeatable_without_the_laboratory(lab):
    method = adopted(lab, MULTIMETER)["method"]
    inputs = multimeter_run(lab, (10, 10.02), (100, 100.02))
    first = lab.approved(inputs, method)
    second = {
        "item": slot(lab.register()),
        "input_E_cal": inputs["item"],
        "points": [{"input_V_set": 10.02, "input_V_ind": 10.02}],
    }

    assert lab.results(lab.draft(second, method))["points.0.E"]["value"] == pytest.approx(20.02)
    record = lab.admin.get(f"/certificates/{first['certificate_id']}/record")
    [run] = record["runs"]
    request = {
        "method": "any",
        "procedure": record["procedure"],
        "inputs": run["inputs"],
        "influences": run["influences"],
    }
    assert lab.admin.post("/evaluations", request)["results"] == run["evaluation"]["results"]


def test_a_point_outside_the_reference_blocks(lab):
    draft = lab.draft(multimeter_run(lab, (10, 10.0), (101, 101.0)), adopted(lab, MULTIMETER)["method"])

    assert "reference-range" in [check["id"] for check in draft["checks"] if check["severity"] == "block"]


def test_celsius_readings_with_a_thermometers_certificate(lab):
    rows = [{"indication": x, "error": {"value": 30, "U": 20, "k": 2}} for x in (-30, 30)]
    table = {
        "kind": "error-table",
        "unit": "°C",
        "error_unit": "mK",
        "points": rows,
    }
    point = {"input_t_ref": -20.0, "input_t_ind": {"value": 253.25, "unit": "K"}}
    inputs = {
        "item": slot(lab.register("thermometer")),
        "input_E_ref": slot(lab.standard("thermometer", table)),
        "points": [point],
    }

    results = lab.results(lab.draft(inputs, adopted(lab, THERMOMETER)["method"]))

    assert (results["points.0.t_bath"]["value"], results["points.0.E"]["value"]) == pytest.approx(
        (-20.03, 0.13)
    )


@pytest.mark.parametrize(
    ("path", "value", "field"),
    [
        ("equations", "E = V_ind - V_sat", "equations"),
        ("equations", "E = V_ind - V_set", "inputs.2.name"),
        ("inputs.4.unit", "µA", "equations"),
        ("inputs.3.of", "nothing", "inputs.3.of"),
        ("inputs.2.unit", "A", "inputs.2.unit"),
        ("inputs.1.name", "V_set", "inputs.1.name"),
        ("inputs.4.quantity", None, "inputs.4.quantity"),
        ("results.0.name", "F", "results.0.name"),
        ("results.0.unit", "kg", "results.0.unit"),
        ("upper_limit", "3[mA]", "upper_limit"),
        ("rule", None, "rule"),
    ],
)
def test_a_fault_in_a_definition_is_named(sqlite_lab, path, value, field):
    definition = node = copy.deepcopy(MULTIMETER)
    *parents, last = [int(part) if part.isdigit() else part for part in path.split(".")]
    for part in parents:
        node = node[part]
    node[last] = value

    assert sqlite_lab.technician.faults("POST", "/procedures", {"definition": definition}).keys() == {
        f"definition.{field}"
    }


def weighing(lab, trials):
    weight = {"kind": "value", "quantity": "Mass", "value": {"value": 100000, "u": 0.05}}
    return {
        "item": slot(lab.register("material-measure", interval_months=12)),
        "input_m": slot(lab.standard("material-measure", weight)),
        "room_temperature": 20,
        "points": [{"input_d": {"value": 1.234, "u": 0.02}}],
        "coverage_probability": 0.95,
        "monte_carlo": {"trials": trials},
    }


def test_the_approver_may_certify_the_monte_carlo_result(lab):
    method, inputs = adopted(lab, MASS)["method"], weighing(lab, 10**6)
    submitted = lab.submitted(inputs, method)
    assert [check["id"] for check in submitted["checks"]] == ["monte-carlo-disagrees"]
    first_order = lab.results(submitted)["points.0.dm"]
    assert (round(first_order["u"], 3), first_order["conformity"]["verdict"]) == (0.054, "pass")

    signed = SIGNED | {"acknowledged": ["monte-carlo-disagrees"], "basis": "monte-carlo"}
    approved = lab.approver.post(f"/calibrations/{submitted['id']}/approve", signed)

    certified = lab.results(approved)["points.0.dm"]
    assert (certified["u"], certified["conformity"]["verdict"]) == (pytest.approx(0.0754, abs=0.0004), "fail")
    text = words_of(lab.pdf(approved))
    for printed in (
        "1.23 ± 0.15",
        "Monte Carlo propagation of distributions",
        "Verdict: fail",
        "guard band of U",
    ):
        assert printed in text
    later = inputs | {"item": slot(lab.register()), "input_m": inputs["item"], "monte_carlo": None}
    assert lab.results(lab.draft(later, method))["points.0.dm"]["budget"][0]["u"] >= certified["u"]


def test_monte_carlo_cannot_be_certified_unless_it_was_run(lab):
    submitted = lab.submitted()

    faults = lab.approver.faults(
        "POST", f"/calibrations/{submitted['id']}/approve", SIGNED | {"basis": "monte-carlo"}
    )

    assert faults.keys() == {"basis"}
    assert lab.approve(submitted)["certificate_number"].endswith("-0001")


def test_an_inherited_influence_keeps_its_distribution(lab):
    block = {"kind": "value", "quantity": "Deviation", "unit": "nm", "value": {"value": 0, "half_width": 1e4}}
    method, item = adopted(lab, GAUGE_BLOCK)["method"], lab.register("material-measure", interval_months=12)
    point = {"points": [{"input_L": 50, "input_d": 0}], "room_temperature": 20}
    lab.approved(
        {"item": slot(item), "input_Δl_ref": slot(lab.standard("material-measure", block)), **point}, method
    )
    later = {
        "item": slot(lab.register()),
        "input_Δl_ref": slot(item),
        "monte_carlo": {"trials": 10**5},
        **point,
    }

    result = lab.results(lab.draft(later, method))["points.0.Δl"]

    # Rounding U up adds a normal part; the rest is still rectangular, which k = 2 overstates.
    assert result["monte_carlo"]["high"] / result["u"] < 1.85


def test_a_running_evaluation_can_be_cancelled_and_asked_for_again(lab, monkeypatch):
    draft = lab.technician.post(
        "/calibrations", {"method": adopted(lab, MASS)["method"], "inputs": weighing(lab, 10**7)}
    )
    job = f"/jobs/{draft['job']['id']}"
    monkeypatch.setattr("gaugebook.lab.jobs.leases._SECONDS_BETWEEN_REPORTS", 0)
    worker = threading.Thread(target=run_job, args=(lab.laboratory, draft["job"]["id"]))
    worker.start()
    while lab.technician.get(job)["progress"] == 0:
        assert worker.is_alive()

    assert lab.technician.post(f"{job}/cancel")["message"] == "Technician cancelled it."
    worker.join()

    assert lab.technician.get(f"/calibrations/{draft['id']}")["result_state"] == "failed"
    assert lab.technician.post(f"/calibrations/{draft['id']}/evaluate")["result_state"] == "evaluating"


def test_a_plan_keeps_its_iterations_and_decides(lab):
    plan = lab.technician.post("/plans", {"title": "Balance"})
    inputs, address = target_uncertainty.example(), f"/plans/{plan['id']}/iterations"

    for target, cost_limit in ((10, 2e5), (40, 2e5), (40, 1e5), (10, 1e5)):
        plan = lab.technician.post(
            address, {"inputs": inputs | {"target_uncertainty": target, "cost_limit": cost_limit}}
        )

    decisions = [each["figures"]["decision"]["code"] for each in plan["iterations"]]
    assert decisions == ["reduce-uncertainty", "accept", "reduce-cost", "revise"]
    assert lab.technician.faults("POST", address, {"inputs": {}}).keys() == {
        "inputs.target_uncertainty",
        "inputs.components",
    }


def test_a_correlated_group_adds_up_with_its_signs():
    rows = [("A", 3, 1, "G"), ("B", 1, -1, "G"), ("C", 1.5, 1, "")]
    components = [
        {"name": n, "limit": a, "sensitivity": c, "group": g, "distribution": "standard"}
        for n, a, c, g in rows
    ]

    evaluation = target_uncertainty.METHOD.evaluate({"target_uncertainty": 5, "components": components})

    assert (evaluation.results["error"].u, evaluation.figures["decision"].code) == (
        pytest.approx(2.5),
        "accept",
    )
