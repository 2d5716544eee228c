"""The demo's checks and comparisons, and a kilogram that comes back heavier."""

import random

from gaugebook.cli.demo.desk import INSTITUTE, MAKER, Desk, Story, slot, stated
from gaugebook.cli.demo.mass_standards import OWN
from gaugebook.lab.calibrations.amending import amend
from gaugebook.lab.calibrations.operations import get_calibration, update_calibration
from gaugebook.lab.charts import operations as charts
from gaugebook.lab.charts.schemas import ChartData, ChartPointData
from gaugebook.lab.comparisons.operations import create_comparison
from gaugebook.lab.comparisons.schemas import ComparisonData
from gaugebook.lab.schemes.operations import create_scheme
from gaugebook.lab.schemes.schemas import SchemeData
from gaugebook.lab.views import Reason
from gaugebook.methods.hierarchy_presets import PRESETS
from gaugebook.methods.mass import examples

_KILOGRAM = {
    "nominal_value": 1000,
    "material": "stainless-steel",
    "density": stated(8000, 4),
    "density_measured": True,
}


def quality_work(desk: Desk, customer: int) -> Story:
    yield 700
    scheme = create_scheme(
        desk.user("approver"), SchemeData.model_validate({"definition": PRESETS["mass-traceability-scheme"]})
    )

    def kilogram(name: str, serial: str, level: str, instability: float) -> int:
        properties = _KILOGRAM | {"long_term_instability": {"u": instability}}
        level = f"{scheme.number}/{level}"
        return desk.register("weight", name, serial_number=serial, level=level, properties=properties, **OWN)

    top = kilogram("Travelling kilogram", "K-023", "Secondary working standard", 0.01)
    _certify(desk, top, "FIM-M-305", 0.1)
    yield 58
    everyday = kilogram("Everyday kilogram", "K-051", "Working standard, grade 1", 0.01)
    _compare(desk, everyday, top, 0.1)
    chart = charts.create_chart(
        desk.user("technician"),
        ChartData(equipment_id=everyday, title="Difference from the check kilogram", unit="mg"),
    )
    chance = random.Random(3)
    for days_ago in range(56, 5, -3):
        yield days_ago
        value = 0.171 if days_ago == 8 else round(chance.gauss(0.12, 0.01), 3)
        charts.add_point(desk.user("technician"), chart.id, ChartPointData(value=value))
        if days_ago == 35:
            _serve(desk, everyday, customer)
    yield 6
    _report_a_comparison(desk)
    yield 2
    _certify(desk, top, "FIM-M-402", 0.4)


def _certify(desk: Desk, weight: int, number: str, deviation: float) -> None:
    mass = {"kind": "weight-mass", "nominal_value": 1000, "basis": "conventional"}
    desk.enter_certificate(
        INSTITUTE, number, "national-institute", [(weight, mass | {"deviation": stated(deviation, 0.04)})]
    )


def _compare(desk: Desk, item: int, reference: int, difference: float, **more: object) -> int:
    cycles = examples.Bench(item, 4, 0.002).design(
        [{"plus": "T1", "minus": "R1"}], {"T1": difference, "R1": 0.0}, 5
    )
    inputs = {
        "items": [{"weight": slot(item)}],
        "references": [{"weight": slot(reference)}],
        "comparator": slot(desk.find("Vacuum comparator, 1 kg")),
        "air_source": "stated",
        "air_density": stated(1.192, 0.002),
        "cycles": cycles,
    }
    desk.issue(calibration := desk.measure("mass-conventional-comparison", inputs | more))
    return calibration


def _serve(desk: Desk, reference: int, customer: int) -> None:
    """Two kilograms, one of them near its limit. The other's certificate needs an amendment."""
    for serial, difference in (("W-6402", 0.8), ("W-6403", -0.45)):
        weight = desk.register(
            "weight",
            "Weight, 1 kg",
            manufacturer=MAKER,
            serial_number=serial,
            customer_id=customer,
            properties=_KILOGRAM | {"accuracy_class": "E2"},
        )
        calibration = _compare(desk, weight, reference, difference, state_conformity=True)
    technician = desk.user("technician")
    certificate = get_calibration(technician, calibration).certificate_id or 0
    draft = amend(technician, certificate, Reason(reason="The customer's order number was missing."))
    desk.issue(desk.evaluate(update_calibration(technician, draft.id, {"order_reference": "MB-2288"})))


def _report_a_comparison(desk: Desk) -> None:
    results = {
        "Demo Calibration Laboratory": (0.10, 0.04),
        "Laboratory B": (0.14, 0.06),
        "Laboratory C": (0.08, 0.08),
        "Laboratory D": (0.30, 0.10),
    }
    participants = [{"name": name, "value": stated(*result)} for name, result in results.items()]
    participants[-1]["left_out"] = "It made no buoyancy correction"
    data = ComparisonData(
        title="Conventional mass of a kilogram, four laboratories",
        date=desk.day(),
        remarks="Our result agrees with the reference value. No action is needed.",
        inputs={"unit": "mg", "participants": participants},
    )
    create_comparison(desk.user("technician"), data)
