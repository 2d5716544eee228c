"""How far an order is, and what it means for the calibrations that it started."""

from collections.abc import Iterator

from sqlalchemy import select

from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.laboratory import Work
from gaugebook.lab.orders.tables import Order, OrderItem
from gaugebook.lab.procedures.lookup import family_of
from gaugebook.methods.evaluation import Finding
from gaugebook.methods.options import Tolerance
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook.methods.report import Check

UNREVIEWED = Check(
    "order-review", "block", "The order has changed since its review", "Have it reviewed again."
)
UNDECIDED = Check(
    "order-deviation",
    "block",
    "The customer has not decided about the damage or deviation",
    "Record that on the order.",
)
NOT_AS_AGREED = Check(
    "order-agreement",
    "block",
    "The worksheet differs from the order",
    "Correct it, or change the order with the customer.",
)
NO_ORDER = Check(
    "order-missing",
    "block",
    "Work for a customer needs a reviewed order",
    "Discard this worksheet, and start it from the order.",
)
AMENDS_THE_RULE = Check(
    "order-amended-rule",
    "warn",
    "This amendment has another tolerance or decision rule than the order",
    "Make sure that the customer has agreed to it.",
)


def update_status(order: Order) -> None:
    stages = {item.status for item in order.items}
    held = any(item.received_on and not item.delivery_id for item in order.items)
    if order.cancellation_reason:
        order.status = "cancelled"
    elif "dispatched" in stages and stages <= {"dispatched", "cancelled"} and not held:
        order.status = "dispatched"
        order.dispatched_on = max(each.dispatched_on for each in order.deliveries)
        first = min(item.received_on for item in order.items if item.received_on)
        order.turnaround_days = (order.dispatched_on - first).days
    elif order.reviewed_at is None:
        order.status = "requested"
    elif held and stages <= {"calibrated", "dispatched", "cancelled"}:
        order.status = "ready"
    else:
        order.status = "accepted" if stages <= {"expected", "cancelled"} else "in-progress"


def item_behind(work: Work, calibration: Calibration) -> OrderItem | None:
    return work.session.scalar(select(OrderItem).filter_by(calibration_id=calibration.id))


def follow(work: Work, calibration: Calibration) -> None:
    """For when a calibration's status has changed."""
    if item := item_behind(work, calibration):
        update_status(item.order)


def findings_on_order(work: Work, calibration: Calibration, items: list[Equipment]) -> Iterator[Finding]:
    if calibration.replaces_id:
        ordered = item_behind(work, work.get(Calibration, calibration.replaces_id))
        if ordered and _has_another_rule(calibration, ordered):
            yield AMENDS_THE_RULE.found(ordered.order.number)
    elif (ordered := item_behind(work, calibration)) is None:
        if work.settings.requires_order and any(each.customer_id for each in items):
            yield NO_ORDER.found()
    elif not ordered.delivery_id:
        yield from _findings_on_agreement(calibration, items, ordered)


def _findings_on_agreement(
    calibration: Calibration, items: list[Equipment], ordered: OrderItem
) -> Iterator[Finding]:
    if ordered.order.reviewed_at is None:
        yield UNREVIEWED.found(ordered.order.number)
    if ordered.receipt_deviation and not ordered.customer_decision:
        yield UNDECIDED.found(ordered.order.number)
    differences = {
        "its method": family_of(calibration.method) != ordered.method,
        "its item": any(ordered.equipment_id not in (each.id, each.parent_id) for each in items),
        "the owner of its item": any(each.customer_id != ordered.order.customer_id for each in items),
        "the damage at receipt": bool(ordered.receipt_deviation) and not calibration.receipt_deviation,
        "its tolerance or decision rule": _has_another_rule(calibration, ordered),
    }
    if any(differences.values()):
        yield NOT_AS_AGREED.found(*(what for what, differs in differences.items() if differs))


def _has_another_rule(calibration: Calibration, ordered: OrderItem) -> bool:
    return any(
        _tolerance(each.get("tolerance")) != _tolerance(ordered.tolerance)
        or (each.get("state_conformity") is True) != ordered.state_conformity
        for each in (calibration.inputs, calibration.inputs_after_adjustment)
        if each is not None
    )


def _tolerance(typed: object) -> Tolerance | None:
    try:
        return validate(Tolerance, typed or {})
    except InvalidInputError:
        return None
