from gaugebook.methods.vacuum import instrument_examples, verification_examples
from tests.support.laboratory import CONDITIONS, slot, stated_points
from tests.support.paper import pages_of, words_of
from tests.support.weighing import checks_of

METHOD = "membrane-gauge-verification"


def equipment(lab):
    gauge = lab.register("membrane-gauge", properties=verification_examples.MEMBRANE, interval_months=12)
    return {"item": slot(gauge), "reference": slot(lab.standard(statement=instrument_examples.PRIMARY))}


def test_a_verified_gauge_has_its_reverse_side_and_then_serves_as_a_reference(sqlite_lab):
    lab, named = sqlite_lab, equipment(sqlite_lab)
    approved = lab.approved(verification_examples.membrane() | named, METHOD)
    front, back, *_ = (" ".join(page.split()) for page in pages_of(lab.pdf(approved)))
    assert "Verification certificate" in front
    assert "found fit for use" in front
    assert all(text in back for text in ("Reverse side", "V²/mmHg", "Error bound δ"))

    point = {"reference_voltage": 220, "indication": {"value": 20, "u": 0.01}}
    later = lab.draft(
        {**CONDITIONS, "item": slot(lab.register()), "reference": named["item"], "points": [point]}
    )

    coefficient = lab.results(approved)["coefficient"]["value"]
    assert lab.results(later)["points.0.calibration_pressure"]["value"] == 220**2 / coefficient


def test_a_failed_inspection_ends_in_a_notice_without_any_readings(lab):
    named = equipment(lab)
    gauge = named["item"]["equipment_id"]
    inputs = named | {"room_temperature": 20, "inspection": {"housing": "yes"}}
    assert "test_pressure" in lab.draft(inputs, METHOD)["problems"][0]["field"]

    submitted = lab.submitted(inputs | {"inspection": {"housing": "no"}}, METHOD)
    assert checks_of(submitted)["verification-inspection"] == "reject"
    approved = lab.approve(submitted)

    assert (
        lab.admin.get(f"/certificates/{approved['certificate_id']}")["document"] == "Notice of unsuitability"
    )
    paper = words_of(lab.pdf(approved))
    assert all(
        text in paper for text in ("must not be used", "The housing is undamaged", "Comparison Not performed")
    )
    assert "fit for use" not in paper
    item = lab.admin.get(f"/equipment/{gauge}")
    assert (item["status"], item["validity"]) == ("out-of-service", "uncalibrated")


def test_an_open_checklist_blocks_a_pass(sqlite_lab):
    draft = sqlite_lab.draft(
        verification_examples.membrane() | equipment(sqlite_lab) | {"leak_test": {}}, METHOD
    )
    assert checks_of(draft) == {"checklist-open": "block"}


def test_each_gas_of_a_run_is_stored_and_found_again(sqlite_lab):
    lab = sqlite_lab
    gauge, standard = lab.register("vacuum-gauge", interval_months=12), lab.standard()
    in_argon = [
        point | {"reference_number": 2, "indication": {"value": 15 * n, "u": 0.01}}
        for n, point in enumerate(stated_points(2), start=1)
    ]
    inputs = lab.inputs(gauge, standard) | {
        "further_references": [{"reference": slot(standard), "gas": "Ar"}]
    }
    lab.approved(inputs | {"points": inputs["points"] + in_argon})

    point = {"reference_reading": {"value": 15, "u": 0.01}, "indication": {"value": 10, "u": 0.01}}
    later = lab.draft(
        {**CONDITIONS, "gas": "Ar", "item": slot(lab.register()), "reference": slot(gauge), "points": [point]}
    )

    assert round(lab.results(later)["points.0.calibration_pressure"]["value"], 9) == 10
