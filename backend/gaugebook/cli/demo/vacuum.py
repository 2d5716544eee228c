"""The demo's vacuum laboratory: its standards over three years, and its customers' gauges."""

from dataclasses import dataclass
from typing import Any

from gaugebook.cli.demo.desk import INSTITUTE, MAKER, Desk, Story
from gaugebook.methods.vacuum import examples
from gaugebook.methods.vacuum.examples import TrueRotor

ROTOR_SHEET = {
    **examples.ROTOR,
    "diameter_basis": "nominal",
    "density_basis": "nominal",
    "rotor_material": "Stainless steel",
    "thimble_material": "Stainless steel",
    "flange": "DN 40 CF, copper gasket",
    "lowest_frequency": 430,
    "highest_frequency": 440,
    "warm_up_time": 6,
    "lower_limit": 1e-4,
    "full_scale": 2,
}
_HEATED = {"full_scale": 13.3, "head_temperature": 45, "inlet_bore": 4.6, "flange": "DN 16 KF"}
_RECEIVED = {"condition_on_receipt": "Undamaged, with its flange capped"}


@dataclass(frozen=True)
class _Standards:
    diaphragm: int
    rotor: int
    thermometer: int


def vacuum_laboratory(desk: Desk, thermometer: int, coatings: int, space: int) -> Story:
    yield 800
    standards = _register_standards(desk, thermometer)
    for year, (days_ago, factor) in enumerate(((790, 0.9871), (430, 0.9866), (75, 0.9862))):
        yield days_ago
        _recalibrate_standards(desk, standards, year, TrueRotor(factor, 0.0172, 2.63e-7))
    yield from _serve_customers(desk, standards, coatings, space)


def _register_standards(desk: Desk, thermometer: int) -> _Standards:
    own: dict[str, Any] = {"manufacturer": MAKER, "location": "Vacuum bench 1", "interval_months": 12}
    drift = {"long_term_instability": {"half_width": 0.001}}
    return _Standards(
        diaphragm=desk.register(
            "diaphragm-gauge",
            "Reference diaphragm gauge",
            model="CD-13H",
            serial_number="D-20417",
            properties={**_HEATED, **drift, "resolution": 1e-5, "temperature_effect": {"half_width": 0.0003}},
            **own,
        ),
        rotor=desk.register(
            "spinning-rotor-gauge",
            "Working standard rotor",
            model="SR-4",
            serial_number="R-0931",
            properties=ROTOR_SHEET | drift,
            **own,
        ),
        thermometer=thermometer,
    )


def _recalibrate_standards(desk: Desk, standards: _Standards, year: int, rotor: TrueRotor) -> None:
    desk.enter_certificate(
        INSTITUTE,
        f"FIM-{7310 + 412 * year}",
        "national-institute",
        [(standards.diaphragm, examples.diaphragm_certificate())],
    )
    inputs = _with(
        examples.srg_method_b(rotor, seed=10 + year), standards.rotor, standards.diaphragm, standards
    )
    desk.issue(desk.measure("srg-method-b", inputs))


def _serve_customers(desk: Desk, standards: _Standards, coatings: int, space: int) -> Story:
    def gauge(name: str, serial_number: str, owner: int) -> int:
        properties = {**_HEATED, "resolution": 1e-4}
        return desk.register(
            "diaphragm-gauge",
            name,
            manufacturer=MAKER,
            model="CD-13",
            serial_number=serial_number,
            customer_id=owner,
            properties=properties,
        )

    def against_rotor(inputs: dict[str, Any], item: int) -> dict[str, Any]:
        return _with(inputs, item, standards.rotor, standards)

    yield 50
    rotor = desk.register(
        "spinning-rotor-gauge",
        "Transfer rotor",
        manufacturer=MAKER,
        model="SR-4",
        serial_number="R-1187",
        customer_id=space,
        properties=ROTOR_SHEET,
    )
    for function, serial_number in (("Suspension head", "H-3302"), ("Controller", "C-7745")):
        desk.register(
            "part",
            function,
            manufacturer=MAKER,
            serial_number=serial_number,
            parent_id=rotor,
            customer_id=space,
        )
    order = {"received_on": desk.day(-6), "order_reference": "MB-2291", **_RECEIVED}
    desk.issue(desk.measure("srg-method-a", against_rotor(examples.srg_method_a(), rotor), **order))
    yield 47
    desk.issue(desk.measure("srg-reading-error", against_rotor(examples.srg_reading_error(), rotor), **order))

    yield 30
    desk.record(
        standards.rotor,
        "check",
        "Agrees with the reference diaphragm gauge within 0.1 % at 1 Pa.",
        outcome="pass",
    )
    process_gauge = gauge("Process gauge, coater 1", "D-88104", coatings)
    desk.issue(
        desk.measure(
            "vacuum-direct-comparison",
            against_rotor(examples.direct_comparison(span_error=0.021, seed=21), process_gauge),
            inputs_after_adjustment=against_rotor(
                examples.direct_comparison(span_error=0.001, seed=22), process_gauge
            ),
            adjustment="The span was lowered by 2 %, as the customer asked.",
            received_on=desk.day(-4),
            order_reference="IC-5530",
            **_RECEIVED,
        )
    )
    yield 12
    inputs = against_rotor(
        examples.direct_comparison(seed=23), gauge("Process gauge, coater 2", "D-88231", coatings)
    )
    desk.issue(
        desk.measure(
            "vacuum-direct-comparison",
            inputs,
            received_on=desk.day(-3),
            order_reference="IC-5561",
            **_RECEIVED,
        )
    )

    yield 2
    inputs = against_rotor(examples.direct_comparison(seed=24), gauge("Load-lock gauge", "D-90412", space))
    desk.submit(
        desk.measure("vacuum-direct-comparison", inputs | {"highest_room_temperature": 24.1}, **_RECEIVED)
    )
    yield 0
    inputs = against_rotor(
        examples.direct_comparison(span_error=-0.006, seed=25), gauge("Sputter gauge", "D-90877", coatings)
    )
    desk.measure("vacuum-direct-comparison", inputs, **_RECEIVED)


def _with(example: dict[str, Any], item: int, reference: int, standards: _Standards) -> dict[str, Any]:
    """An example's readings, with its equipment taken from the register."""
    slots = {"item": item, "reference": reference, "thermometer": standards.thermometer}
    return example | {name: {"equipment_id": equipment_id} for name, equipment_id in slots.items()}
