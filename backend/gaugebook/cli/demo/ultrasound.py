"""The demo's ultrasound laboratory: a transducer over a year, its standard's attestation, and two meters."""

from typing import Any

from gaugebook.cli.demo.desk import INSTITUTE, MAKER, Desk, Story, slot, stated
from gaugebook.methods.mass import examples as mass_examples
from gaugebook.methods.ultrasound import examples

_OWN: dict[str, Any] = {"manufacturer": MAKER, "location": "Ultrasound room", "interval_months": 24}


def ultrasound_laboratory(desk: Desk, thermometer: int, customer: int) -> Story:
    yield 385
    rig = desk.register(
        "force-balance", "Radiation force balance", serial_number="RF-01", properties=examples.RIG, **_OWN
    )
    target = desk.register(
        "ultrasound-target", "Absorbing target", manufacturer=MAKER, properties=examples.TARGET
    )
    voltmeter = desk.register(
        "rf-voltmeter", "RF voltmeter", serial_number="V-9002", properties={"error_limit": 2}, **_OWN
    )
    transducer = desk.register(
        "ultrasonic-transducer",
        "Reference transducer, 2 MHz",
        serial_number="U-25",
        properties=examples.TRANSDUCER,
        **_OWN,
    )
    error = {"kind": "value", "quantity": "Relative error at 2 MHz", "unit": "%", "value": stated(0.4, 0.6)}
    desk.enter_certificate("Pretend Electrical Ltd", "PE-2231", "accredited-laboratory", [(voltmeter, error)])
    weights = desk.register_set(
        name="Weights of the force balance",
        accuracy_class="F1",
        largest="0.5",
        smallest="0.01",
        series="521",
        interval_months=24,
    )
    masses = []
    for weight in weights:
        desk.amend(weight, long_term_instability={"u": 0.002})
        masses.append(
            (
                weight.id,
                {
                    "kind": "weight-mass",
                    "nominal_value": weight.properties["nominal_value"],
                    "basis": "conventional",
                    "deviation": stated(0, 0.008),
                },
            )
        )
    desk.enter_certificate("Pretend Weighing Service", "PW-4870", "accredited-laboratory", masses)
    in_use = {"target": slot(target), "voltmeter": slot(voltmeter), "thermometer": slot(thermometer)}

    def check_balance() -> None:
        example = examples.balance_check()
        points = [
            row | {"weight": slot(weight.id)}
            for row, weight in zip(example["points"], reversed(weights), strict=True)
        ]
        desk.issue(desk.measure("force-balance-check", example | {"item": slot(rig), "points": points}))

    def calibrate(example: dict[str, Any]) -> None:
        desk.issue(
            desk.measure(
                "radiation-conductance",
                example | in_use | {"item": slot(transducer), "force_balance": slot(rig)},
            )
        )

    yield 380
    check_balance()
    for seed, (days_ago, conductance) in enumerate(((372, 118.6), (250, 118.3), (130, 118.2))):
        yield days_ago
        calibrate(examples.radiation_conductance(conductance, (2.1,), seed))
    yield 14
    _calibrate_weights(desk, [weight.id for weight in weights])
    yield 11
    check_balance()
    yield 10
    travelling = desk.register(
        "ultrasonic-transducer",
        "Travelling transducer",
        serial_number="U-31",
        properties=examples.TRANSDUCER,
        **_OWN,
    )
    desk.enter_certificate(
        INSTITUTE, "FIM-U-64", "national-institute", [(travelling, examples.certified_transducer(113.4))]
    )
    desk.issue(
        desk.measure(
            "unit-transfer",
            examples.unit_transfer() | in_use | {"item": slot(rig), "transducer": slot(travelling)},
        )
    )
    yield 8
    calibrate(examples.with_traces(examples.radiation_conductance()) | {"mode": "keeping"})
    yield 7
    certified = {"transducers": [{"transducer": slot(transducer)}]}
    desk.issue(desk.measure("standard-attestation", examples.attestation() | certified | {"item": slot(rig)}))
    for days_ago, serial_number, gain in ((6, "PM-301", 1.02), (4, "PM-188", 0.76)):
        yield days_ago
        example = examples.meter_calibration(gain)
        meter = desk.register(
            "ultrasonic-power-meter",
            "Power meter",
            manufacturer=MAKER,
            serial_number=serial_number,
            customer_id=customer,
            properties=example["item"],
        )
        desk.issue(
            desk.measure(
                "power-meter-calibration",
                example | certified | {"item": slot(meter), "voltmeter": slot(voltmeter)},
            )
        )


def _calibrate_weights(desk: Desk, weights: list[int]) -> None:
    """In the mass laboratory, which so becomes a link in the transducer's chain."""
    references = [
        {"weight": slot(desk.find("Reference set", load / 1000))} for load in reversed(examples.LOADS)
    ]
    bench = mass_examples.Bench(30, 4, 2e-4)
    inputs = mass_examples.in_air() | {
        name: slot(desk.find("Climate station")) for name in ("thermometer", "barometer", "hygrometer")
    }
    inputs |= {
        "items": [{"weight": slot(weight)} for weight in weights],
        "references": references,
        "comparator": slot(desk.find("Comparator, 6 g")),
        "cycles": [
            cycle for number in range(1, len(weights) + 1) for cycle in bench.cycles(0.001, 3, number)
        ],
        "state_conformity": True,
    }
    desk.issue(desk.measure("mass-conventional-comparison", inputs))
