import math

import GTC
import pytest

from gaugebook.methods.mass import examples
from tests.support.laboratory import day, slot
from tests.support.paper import words_of
from tests.support.weighing import MassLab, abba, checks_of, mass, rows, stated


@pytest.fixture
def bench(sqlite_lab):
    return MassLab(sqlite_lab)


def test_two_halves_from_one_standard_stay_correlated_in_a_stack(lab):
    bench = MassLab(lab)
    lab.admin.patch("/settings", {"rounding": "nearest"})
    standard, halves = bench.reference(500, 0.05, 0.08), [bench.weight(500), bench.weight(500, mark="*")]
    # Their U come out as 0.080 4 mg and 0.080 3 mg, so rounding adds nothing to what is stored.
    readings = [[0.101, 0.112, 0.105, 0.094, 0.108, 0.1], [-0.052, -0.045, -0.06, -0.049, -0.055, -0.047]]
    for half, differences in zip(halves, readings, strict=True):
        bench.approved([half], [standard], abba(*differences), on=-2)
    last = [0.31, 0.33, 0.32, 0.3]

    found = lab.results(bench.draft([bench.weight()], halves, abba(*last)))["items.0.deviation"]

    root = GTC.ureal(0.05, 0.04)
    stack = [root + GTC.type_a.estimate(each) for each in readings]
    expected = stack[0] + stack[1] + GTC.type_a.estimate(last)
    uncorrelated = math.hypot(stack[0].u, stack[1].u, GTC.type_a.estimate(last).u)
    assert (found["value"], found["u"]) == pytest.approx((expected.x, expected.u), rel=1e-9)
    assert found["dof"] == pytest.approx(expected.df, rel=1e-6)
    assert found["u"] > 1.39 * uncorrelated


def test_a_volume_that_was_wrong_once_is_wrong_the_same_way_again(bench):
    """Out in thin air and back in the same air, the middle weight's buoyancy cancels (R 111-1 C.6.3)."""
    middle = bench.weight(density=stated(7950, 140))
    first = bench.approved([middle], [bench.reference()], air_density=1.1, on=-1)
    second = bench.draft([bench.weight()], [middle], air_density=1.1)
    assert bench.lab.results(first)["items.0.deviation"]["u"] > 0.1
    assert bench.lab.results(second)["items.0.deviation"]["u"] < 0.05


def test_every_digit_of_a_kilogram_reaches_the_api_and_the_paper(bench):
    lab, reference, weight = bench.lab, bench.weight(), bench.weight()
    whole = {"value": "1.000 078 41", "U": "0.000 000 05", "k": 2, "unit": "kg"}
    outside = lab.certify(
        {reference: {"kind": "weight-mass", "nominal_value": 1000, "basis": "conventional", "mass": whole}},
        number="M-1",
    )
    [item] = lab.admin.get(f"/external-certificates/{outside}")["items"]
    assert item["statement"]["mass"] == whole
    assert "(1.00007841 ± 0.00000005) kg" in " ".join(item["summary"].replace("\u202f", "").split())

    approved = bench.approved([weight], [reference], abba(0, 0, 0))

    result = lab.results(approved)
    assert (result["items.0.deviation"]["value"], result["items.0.mass"]["value"]) == pytest.approx(
        (78.41, 1000.07841), abs=1e-9
    )
    paper = words_of(lab.pdf(approved)).replace(" ", "")
    assert "1.000078410kg78.4100.0502.00" in paper
    assert "(1.00007841±0.00000005)kg" in paper


def test_a_set_is_registered_in_one_step_and_certified_once(bench):
    lab, body = bench.lab, {"accuracy_class": "F1", "largest": "1000", "smallest": "0.001"}
    whole = lab.technician.post("/weight-sets", body)
    members = lab.admin.get(f"/equipment?parent_id={whole['id']}")["items"][::-1]
    assert len(members) == 25
    assert [each["name"].replace("\u00a0", " ") for each in members[:5]] == [
        "1 kg",
        "500 g",
        "200 g",
        "200 g*",
        "100 g",
    ]
    assert (
        "no weight of"
        in lab.technician.faults("POST", "/weight-sets", body | {"accuracy_class": "M3"})["smallest"]
    )

    twins = [each["id"] for each in members[2:4]]
    cycles = abba(0.2, 0.21) + abba(-0.99, -0.98, comparison=2)
    approved = bench.approved(twins, [bench.reference(200, 0, 0.04)], cycles, state_conformity=True)

    assert approved["title"] == whole["label"]
    tables = lab.admin.get(f"/calibrations/{approved['id']}/result")["runs"][0]["evaluation"]["tables"]
    assert [row["texts"]["Mass"]["code"] for row in tables[-1]["rows"]] == ["pass", "fail-guard-band"]
    for twin, printed in zip(twins, ("200.000\u202f205", "199.999\u202f015"), strict=True):
        [entry] = lab.admin.get(f"/equipment/{twin}/history")["items"]
        assert (entry["certificate_id"], printed in entry["description"]) == (
            approved["certificate_id"],
            True,
        )


def test_true_and_conventional_mass_are_never_mixed(bench):
    draft = bench.draft([bench.weight()], [bench.reference(basis="true")])
    assert "never mixed" in draft["problems"][0]["message"]


def test_drift_comes_from_the_history_and_restarts_after_a_repair(bench):
    lab, reference, item = (
        bench.lab,
        bench.weight(long_term_instability=None, interval_months=60),
        bench.weight(),
    )

    def drift():
        draft = bench.draft([item], [reference])
        found = [
            row["contribution"]
            for row in lab.results(draft)["items.0.deviation"]["budget"]
            if "drift" in row["label"]
        ]
        return found, checks_of(draft)

    lab.certify({reference: mass(1000, 0.1, 0.04)}, number="A", calibrated_on=day(-900))
    assert drift() == ([], {"drift-unknown": "block"})
    lab.certify({reference: mass(1000, 0.16, 0.04)}, number="B", calibrated_on=day(-300))
    assert drift() == ([pytest.approx(0.03 / math.sqrt(3))], {})
    lab.technician.post(
        f"/equipment/{reference}/history", {"kind": "repair", "date": day(-500), "description": "Polished"}
    )
    assert drift() == ([], {"drift-unknown": "block"})


def test_a_cleaning_has_its_waiting_time(bench):
    weight, reference = bench.weight(accuracy_class="E2"), bench.reference()
    bench.record(weight, "cleaning", on=-2, solvent="alcohol", stages=[{"reading": 0.5}, {"reading": 0.35}])
    assert "0.15" in bench.lab.admin.get(f"/equipment/{weight}/history")["items"][0]["description"]
    assert checks_of(bench.draft([weight], [reference])) == {"cleaning-wait": "block"}
    assert checks_of(bench.draft([weight], [reference], waiting_reason="Agreed")) == {
        "cleaning-override": "warn"
    }
    event = {"kind": "cleaning", "date": day()}
    assert "details.solvent" in bench.lab.technician.faults("POST", f"/equipment/{weight}/history", event)
    assert "kind" in bench.lab.technician.faults("POST", f"/equipment/{bench.comparator}/history", event)


def test_a_leaking_container_flags_only_what_was_inside(bench):
    container = bench.lab.register("storage-container")
    inside, taken_out = bench.reference(), bench.reference()
    for weight in (inside, taken_out):
        bench.record(weight, "transfer", on=-9, medium="vacuum", container_id=container)
    assert (
        bench.record(container, "pressure-reading", on=-8, pressure={"value": 15, "unit": "mbar"})["status"]
        == "in-service"
    )
    bench.record(taken_out, "transfer", on=-7, medium="air")
    assert bench.record(container, "pressure-reading", on=-6, pressure=1598)["status"] == "out-of-service"
    assert checks_of(bench.draft([bench.weight()], [inside])) == {
        "storage-pressure": "warn",
        "medium-record": "warn",
    }
    assert checks_of(bench.draft([bench.weight()], [taken_out])) == {}


def test_a_comparator_that_fails_its_test_serves_no_weighing(sqlite_lab):
    bench = MassLab(sqlite_lab, loads=[{"up_to": 1000, "permitted_standard_deviation": 0.02}])
    pair = [bench.reference(), bench.reference()]
    for step, checks in ((0.01, {}), (0.1, {"reference-status": "block"})):
        inputs = {"item": slot(bench.comparator), "references": rows(*pair), "cycles": abba(*[0, step] * 3)}
        sqlite_lab.approved(inputs, "mass-comparator-repeatability")
        assert checks_of(bench.draft([bench.weight()], pair[:1])) == checks


def test_a_measured_volume_is_used_later_and_is_a_link_in_the_chain(bench):
    lab, kilogram, weight = bench.lab, bench.reference(deviation=0), bench.weight(density=None)
    weighed = examples.hydrostatic_volume(balanced_by=[874])
    inputs = bench.inputs(
        [], [kilogram], weighed["cycles"], air_density=examples.AIR_DENSITY, indication_factor=0.99985
    )
    del inputs["items"]
    inputs |= {
        "item": slot(weight),
        "water_references": rows(bench.reference(874, 0)),
        "water_temperature": 20,
    }
    volume = lab.approved(inputs, "mass-hydrostatic-volume")
    assert lab.admin.get(f"/equipment/{weight}")["validity"] == "uncalibrated"

    approved = bench.approved([weight], [kilogram], air_density=1.1)

    assert lab.results(approved)["items.0.buoyancy"]["value"] == pytest.approx(-0.1 * 0.786, abs=1e-4)
    chain = lab.admin.get(f"/certificates/{approved['certificate_id']}/traceability")
    assert chain["is_unbroken"]
    assert volume["certificate_number"] in [link["number"] for link in chain["links"]]


def test_a_corrected_table_is_a_new_revision_and_decides(bench):
    lab = bench.lab
    tables = lab.admin.get("/settings")["limits"]["mass"]
    assert lab.admin.patch("/settings/limits/mass", tables)["limits"]["mass"]["revision"] == 1
    corrected = {
        "maximum_errors": [{"nominal_value": 1000, "F1": 0.5}],
        "verified_by": "Approver",
        "verified_on": day(),
    }
    lab.admin.patch("/settings/limits/mass", corrected)
    approved = bench.approved([bench.weight(accuracy_class="F1")], [bench.reference()], state_conformity=True)
    paper = words_of(lab.pdf(approved))
    assert "F1 0.5 mg Fail" in paper
    assert "Revision 2, confirmed by" in paper
