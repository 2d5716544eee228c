import re
import subprocess
from collections import Counter

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gaugebook.formats.chain import Chain
from gaugebook.lab.settings.letterheads import paper_of_today
from gaugebook.lab.traceability.exploring import explore
from tests.support.impact import (
    ThreeLevels,
    amendment_of,
    by_certificate,
    cases,
    decide,
    finished,
    issue,
    results_of,
)
from tests.support.laboratory import day
from tests.support.paper import proofread, words_of
from tests.support.weighing import MassLab, abba, checks_of, stated


def test_a_heavier_reference_moves_three_levels_and_flips_a_verdict(lab):
    chain = ThreeLevels(lab)
    design = chain.subdivide()
    stored = [lab.technician.get(f"/calibrations/{each['id']}/result") for each in (chain.bottom, design)]
    chain.come_back()

    [case] = cases(lab)
    assert (case["cause"], case["status"], case["equipment_id"]) == ("out-of-tolerance", "open", chain.top)
    impacts = finished(lab, case["analysis"])
    assert len(impacts) == 3
    worst, [shift] = impacts[0], impacts[0]["shifts"]
    assert worst["certificate_id"] == chain.bottom["certificate_id"]
    assert (shift["before"], shift["after"]) == pytest.approx((1.00, 1.30), abs=1e-6)
    assert shift["shift_over_U"] == pytest.approx(0.3 / shift["U"], rel=1e-5)
    assert (worst["verdict_before"], worst["verdict_after"], worst["flips"]) == ("pass", "fail", True)
    assert worst["path"] == [f"EXT-{chain.top}", chain.middle["certificate_number"]]
    shares = sorted(each["shift"] for each in by_certificate(impacts)[design["certificate_id"]]["shifts"])
    assert shares == pytest.approx([0.03, 0.03, 0.06, 0.06, 0.15], abs=1e-6)
    assert [
        lab.technician.get(f"/calibrations/{each['id']}/result") for each in (chain.bottom, design)
    ] == stored

    listed = lab.technician.get(f"/equipment/{chain.top}/impact")["items"]
    assert sorted(each["id"] for each in listed) == sorted(by_certificate(impacts))
    assert len(lab.technician.get(f"/equipment/{chain.top}/impact?since={day(-40)}")["items"]) == 0
    assert len(lab.technician.get(f"/equipment/{chain.working}/impact?since={day(-25)}")["items"]) == 1


def test_a_case_is_settled_from_the_top_down_and_then_closed(lab):
    chain = ThreeLevels(lab)
    chain.come_back()
    [case] = cases(lab)
    finished(lab, case["analysis"])
    close = ("POST", f"/cases/{case['id']}/close", {"conclusion": "Both were replaced."})
    assert "no outcome yet" in lab.approver.refused(409, *close)["detail"]

    decide(lab, case, "amend", chain.middle, chain.bottom)
    assert checks_of(amendment_of(lab, case, chain.bottom))["case-upstream"] == "block"
    issue(lab, amendment_of(lab, case, chain.middle))
    draft = amendment_of(lab, case, chain.bottom)
    assert "case-upstream" not in checks_of(draft)
    replacement = issue(lab, draft)

    [result] = [each for each in results_of(lab, chain.kilogram) if not each["withdrawn"]]
    assert (result["certificate_id"], result["verdict"]) == (replacement["certificate_id"], "fail")
    printed = words_of(lab.pdf(replacement))
    for words in ("1.30", chain.bottom["certificate_number"], "The reference was heavier."):
        assert words in printed
    assert lab.technician.get(f"/certificates/{chain.bottom['certificate_id']}")["status"] == "superseded"

    notice = lab.finish(
        lab.technician.post(f"/cases/{case['id']}/documents", {"customer_id": chain.customer})
    )
    told = proofread(lab.technician.get(f"/jobs/{notice['id']}/pdf"))
    assert chain.bottom["certificate_number"] in told
    assert "Customer <A&B>" in told
    assert chain.middle["certificate_number"] not in told

    assert lab.approver.faults(*close).keys() == {"notification"}
    closed = lab.approver.post(close[1], close[2] | {"notification": "By letter."})
    lab.finish(closed["job"])
    [case] = cases(lab)
    assert (case["status"], case["unsettled_count"]) == ("closed", 0)
    report = next(each for each in case["documents"] if each["name"].startswith("Report"))
    reported = proofread(lab.technician.get(f"/case-documents/{report['id']}/pdf"))
    assert "Both were replaced." in reported
    assert "By letter." in reported


def test_a_what_if_changes_nothing_and_opens_no_case(lab):
    chain = ThreeLevels(lab)
    analysis = lab.technician.post("/analyses", {"equipment_id": chain.top, "shift": -0.05})
    impacts = finished(lab, analysis)
    assert [each["shifts"][0]["shift"] for each in impacts] == pytest.approx([-0.05, -0.05], abs=1e-6)
    assert [each["certificate_id"] for each in impacts] == [
        each["certificate_id"] for each in (chain.middle, chain.bottom)
    ]
    assert not any(each["flips"] for each in impacts)
    assert cases(lab) == []
    assert checks_of(chain.bench.draft([chain.bench.weight()], [chain.top])).get("reference-case") is None


def test_a_failed_check_lists_the_work_since_the_last_good_one(lab):
    chain = ThreeLevels(lab)
    for on, outcome in ((-25, "pass"), (-1, "fail")):
        design = chain.subdivide() if outcome == "fail" else None
        check = {"kind": "check", "description": "Seen", "date": day(on), "outcome": outcome}
        lab.technician.post(f"/equipment/{chain.working}/history", check)
    [case] = cases(lab)
    assert (case["cause"], case["analysis"]["since"]) == ("failed-check", day(-25))
    [impact] = finished(lab, case["analysis"])
    assert (impact["certificate_id"], impact["is_known"]) == (design["certificate_id"], False)
    body = {"outcome": "amend", "reason": "Why", "certificate_ids": [design["certificate_id"]]}
    assert (
        "true values" in lab.approver.refused(409, "POST", f"/cases/{case['id']}/decisions", body)["detail"]
    )

    case = lab.technician.post(f"/cases/{case['id']}/analyses", {"shift": 0.01})
    [impact] = finished(lab, case["analysis"])
    assert max(each["shift"] for each in impact["shifts"]) == pytest.approx(0.005, abs=1e-7)
    many = {"outcome": "no-effect", "reason": "Far below U.", "up_to": 0.1}
    assert lab.approver.post(f"/cases/{case['id']}/decisions", many)["unsettled_count"] == 0


def test_a_withdrawn_certificate_opens_a_case_and_a_recall_opens_no_second(lab):
    chain = ThreeLevels(lab)
    [result] = results_of(lab, chain.top)
    lab.approver.post(
        f"/external-certificates/{result['external_certificate_id']}/withdraw", {"reason": "Issuer's error"}
    )
    [case] = cases(lab)
    assert case["cause"] == "withdrawn"
    assert len(finished(lab, case["analysis"])) == 2
    decide(lab, case, "recall", chain.middle)
    assert lab.technician.get(f"/certificates/{chain.middle['certificate_id']}")["status"] == "withdrawn"
    assert len(cases(lab)) == 1


def test_a_revision_of_the_scale_gives_own_weights_new_values_from_its_date(lab):
    chain = ThreeLevels(lab)
    revision = {
        "basis": "Consensus value",
        "shift": -0.036,
        "added_uncertainty": 0.02,
        "in_force_from": day(-5),
    }
    case = lab.approver.post("/scale-revisions", revision)
    impacts = finished(lab, case["analysis"])
    assert [each["shifts"][0]["shift"] for each in impacts] == pytest.approx([-0.036] * 2, abs=1e-6)

    def measured(on):
        inputs = chain.bench.inputs([chain.bench.weight()], [chain.working], abba(-0.001, 0, 0.001))
        draft = lab.draft(inputs, "mass-conventional-comparison", measurement_start_date=day(on))
        return lab.results(draft)["items.0.deviation"]

    before, after = measured(-6), measured(-4)
    assert (before["value"], after["value"]) == pytest.approx((0.2, 0.164), abs=1e-6)
    # The working kilogram's U of 0.040 mg is certified as 0.041, and that of √2 times as much as 0.057.
    assert after["u"] ** 2 - before["u"] ** 2 == pytest.approx(0.0285**2 - 0.0205**2, rel=1e-3)
    assert len(results_of(lab, chain.kilogram)) == 1
    assert "already revised" in lab.approver.faults("POST", "/scale-revisions", revision)["former_basis"]


@settings(max_examples=4, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(st.floats(0, 1), st.floats(0, 1), st.floats(-1, 1)), min_size=4, max_size=6))
def test_no_change_reproduces_every_result_and_finds_each_dependent_once(sqlite_lab, steps):
    """Each new weight is compared with one earlier weight, or with two stacked, so paths join."""
    lab, bench = sqlite_lab, MassLab(sqlite_lab)
    top, other = bench.reference(1), bench.reference(1)
    grams, rests, expected = {top: 1, other: 1}, {top}, []
    for first, second, difference in steps:
        known = list(grams)
        references = list({known[int(each * (len(known) - 1))] for each in (first, second)})
        item = bench.weight(total := sum(grams[each] for each in references))
        grams[item] = total
        approved = bench.approved(
            [item], references, abba(difference, difference + 0.002, difference + 0.001)
        )
        if rests.intersection(references):
            rests.add(item)
            expected.append(approved)

    impacts = finished(lab, lab.technician.post("/analyses", {"equipment_id": top, "shift": 0}))
    assert sorted(each["certificate_id"] for each in impacts) == [each["certificate_id"] for each in expected]
    for approved in expected:
        [shift] = by_certificate(impacts)[approved["certificate_id"]]["shifts"]
        assert shift["after"] == lab.results(approved)[shift["name"]]["value"]
        assert shift["after_text"] == shift["before_text"]


def test_the_explorer_gives_each_link_its_share_and_names_a_broken_one(lab):
    chain = ThreeLevels(lab)
    [result] = results_of(lab, chain.kilogram)
    explored = lab.technician.get(f"/results/{result['id']}")
    shares = {link["number"]: link["share"] for link in explored["upstream"]["links"]}
    # U is 2 √(0.2² + 0.02²) mg, which is certified as 0.41 mg.
    assert shares[f"EXT-{chain.top}"] == pytest.approx(0.02**2 / 0.205**2, rel=1e-4)
    assert sum(filter(None, shares.values())) == pytest.approx(1)

    [root] = results_of(lab, chain.top)
    below = lab.technician.get(f"/results/{root['id']}")["downstream"]["links"][1:]
    assert [each["certificate_id"] for each in below] == [
        each["certificate_id"] for each in (chain.middle, chain.bottom)
    ]
    drawn = lab.finish(lab.technician.post(f"/results/{result['id']}/pdf"))
    assert f"EXT-{chain.top}" in proofread(lab.technician.get(f"/jobs/{drawn['id']}/pdf"))

    lab.approver.post(
        f"/external-certificates/{root['external_certificate_id']}/withdraw", {"reason": "Wrong"}
    )
    links = lab.technician.get(f"/results/{result['id']}")["upstream"]["links"]
    assert [each["number"] for each in links if each["broken"]] == [f"EXT-{chain.top}"]


def test_a_chain_of_fifty_links_stays_readable_on_paper(sqlite_lab):
    chain = ThreeLevels(sqlite_lab)
    actor, [result] = sqlite_lab.laboratory.actor(), results_of(sqlite_lab, chain.kilogram)
    explored = explore(actor, result["id"], 0)
    links = [
        explored.upstream.links[0].model_copy(
            update={
                "id": str(index),
                "certificate_id": index + 1,
                "name": f"Standard{index}",
                "sources": (sources := [str(each) for each in range(3 * index + 1, min(50, 3 * index + 4))]),
                "route": None if sources else "national-institute",
            }
        )
        for index in range(50)
    ]
    explored = explored.model_copy(update={"upstream": Chain(links=links)})
    pdf = paper_of_today(actor, "exploration.html", explored=explored, drawn_at=actor.laboratory.clock())
    boxes = subprocess.run(
        ["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout
    found = re.findall(r'yMin="([\d.]+)".*yMax="([\d.]+)">Standard(\d+)<', boxes.decode())
    assert min(float(bottom) - float(top) for top, bottom, _ in found) > 7
    # Once in a drawing, and once in the table.
    assert all(Counter(number for *_, number in found)[str(index)] >= 2 for index in range(50))


def test_a_standard_that_lends_no_value_is_not_passed_over_in_silence(sqlite_lab):
    lab = sqlite_lab
    points = [{"indication": each, "error": stated(0.02, 0.03)} for each in (15, 25)]
    thermometer = lab.standard("thermometer", {"kind": "thermometer-errors", "points": points})
    lab.approved(lab.inputs() | {"thermometer": {"equipment_id": thermometer}})
    for shift, is_noted in ((0, False), (0.1, True)):
        [impact] = finished(
            lab, lab.technician.post("/analyses", {"equipment_id": thermometer, "shift": shift})
        )
        assert (impact["shift_over_U"], "within a limit" in impact["note"]) == (0, is_noted)
