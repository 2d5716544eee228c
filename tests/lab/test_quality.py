"""Control charts, drift, comparisons and hierarchy schemes."""

import pytest

from gaugebook.metrology.control import Baseline
from tests.support.impact import ThreeLevels, cases
from tests.support.laboratory import day
from tests.support.paper import proofread
from tests.support.weighing import MassLab, abba, checks_of, mass, stated


def status_of(lab, item):
    return lab.technician.get(f"/equipment/{item}")["status"]


def blocks(calibration):
    return {name for name, severity in checks_of(calibration).items() if severity == "block"}


@pytest.mark.parametrize(
    ("values", "first_signal"),
    [
        ([2.9, -2.9, 0, 1, -1], None),
        ([0, 3.1], 1),
        ([2.1, 0, 2.1], 2),
        ([2.1, 0, -2.1, 0, 0, 2.1], None),
        ([0.1] * 8, 7),
        ([0.1] * 7 + [-0.1], None),
    ],
)
def test_run_rules(values, first_signal):
    signals = Baseline(0, 1).signals(values)
    assert next((index for index, each in enumerate(signals) if each), None) == first_signal


def test_the_baseline_is_frozen_and_a_signal_blocks_until_a_later_pass(lab):
    chain = ThreeLevels(lab)
    chart = lab.technician.post(
        "/charts", {"equipment_id": chain.working, "title": "Check", "unit": "mg", "baseline_count": 5}
    )

    def check(value, on):
        return lab.technician.post(f"/charts/{chart['id']}/points", {"value": value, "date": day(on)})

    def use(on=0):
        inputs = chain.bench.inputs([chain.bench.weight()], [chain.working])
        return blocks(lab.draft(inputs, "mass-conventional-comparison", measurement_start_date=day(on)))

    for on, value in enumerate((0.11, 0.11, 0.12, 0.13, 0.13), start=-55):
        check(value, on)
    assert (check(0.125, -40)["status"], use()) == ("in-control", set())
    failed = check(0.151, -10)
    assert (failed["centre"], failed["standard_deviation"]) == pytest.approx((0.12, 0.01))
    assert (failed["status"], status_of(lab, chain.working)) == ("signal", "out-of-service")
    assert use()
    [case] = cases(lab)
    assert case["analysis"]["since"] == day(-40)

    assert check(0.12, -11)["status"] == "signal"
    assert status_of(lab, chain.working) == "out-of-service"
    assert check(0.12, -3)["status"] == "in-control"
    assert (status_of(lab, chain.working), use()) == ("in-service", set())
    assert use(on=-5)


def test_a_mistyped_check_is_withdrawn_from_the_baseline_or_with_its_signal(sqlite_lab):
    lab, why = sqlite_lab, {"reason": "Mistyped."}
    standard = lab.standard()
    lab.technician.post("/charts", {"equipment_id": standard, "title": "Check", "baseline_count": 5})
    lab.technician.post("/charts/1/points", {"value": 11})
    lab.approver.post("/charts/1/points/1/withdraw", why)
    for value in (0.11, 0.11, 0.12, 0.13, 0.13, 1.2):
        chart = lab.technician.post("/charts/1/points", {"value": value})
    assert (chart["centre"], chart["status"]) == (pytest.approx(0.12), "signal")
    assert "baseline" in lab.approver.refused(409, "POST", "/charts/1/points/2/withdraw", why)["detail"]
    assert (
        "chart"
        in lab.approver.refused(409, "POST", f"/equipment/{standard}/history/1/withdraw", why)["detail"]
    )
    chart = lab.approver.post("/charts/1/points/7/withdraw", why)
    assert (chart["status"], status_of(lab, standard), len(chart["points"])) == (
        "in-control",
        "in-service",
        7,
    )
    # With 1.2, this would be the second of three beyond the upper warning limit.
    assert lab.technician.post("/charts/1/points", {"value": 0.145})["status"] == "in-control"


def test_a_blocked_standard_can_be_calibrated_to_clear_it(lab):
    chain = ThreeLevels(lab)
    lab.technician.post(
        f"/equipment/{chain.working}/history",
        {"kind": "check", "description": "Seen", "date": day(-5), "outcome": "fail"},
    )
    chain.bench.approved([chain.working], [chain.top], abba(0.099, 0.1, 0.101), on=-6)
    assert status_of(lab, chain.working) == "out-of-service"
    chain.bench.approved([chain.working], [chain.top], abba(0.099, 0.1, 0.101), on=-1)
    assert status_of(lab, chain.working) == "in-service"


def test_drift_proposes_an_interval_warns_and_never_fits_across_an_adjustment(lab):
    weight = MassLab(lab).weight(interval_months=36)
    lab.technician.patch(f"/equipment/{weight}", {"lower_tolerance": -0.5, "upper_tolerance": 0.5})
    for year, deviation in enumerate((0.10, 0.16, 0.19, 0.27)):
        lab.certify(
            {weight: mass(1000, deviation, 0.15)}, f"Y{year}", calibrated_on=day(round(365.25 * (year - 3)))
        )
    evidence = lab.technician.get(f"/equipment/{weight}/interval")
    [drift] = evidence["drifts"]
    assert drift["evaluation"]["figures"]["rate"]["value"] == pytest.approx(0.054, abs=1e-4)
    # Residuals give s = 0.01449, and t is 4.303: line and band together reach 0.35 mg at 3.11 years.
    assert evidence["proposed_months"] == 1
    assert lab.technician.get(f"/equipment/{weight}")["drifts_out_on"] == drift["reaches_limit_on"]

    decision = {"interval_months": 1, "reason": "It drifts."}
    lab.technician.refused(403, "POST", f"/equipment/{weight}/interval", decision)
    assert lab.approver.post(f"/equipment/{weight}/interval", decision)["interval_months"] == 1
    history = lab.technician.get(f"/equipment/{weight}/history")["items"]
    assert any("From 36 to 1 months. It drifts." in str(each) for each in history)

    lab.technician.post(
        f"/equipment/{weight}/history", {"kind": "adjustment", "description": "Seen", "date": day(-500)}
    )
    assert lab.technician.get(f"/equipment/{weight}/interval")["drifts"] == []


def test_stored_results_bring_their_shared_reference_into_a_comparison(lab):
    bench = MassLab(lab)
    reference, traveller = bench.reference(expanded=0.2), bench.weight()
    runs = [
        bench.approved([traveller], [reference], abba(each - 0.01, each, each + 0.01), on=-on)
        for on, each in ((2, 0.5), (1, 0.6))
    ]
    participants = [
        {"name": f"Run {index}", "certificate": each["certificate_number"]} for index, each in enumerate(runs)
    ]
    body = {
        "title": "Two runs",
        "date": day(),
        "equipment_id": traveller,
        "inputs": {"unit": "mg", "participants": participants},
    }
    comparison = lab.technician.post("/comparisons", body)
    # They differ by half of U, nearly all of which they share.
    assert not comparison["is_satisfactory"]
    # Each is certified with u = 0.105 mg, and their mean halves only the variance that they do not share.
    u = comparison["evaluation"]["results"]["points.0.reference"]["u"]
    assert u**2 == pytest.approx(0.1**2 + (0.105**2 - 0.1**2) / 2, rel=1e-3)
    report = lab.finish(lab.technician.post(f"/comparisons/{comparison['id']}/pdf"))
    assert "Degrees of equivalence" in proofread(lab.technician.get(f"/jobs/{report['id']}/pdf"))

    typed = [{"name": name, "value": stated(value, 0.2)} for name, value in (("A", 0.6), ("B", 0.7))]
    changed = lab.technician.patch(
        f"/comparisons/{comparison['id']}", {"inputs": {"unit": "mg", "participants": typed}}
    )
    assert changed["is_satisfactory"]
    participants[0]["certificate"] = "None such"
    assert "inputs.participants.0.certificate" in lab.technician.faults("POST", "/comparisons", body)


def test_a_scheme_is_checked_before_issue_in_the_version_of_the_day(lab):
    presets = lab.approver.get("/schemes/presets")
    assert presets.keys() == {"mass-traceability-scheme", "ultrasound-hierarchy", "mi-111-76"}
    definition = presets["mass-traceability-scheme"]
    scheme = lab.approver.post("/schemes", {"definition": definition})
    bench = MassLab(lab)
    reference, item = bench.reference(), bench.weight()

    def blocked(upper, lower, on=0):
        for each, grade in ((reference, upper), (item, lower)):
            level = f"{scheme['number']}/Working standard, grade {grade}"
            lab.technician.patch(f"/equipment/{each}", {"level": level})
        inputs = bench.inputs([item], [reference])
        return blocks(lab.draft(inputs, "mass-conventional-comparison", measurement_start_date=day(on)))

    assert blocked(1, 2) == set()
    assert blocked(2, 2) == blocked(3, 2) == {"scheme-transfer"}

    grade = {"level": "Working standard, grade 2", "label": "Limit", "unit": "mg"}
    stricter = definition | {
        "limits": [grade | {"names": ["deviation"], "largest": 0.01}],
        "ranges": [grade | {"names": ["nominal_value"], "lower": 1, "upper": 5e5}],
    }
    version = lab.approver.post(
        f"/schemes/{scheme['id']}/versions", {"definition": stricter, "valid_from": day(-5)}
    )
    assert version["version"] == 2
    assert blocked(1, 2) == {"scheme-accuracy", "scheme-range"}
    assert blocked(1, 2, on=-6) == set()
    assert "level" in lab.technician.faults("PATCH", f"/equipment/{item}", {"level": "1/No such level"})
