"""The demo's front desk: contacts, the scope, and an order in each state."""

from typing import Any

from gaugebook.cli.demo.desk import MAKER, Desk, Story, slot
from gaugebook.lab.calibrations.operations import update_calibration
from gaugebook.lab.customers.operations import create_contact
from gaugebook.lab.customers.schemas import ContactData
from gaugebook.lab.due_dates.operations import create_schedule
from gaugebook.lab.due_dates.schemas import ScheduleData
from gaugebook.lab.orders import handling, operations
from gaugebook.lab.orders.schemas import Dispatch, NewOrder, OrderReview, OrderView, Receipt
from gaugebook.lab.scope.operations import create_scope_entry
from gaugebook.lab.scope.schemas import NewScopeEntry
from gaugebook.lab.views import Reason
from gaugebook.lab.worksheet_templates.operations import create_template
from gaugebook.lab.worksheet_templates.schemas import NewWorksheetTemplate
from gaugebook.methods.vacuum import examples

_METHOD = "vacuum-direct-comparison"
_TOLERANCE = {"lower": -3, "upper": 3, "rule": "binary", "specification": "the customer's process limit"}
_SCOPE = {
    _METHOD: {
        "result": "relative_error",
        "variable": "calibration_pressure",
        "lower": 0.02,
        "upper": 1000,
        "range_unit": "Pa",
        "form": "formula",
        "formula": "0.3 + 0.005/x",
        "unit": "%",
    },
    "mass-conventional-comparison": {
        "result": "deviation",
        "variable": "nominal_value",
        "lower": 1,
        "upper": 1000,
        "range_unit": "g",
        "form": "steps",
        "unit": "mg",
        "points": [
            {"at": 10, "uncertainty": 0.02},
            {"at": 100, "uncertainty": 0.05},
            {"at": 1000, "uncertainty": 0.5},
        ],
    },
    "radiation-conductance": {
        "result": "conductance",
        "variable": "frequency",
        "lower": 1,
        "upper": 10,
        "range_unit": "MHz",
        "value": 5,
        "unit": "%",
    },
}


def front_desk(desk: Desk, thermometer: int, coatings: int, space: int) -> Story:
    yield 400
    for method, capability in _SCOPE.items():
        create_scope_entry(
            desk.user("admin"), NewScopeEntry.model_validate({"method": method, "capability": capability})
        )
    optics = desk.add_customer("Notional Optics GmbH", "7 Invented Street\nFabelstadt", "qs@optics.example")
    for customer, domain in ((coatings, "coatings"), (space, "space"), (optics, "optics")):
        contact = ContactData(name="Quality manager", email=f"quality@{domain}.example")
        create_contact(desk.user("technician"), customer, contact)
    hygrometer = desk.register(
        "auxiliary-instrument", "Store-room hygrometer", manufacturer=MAKER, interval_months=12
    )
    statement = {
        "kind": "value",
        "quantity": "Error at 50 %",
        "unit": "%",
        "value": {"value": 0.8, "U": 1.5, "k": 2},
    }
    desk.enter_certificate(
        "Pretend Thermometry Ltd", "PT-1301", "accredited-laboratory", [(hygrometer, statement)]
    )
    yield 72
    rotor = desk.find("Working standard rotor")
    create_schedule(
        desk.user("technician"),
        rotor,
        ScheduleData(title="Check against the diaphragm gauge", interval_months=2),
    )
    yield from _orders(
        desk, {"reference": slot(rotor), "thermometer": slot(thermometer)}, coatings, space, optics
    )


def _orders(desk: Desk, standards: dict[str, Any], coatings: int, space: int, optics: int) -> Story:
    def calibrate(order: OrderView, index: int) -> int:
        item = order.items[index]
        draft = handling.start_calibration(desk.user("technician"), item.id)
        measured = examples.direct_comparison(seed=40 + item.id) | standards | {"item": draft.inputs["item"]}
        desk.evaluate(
            update_calibration(desk.user("technician"), draft.id, {"inputs": draft.inputs | measured})
        )
        return draft.id

    yield 27
    first = _received(
        desk, _accepted(desk, _request(desk, coatings, "IC-5547", ["Gauge, etcher 1"], days=14))
    )
    yield 22
    desk.issue(calibration := calibrate(first, 0))
    template = NewWorksheetTemplate(
        name="CD-13, nitrogen", manufacturer=MAKER, model="CD-13", calibration_id=calibration
    )
    create_template(desk.user("technician"), template)
    yield 20
    handling.dispatch(
        desk.user("technician"), first.id, Dispatch(carrier="Pretend Couriers", tracking_number="PC-77120")
    )
    cancelled = _request(desk, space, "MB-2322", ["Spare gauge"], days=20)
    operations.cancel_order(
        desk.user("technician"), cancelled.id, Reason(reason="The customer has scrapped the gauge.")
    )
    yield 15
    late = _received(
        desk,
        _accepted(desk, _request(desk, optics, "4500118", ["Gauge, chamber A", "Gauge, chamber B"], days=12)),
    )
    yield 8
    ready = _received(
        desk, _accepted(desk, _request(desk, coatings, "IC-5579", ["Gauge, etcher 2"], days=14))
    )
    yield 3
    desk.issue(calibrate(ready, 0))
    yield 1
    desk.submit(calibrate(late, 0))
    _accepted(desk, _request(desk, space, "MB-2361", ["Gauge, thermal vacuum chamber"], days=21))
    yield 0
    _request(desk, optics, "4500164", ["Gauge, chamber C"], days=28)


def _request(desk: Desk, customer: int, reference: str, names: list[str], days: int) -> OrderView:
    technician = desk.user("technician")
    properties = {"full_scale": 13.3, "head_temperature": 45, "inlet_bore": 4.6, "resolution": 1e-4}
    identity = {"manufacturer": MAKER, "model": "CD-13", "interval_months": 12, "properties": properties}
    gauges = [
        desk.register(
            "diaphragm-gauge", name, serial_number=f"D-9{reference[-3:]}{n}", customer_id=customer, **identity
        )
        for n, name in enumerate(names)
    ]
    agreed = {"method": _METHOD, "tolerance": _TOLERANCE, "assignee_id": technician.identity.id}
    order = {
        "customer_id": customer,
        "customer_reference": reference,
        "request": "Calibration in nitrogen, with a statement of conformity.",
        "promised_on": desk.day(days),
        "recalibration_months": 12,
        "items": [{"equipment_id": each, **agreed} for each in gauges],
    }
    return operations.create_order(technician, NewOrder.model_validate(order))


def _accepted(desk: Desk, order: OrderView) -> OrderView:
    return operations.accept_order(
        desk.user("approver"), order.id, OrderReview(is_able=True, rule_is_agreed=True)
    )


def _received(desk: Desk, order: OrderView) -> OrderView:
    return handling.receive(
        desk.user("technician"), order.id, Receipt(condition_on_receipt="Undamaged, with its flange capped")
    )
