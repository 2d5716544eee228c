import math

import GTC
import pytest

from gaugebook.methods.vacuum import examples
from tests.support.laboratory import CONDITIONS, PASSWORD, PRIMARY, day, slot, stated_points


def blocks(calibration):
    return {check["id"]: check["message"] for check in calibration["checks"] if check["severity"] == "block"}


def event(lab, equipment, kind, offset, **fields):
    body = {"kind": kind, "date": day(offset), "description": "In a test", **fields}
    return lab.technician.post(f"/equipment/{equipment}/history", body)


def errors_table(*rows, **fields):
    points = [
        {"indication": x, "relative_error": {"value": e, "U": expanded, "k": k}} for x, e, expanded, k in rows
    ]
    return {"kind": "pressure-errors", "points": points, **fields}


def against_table(lab, reference, reading=10, item=None, **more):
    point = {"reference_reading": {"value": reading, "u": 0}, "indication": {"value": reading, "u": 0}}
    equipment = {"item": slot(item or lab.register()), "reference": slot(reference)}
    return {**CONDITIONS, **equipment, "nonuniformity": {"u": 0}, "points": [point], **more}


def test_validity_is_judged_on_the_day_of_measuring(lab):
    inputs = lab.inputs(reference=lab.standard(calibrated_on=day(-100), valid_until=day(-10)))

    assert blocks(lab.draft(inputs, measurement_start_date=day(-10))) == {}
    assert (
        f"was due on {day(-10)}"
        in blocks(lab.draft(inputs, measurement_start_date=day(-9)))["reference-certificate"]
    )
    assert blocks(lab.draft(inputs, measurement_start_date=day(-10), measurement_end_date=day(-9)))
    assert "has none" in blocks(lab.draft(inputs, measurement_start_date=day(-101)))["reference-certificate"]


def test_a_standard_out_of_service_blocks_only_those_days(lab):
    standard = lab.standard()
    controller = lab.register("part", "Controller", parent_id=standard)
    assert event(lab, controller, "check", -20, outcome="fail")["status"] == "out-of-service"
    assert event(lab, controller, "check", -10, outcome="pass", status="in-service")["status"] == "in-service"
    inputs = lab.inputs(reference=standard)

    drafts = [lab.draft(inputs, measurement_start_date=day(each)) for each in (-21, -20, -11, -10)]

    blocking = [[check["id"] for check in each["checks"] if check["severity"] == "block"] for each in drafts]
    assert blocking == [["reference-failed-since"], ["reference-status"], ["reference-status"], []]


def test_a_fault_found_after_submission_stops_the_approval(lab):
    standard = lab.standard()
    submitted = lab.submitted(lab.inputs(reference=standard))
    event(lab, standard, "damage", -1)

    refusal = lab.approver.refused(
        409, "POST", f"/calibrations/{submitted['id']}/approve", {"password": PASSWORD}
    )

    assert "Standard was out of service" in refusal["detail"]


def test_a_repair_ends_a_certificate_but_an_overdue_item_can_be_calibrated(lab):
    repaired = lab.standard("diaphragm-gauge", errors_table((10, 0, 0.001, 2)))
    assert event(lab, repaired, "repair", -5)["validity"] == "altered"
    assert "predates the repair" in blocks(lab.draft(against_table(lab, repaired)))["reference-certificate"]

    lab.approved(lab.inputs(repaired))

    assert lab.admin.get(f"/equipment/{repaired}")["validity"] == "valid"
    assert blocks(lab.draft(against_table(lab, repaired, 15))) == {}


def test_no_due_date_warns_and_an_item_is_not_its_own_reference(lab):
    gauge = lab.register()
    lab.certify({gauge: errors_table((10, 0, 0.001, 2))})

    checks = lab.draft(against_table(lab, gauge, item=gauge))["checks"]

    assert [(check["id"], check["severity"]) for check in checks] == [
        ("reference-is-item", "block"),
        ("reference-due-date", "warn"),
    ]


def test_an_outside_certificate_is_read_with_its_own_k_and_the_one_in_force_is_used(lab):
    gauge = lab.standard("diaphragm-gauge", errors_table((10, 0, 0.003, 3)))
    lab.certify({gauge: errors_table((10, 0, 0.004, 1))}, number="NEWER", calibrated_on=day(-5))
    inputs = against_table(lab, gauge)

    earlier, later = (lab.draft(inputs, measurement_start_date=day(each)) for each in (-6, -5))

    assert lab.results(earlier)["points.0.relative_error"]["u"] == pytest.approx(0.001)
    assert lab.results(later)["points.0.relative_error"]["u"] == pytest.approx(0.004)


def test_the_certificate_for_the_gas_is_chosen(lab):
    gauge = lab.standard("ionisation-gauge", errors_table((10, 0, 0.01, 2), gas="N2"))
    lab.certify({gauge: errors_table((10, 0.3, 0.01, 2), gas="Ar")}, number="ARGON", calibrated_on=day(-5))

    errors = [lab.results(lab.draft(against_table(lab, gauge, gas=gas))) for gas in ("N2", "Ar")]

    assert [each["points.0.relative_error"]["value"] for each in errors] == pytest.approx([0, 0.3])
    assert "reference-gas" in blocks(lab.draft(against_table(lab, gauge, gas="He")))


def test_interpolation_never_gives_less_than_the_certificate_printed(lab):
    table = errors_table((1, 0, 0.002, 2), (100, 0.01, 0.004, 2))
    gauge = lab.standard("diaphragm-gauge", table, independent_values=True)

    pressure = lab.results(lab.draft(against_table(lab, gauge, 10)))["points.0.calibration_pressure"]

    assert (pressure["value"], pressure["u"]) == pytest.approx((10 / 1.005, 10 / 1.005**2 * 0.0015))


def test_uncertainty_stays_alive_along_the_chain(lab):
    """A gauge is calibrated against a standard, and then serves as the reference itself."""
    standard = lab.standard(statement=PRIMARY | {"relative_uncertainty": {"U": 0.002, "k": 2}})
    first = lab.register(interval_months=12)
    point = {"calibration_pressure": {"value": 10, "u": 0}, "indication": {"value": 10.2, "u": 0.005}}
    approved = lab.approved(lab.inputs(first, standard) | {"points": [point]})

    result = lab.results(lab.draft(against_table(lab, first, 10.2)))["points.0.calibration_pressure"]

    error = GTC.ureal(10.2, 0.005) / (10 * GTC.ureal(1, 0.001)) - 1
    printed_u = math.ceil(2 * error.u * 1e4) / 1e4 / 2
    expected = 10.2 / (1 + error + GTC.ureal(0, math.sqrt(printed_u**2 - error.u**2)))
    assert (result["value"], result["u"]) == pytest.approx((expected.x, expected.u))
    [row] = result["budget"]
    inherited = {(part["origin"], part["label"]): part["contribution"] for part in row["inherited"]}
    assert inherited[f"EXT-{standard}", "Relative uncertainty"] == pytest.approx(0.01)
    assert (approved["certificate_number"], "Rounding up of U") in inherited


def test_later_work_uses_the_result_as_left(lab):
    gauge = lab.register(interval_months=12)
    as_left = lab.inputs(gauge)
    as_found = as_left | {"points": stated_points(2)}
    for point in as_found["points"]:
        point["indication"]["value"] *= 1.05
    lab.approved(as_found, inputs_after_adjustment=as_left, adjustment="Span trimmed")

    later = lab.draft(against_table(lab, gauge, 15))

    assert blocks(later) == {}
    assert lab.results(later)["points.0.relative_error"]["value"] == pytest.approx(0.001)
    assert [each["kind"] for each in lab.admin.get(f"/equipment/{gauge}/history")["items"]] == [
        "calibration",
        "adjustment",
    ]


def test_a_chain_of_three_links_and_its_breaking(lab):
    diaphragm = lab.standard("diaphragm-gauge", examples.diaphragm_certificate(), {"full_scale": 13.3})
    rotor = lab.rotor()
    by_method_b = examples.srg_method_b(examples.REFERENCE_ROTOR) | {
        "item": slot(rotor),
        "reference": slot(diaphragm),
    }
    middle = lab.approved(by_method_b, "srg-method-b")
    inputs = examples.direct_comparison() | {"item": slot(lab.register()), "reference": slot(rotor)}
    last = lab.approved(inputs)
    address = f"/certificates/{last['certificate_id']}/traceability"

    chain = lab.admin.get(address)
    numbers = [last["certificate_number"], middle["certificate_number"], f"EXT-{diaphragm}"]
    assert [link["number"] for link in chain["links"]] == numbers
    assert chain["is_unbroken"]

    lab.approver.post("/external-certificates/1/withdraw", {"reason": "Recalled by its issuer"})
    assert [bool(link["broken"]) for link in lab.admin.get(address)["links"]] == [False, False, True]
    assert f"EXT-{diaphragm} is withdrawn" in blocks(lab.draft(inputs))["reference-chain"]


@pytest.mark.parametrize(
    ("evidence", "found"), [("", {"reference-chain"}), ("Audited on site, report 12", set())]
)
def test_another_supplier_needs_evidence(lab, evidence, found):
    standard = lab.standard(route="other", evidence=evidence)

    assert blocks(lab.draft(lab.inputs(reference=standard))).keys() == found


def test_an_instrument_that_gives_no_number_is_a_link_too(lab):
    barometer = lab.standard(
        "auxiliary-instrument", {"kind": "value", "quantity": "Error", "value": {"value": 2, "u": 1}}
    )
    uncalibrated = lab.register("auxiliary-instrument")
    inputs = lab.inputs()

    approved = lab.approved(inputs | {"other_instruments": [{"instrument": slot(barometer)}]})

    links = lab.admin.get(f"/certificates/{approved['certificate_id']}/traceability")["links"]
    assert barometer in [link["equipment_id"] for link in links]
    assert "reference-certificate" in blocks(
        lab.draft(inputs | {"other_instruments": [{"instrument": slot(uncalibrated)}]})
    )


def test_the_errors_of_a_display_do_not_displace_a_rotors_constants(lab):
    standard = lab.standard("spinning-rotor-gauge", examples.rotor_certificate(), examples.ROTOR)
    rotor = lab.rotor()
    lab.certify({rotor: examples.rotor_certificate(examples.ITEM_ROTOR)}, number="SIGMA")
    lab.approved(
        examples.srg_reading_error() | {"item": slot(rotor), "reference": slot(standard)}, "srg-reading-error"
    )

    draft = lab.draft(examples.direct_comparison() | {"item": slot(lab.register()), "reference": slot(rotor)})

    assert [use["certificate_number"] for use in draft["equipment"] if use["role"] == "reference"] == [
        "SIGMA"
    ]
    assert "gas thermometer" in next(
        each["message"] for each in draft["checks"] if each["id"] == "record-incomplete"
    )
