"""The demo's own route to the pascal: volumes, expansion rig, rotor and ionisation gauge."""

from typing import Any

from gaugebook.cli.demo.desk import INSTITUTE, MAKER, Desk, Story, slot, stated
from gaugebook.cli.demo.vacuum import ROTOR_SHEET
from gaugebook.methods.vacuum import instrument_examples, verification_examples
from gaugebook.methods.vacuum.examples import TrueRotor

_OWN: dict[str, Any] = {"manufacturer": MAKER, "location": "Vacuum bench 2", "interval_months": 24}


def vacuum_standards(desk: Desk, thermometer: int, coatings: int, space: int) -> Story:
    def issue(method: str, example: dict[str, Any], item: int, reference: int) -> None:
        equipment = {"item": slot(item), "reference": slot(reference)} | (
            {"thermometer": slot(thermometer)} if "gas" in example else {}
        )
        desk.issue(desk.measure(method, example | equipment))

    def customers(kind: str, name: str, serial_number: str, owner: int, properties: dict[str, Any]) -> int:
        return desk.register(
            kind,
            name,
            manufacturer=MAKER,
            serial_number=serial_number,
            customer_id=owner,
            properties=properties,
        )

    yield 72
    flask = desk.register(
        "volume-standard",
        "Volume standard, 10 L",
        serial_number="F-310",
        properties={"nominal_volume": 10},
        **_OWN,
    )
    volume = {"kind": "volume", "volume": stated(verification_examples.STANDARD_VOLUME, 6)}
    desk.enter_certificate(INSTITUTE, "FIM-V-118", "national-institute", [(flask, volume)])
    balance = desk.register(
        "primary-pressure-standard", "Force-balanced piston gauge", serial_number="P-77", **_OWN
    )
    desk.enter_certificate(
        INSTITUTE, "FIM-P-902", "national-institute", [(balance, instrument_examples.PRIMARY)]
    )
    rig = desk.register(
        "expansion-rig",
        "Static expansion rig",
        serial_number="E-2",
        properties={"initial_pressure_error": {"u": 3}},
        **_OWN,
    )
    yield 68
    issue("expansion-volumes", verification_examples.volumes(), rig, flask)
    yield 66
    membrane = desk.register(
        "membrane-gauge",
        "Reference membrane gauge",
        serial_number="M-415",
        properties=verification_examples.MEMBRANE,
        **_OWN,
    )
    issue("membrane-gauge-verification", verification_examples.membrane(), membrane, balance)
    yield 63
    issue(
        "static-expansion-verification",
        verification_examples.against_membrane(verification_examples.expansion()),
        rig,
        membrane,
    )
    yield 57
    properties, true_rotor = (
        ROTOR_SHEET | {"long_term_instability": {"half_width": 0.001}},
        TrueRotor(0.9791, 0.0170, 3.12e-7),
    )
    rotor = desk.register(
        "spinning-rotor-gauge",
        "Rotor of the expansion rig",
        model="SR-4",
        serial_number="R-1044",
        properties=properties,
        **_OWN,
    )
    issue("srg-method-b", instrument_examples.rotor_against_rig(true_rotor), rotor, rig)
    yield 34
    example = instrument_examples.ion_sensitivity(true_rotor)
    issue(
        "ion-gauge-sensitivity",
        example,
        customers("ionisation-gauge", "Bayard-Alpert gauge", "I-6620", space, example["item"]),
        rotor,
    )
    yield 26
    gauge = customers("mcleod-gauge", "McLeod gauge", "L-1976", coatings, verification_examples.MCLEOD)
    issue("mcleod-verification", verification_examples.mcleod(), gauge, balance)
    yield 22
    example = instrument_examples.strain_frequency_calibration()
    issue(
        "strain-frequency-calibration",
        example,
        customers("strain-frequency-gauge", "Strain-frequency gauge", "S-0007", space, example["item"]),
        balance,
    )
    yield 13
    gauge = customers("membrane-gauge", "Membrane gauge", "M-208", coatings, verification_examples.MEMBRANE)
    issue("membrane-gauge-verification", verification_examples.membrane(faulty=True), gauge, balance)
