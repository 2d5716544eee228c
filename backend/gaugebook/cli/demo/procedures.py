"""The demo laboratory's own procedures, and a plan."""

from typing import Any

from gaugebook.cli.demo.desk import INSTITUTE, Desk, Story, stated
from gaugebook.lab.plans import operations as plans
from gaugebook.lab.plans.schemas import IterationData, PlanData
from gaugebook.methods.formula import examples
from gaugebook.methods.general import target_uncertainty

_ROOM = {"room_temperature": {"value": "20.1", "U": "0.3", "k": "2"}, "humidity": "44"}


def work_by_own_procedures(desk: Desk, thermometer: int, customer: int) -> Story:
    yield 24
    own: dict[str, Any] = {"manufacturer": "Example Instruments", "interval_months": 12}
    theirs: dict[str, Any] = {"manufacturer": "Example Instruments", "customer_id": customer}
    block = desk.register("material-measure", "Reference gauge block, 50 mm", serial_number="K-5007", **own)
    calibrator = desk.register("measuring-instrument", "Voltage calibrator", serial_number="V-3310", **own)
    deviation = {
        "kind": "value",
        "quantity": "Deviation of central length",
        "unit": "nm",
        "value": stated(20, 30),
    }
    errors = [
        {"indication": volts, "error": stated(*error)}
        for volts, error in ((1, (2, 8)), (10, (15, 50)), (100, (180, 700)))
    ]
    table = {"kind": "error-table", "unit": "V", "error_unit": "µV", "points": errors}
    desk.enter_certificate(
        INSTITUTE,
        "FIM-8402",
        "national-institute",
        [(block, deviation), (calibrator, table)],
    )

    yield 20
    probe = desk.register(
        "thermometer",
        "Digital thermometer",
        serial_number="T-7781",
        properties={"resolution": 0.01},
        **theirs,
    )
    readings = (
        (("16.021", "16.023", "16.020"), ("16.05", "16.06", "16.05", "16.05")),
        (("20.034", "20.033", "20.036"), ("20.11", "20.10", "20.11", "20.11")),
        (("24.012", "24.015", "24.013"), ("24.17", "24.16", "24.17", "24.17")),
    )
    points: list[dict[str, Any]] = [
        {"input_t_ref": _series(reference), "input_t_ind": _series(item)} for reference, item in readings
    ]
    _calibrate(
        desk, examples.THERMOMETER, probe, {"input_E_ref": {"equipment_id": thermometer}, "points": points}
    )

    yield 18
    meter = desk.register("measuring-instrument", "Bench multimeter", serial_number="M-2046", **theirs)
    points = [
        {"input_V_set": setting, "input_V_ind": _series([reading] * 3)}
        for setting, reading in (
            ("1", "1.000"),
            ("10", "10.002"),
            ("30", "30.005"),
            ("60", "60.008"),
            ("100", "100.013"),
        )
    ]
    _calibrate(
        desk, examples.MULTIMETER, meter, {"input_E_cal": {"equipment_id": calibrator}, "points": points}
    )

    yield 15
    theirs_block = desk.register("material-measure", "Gauge block, 50 mm", serial_number="B-1182", **theirs)
    point = {"input_L": "50", "input_d": _series(("-100", "-90", "-85", "-95", "-100"))}
    inputs = {
        "input_Δl_ref": {"equipment_id": block},
        "points": [point],
        "monte_carlo": {"trials": "1000000"},
    }
    _calibrate(desk, examples.GAUGE_BLOCK, theirs_block, inputs, by_monte_carlo=True)
    _plan_a_set_up(desk)


def _plan_a_set_up(desk: Desk) -> None:
    technician = desk.user("technician")
    plan = plans.create_plan(technician, PlanData(title="Ultrasonic power of 5 mW at 5 MHz"))
    inputs = target_uncertainty.example()
    plans.save_iteration(technician, plan.id, IterationData(note="First estimate", inputs=inputs))
    finer = [
        each | {"limit": {"Balance": 2.93, "Repeatability": 4}.get(each["name"], each["limit"])}
        for each in inputs["components"]
    ]
    equipment = [*inputs["equipment"], {"name": "Finer balance", "price": 23_396.5}]
    second = IterationData(
        note="A finer balance", inputs=inputs | {"components": finer, "equipment": equipment}
    )
    plans.save_iteration(technician, plan.id, second)


def _calibrate(
    desk: Desk, definition: dict[str, Any], item: int, inputs: dict[str, Any], by_monte_carlo: bool = False
) -> None:
    draft = desk.measure(desk.adopt(definition), {"item": {"equipment_id": item}, **_ROOM, **inputs})
    desk.issue(draft, by_monte_carlo=by_monte_carlo)


def _series(readings: Any) -> dict[str, list[str]]:
    return {"observations": list(readings)}
