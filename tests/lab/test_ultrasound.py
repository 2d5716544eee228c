from gaugebook.methods.ultrasound import examples
from tests.support.laboratory import day, slot
from tests.support.sound import ANY_VALUE, SoundLab
from tests.support.weighing import MassLab, checks_of

METHOD = "radiation-conductance"


def test_a_weight_from_the_mass_laboratory_is_in_a_transducers_chain(sqlite_lab):
    lab, sound, bench = sqlite_lab, SoundLab(sqlite_lab), MassLab(sqlite_lab)
    weight = bench.weight(0.1)
    weighed = bench.approved([weight], [bench.reference(0.1, -0.5, 0.004)], on=-3)
    load = {"weight": slot(weight), "readings": {"observations": [100.02, 100.01, 100.03]}}
    lab.approved(
        examples.balance_check() | {"item": slot(sound.rig), "points": [load]},
        "force-balance-check",
        measurement_start_date=day(-2),
    )

    approved = lab.approved(sound.conductance(), METHOD)

    chain = lab.admin.get(f"/certificates/{approved['certificate_id']}/traceability")
    assert chain["is_unbroken"]
    assert weighed["certificate_number"] in [link["number"] for link in chain["links"]]


def test_every_instrument_of_the_rig_must_be_in_calibration(sqlite_lab):
    lab, sound = sqlite_lab, SoundLab(sqlite_lab)
    lab.register("part", "Tank", parent_id=sound.rig)
    counter = lab.register("auxiliary-instrument", "Counter", parent_id=sound.rig, interval_months=12)
    assert checks_of(lab.draft(sound.conductance(), METHOD)) == {"reference-certificate": "block"}
    lab.certify({counter: ANY_VALUE}, number="C-1")
    draft = lab.draft(sound.conductance(), METHOD)
    assert checks_of(draft) == {}
    damage = {"kind": "damage", "date": draft["measurement_start_date"], "description": "Torn"}
    lab.technician.post(f"/equipment/{sound.target}/history", damage)
    assert checks_of(lab.evaluated(draft)) == {"reference-status": "block"}


def test_a_saved_trace_can_be_excluded_but_not_changed(lab):
    inputs = examples.with_traces(SoundLab(lab).conductance(117.9, (2.1,)))
    address, (first, *others) = f"/calibrations/{lab.draft(inputs, METHOD)['id']}", inputs["traces"]
    for traces in (others, [first | {"text": first["text"].replace("0.1", "0.2")}, *others]):
        faults = lab.technician.faults("PATCH", address, {"inputs": inputs | {"traces": traces}})
        assert "cannot be changed" in faults["inputs.traces.0.text"]
    kept = lab.technician.patch(
        address, {"inputs": inputs | {"traces": [first | {"excluded": "A bubble"}, *others]}}
    )
    assert checks_of(lab.evaluated(kept)) == {"few-observations": "warn"}


def test_an_attestation_draws_on_the_transducers_and_can_fail(sqlite_lab):
    lab, sound = sqlite_lab, SoundLab(sqlite_lab)
    inputs = examples.attestation() | {
        "item": slot(sound.rig),
        "transducers": [{"transducer": slot(sound.transducer)}],
    }
    lab.approved(sound.conductance(117.9, (2.1,)), METHOD, measurement_start_date=day(-2))
    assert checks_of(lab.draft(inputs, "standard-attestation")) == {}
    # At 19 mW, the balance's ±0.11 mg alone is 8.6 %.
    lab.approved(sound.conductance(117.9, (0.4,)), METHOD, measurement_start_date=day(-1))
    assert checks_of(lab.draft(inputs, "standard-attestation")) == {"attestation-accuracy": "reject"}
