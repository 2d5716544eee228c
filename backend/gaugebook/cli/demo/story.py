"""Three years of a small, fictional vacuum laboratory."""

from dataclasses import dataclass
from typing import Any

from gaugebook.cli.demo.desk import Desk
from gaugebook.cli.demo.procedures import plan_a_set_up, work_by_own_procedures
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.settings.operations import mark_as_demo, update_settings
from gaugebook.methods.vacuum import examples
from gaugebook.methods.vacuum.examples import TrueRotor

_INSTITUTE = "Fictional Institute of Metrology"
_MAKER = "Example Instruments"
_ROTOR = {
    **examples.ROTOR,
    "diameter_basis": "nominal",
    "density_basis": "nominal",
    "rotor_material": "Stainless steel",
    "thimble_material": "Stainless steel",
    "flange": "DN 40 CF, copper gasket",
    "lower_frequency": 430,
    "upper_frequency": 440,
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


def fill(laboratory: Laboratory, password: str) -> None:
    desk = Desk(laboratory, password)
    desk.go_back(days=800)
    mark_as_demo(desk.laboratory.actor())
    coatings = desk.add_customer(
        "Imaginary Coatings Ltd", "12 Placeholder Road\nSampletown", "quality@coatings.example"
    )
    space = desk.add_customer(
        "Make-Believe Space Systems", "3 Nowhere Lane\nExampleton", "metrology@space.example"
    )
    desk.add_user("admin", "Administrator")
    desk.add_user("approver", "Approver", "Head of the vacuum laboratory")
    desk.add_user("technician", "Technician")
    desk.add_user("customer", "Customer", customer_id=coatings)
    particulars = {
        "name": "Demo Vacuum Laboratory",
        "address": "1 Fictional Way\nExampleton",
        "contact": "laboratory@demo.example",
        "number_pattern": "DEMO-{year}-{number}",
    }
    update_settings(desk.user("admin"), particulars)

    standards = _register_standards(desk)
    for year, (days_ago, factor) in enumerate(((790, 0.9871), (430, 0.9866), (75, 0.9862))):
        desk.go_back(days_ago)
        _recalibrate_standards(desk, standards, year, TrueRotor(factor, 0.0172, 2.63e-7))
    _serve_customers(desk, standards, coatings, space)


def _register_standards(desk: Desk) -> _Standards:
    own: dict[str, Any] = {"manufacturer": _MAKER, "location": "Vacuum bench 1", "interval_months": 12}
    drift = {"long_term_instability": {"half_width": 0.001}}
    desk.register(
        "weight",
        "Weight, 1 kg",
        properties={"nominal_value": 1000, "accuracy_class": "E2"},
        manufacturer=_MAKER,
    )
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
            properties=_ROTOR | drift,
            **own,
        ),
        thermometer=desk.register(
            "thermometer",
            "Chamber thermometer",
            model="PT-2",
            serial_number="T-5520",
            properties={"resolution": 0.01},
            **own,
        ),
    )


def _recalibrate_standards(desk: Desk, standards: _Standards, year: int, rotor: TrueRotor) -> None:
    errors = [
        {"indication": celsius, "error": {"value": round(error + 0.004 * year, 3), "U": 0.03, "k": 2}}
        for celsius, error in ((15, 0.021), (25, 0.034))
    ]
    desk.enter_certificate(
        _INSTITUTE,
        f"FIM-{7310 + 412 * year}",
        "national-institute",
        {standards.diaphragm: examples.diaphragm_certificate()},
    )
    desk.enter_certificate(
        "Pretend Thermometry Ltd",
        f"PT-{1180 + 97 * year}",
        "accredited-laboratory",
        {standards.thermometer: {"kind": "thermometer-errors", "points": errors}},
    )
    inputs = _with(
        examples.srg_method_b(rotor, seed=10 + year), standards.rotor, standards.diaphragm, standards
    )
    desk.issue(desk.measure("srg-method-b", inputs))


def _serve_customers(desk: Desk, standards: _Standards, coatings: int, space: int) -> None:
    def gauge(name: str, serial_number: str, owner: int) -> int:
        properties = {**_HEATED, "resolution": 1e-4}
        return desk.register(
            "diaphragm-gauge",
            name,
            manufacturer=_MAKER,
            model="CD-13",
            serial_number=serial_number,
            customer_id=owner,
            properties=properties,
        )

    def against_rotor(inputs: dict[str, Any], item: int) -> dict[str, Any]:
        return _with(inputs, item, standards.rotor, standards)

    desk.go_back(days=50)
    rotor = desk.register(
        "spinning-rotor-gauge",
        "Transfer rotor",
        manufacturer=_MAKER,
        model="SR-4",
        serial_number="R-1187",
        customer_id=space,
        properties=_ROTOR,
    )
    for function, serial_number in (("Suspension head", "H-3302"), ("Controller", "C-7745")):
        desk.register(
            "part",
            function,
            manufacturer=_MAKER,
            serial_number=serial_number,
            parent_id=rotor,
            customer_id=space,
        )
    order = {"received_on": desk.day(-6), "order_reference": "MB-2291", **_RECEIVED}
    desk.issue(desk.measure("srg-method-a", against_rotor(examples.srg_method_a(), rotor), **order))
    desk.go_back(days=47)
    desk.issue(desk.measure("srg-reading-error", against_rotor(examples.srg_reading_error(), rotor), **order))

    desk.go_back(days=30)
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
    work_by_own_procedures(desk, standards.thermometer, space)
    plan_a_set_up(desk)
    desk.go_back(days=12)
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

    desk.go_back(days=2)
    inputs = against_rotor(examples.direct_comparison(seed=24), gauge("Load-lock gauge", "D-90412", space))
    desk.submit(
        desk.measure("vacuum-direct-comparison", inputs | {"highest_room_temperature": 24.1}, **_RECEIVED)
    )
    desk.go_back(days=0)
    inputs = against_rotor(
        examples.direct_comparison(span_error=-0.006, seed=25), gauge("Sputter gauge", "D-90877", coatings)
    )
    desk.measure("vacuum-direct-comparison", inputs, **_RECEIVED)


def _with(example: dict[str, Any], item: int, reference: int, standards: _Standards) -> dict[str, Any]:
    """An example's readings, with its equipment taken from the register."""
    slots = {"item": item, "reference": reference, "thermometer": standards.thermometer}
    return example | {name: {"equipment_id": equipment_id} for name, equipment_id in slots.items()}
