"""What is agreed: the request, its items and its review."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import ColumnElement, select

from gaugebook.lab.accounts.tables import User
from gaugebook.lab.calibrations.starting import starts_for
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.customers.tables import Contact, Customer
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.numbering import next_number
from gaugebook.lab.orders.progress import update_status
from gaugebook.lab.orders.schemas import (
    MOST_ITEMS,
    STATUSES,
    NewOrder,
    NewOrderItem,
    OrderData,
    OrderItemData,
    OrderItemView,
    OrderQuery,
    OrderReview,
    OrderSummary,
    OrderView,
)
from gaugebook.lab.orders.tables import Order, OrderItem
from gaugebook.lab.orders.views import item_view, summary_of, view_of
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import family_of, newest_of
from gaugebook.lab.scope.operations import is_authorised
from gaugebook.lab.views import Reason, assign, revised
from gaugebook.methods.problems import InvalidInputError, all_problems


def list_orders(actor: Actor, query: OrderQuery) -> Page[OrderSummary]:
    with actor.reading(Permission.READ_OWN) as work:
        return page_of_rows(
            work,
            Order,
            query,
            lambda rows: [summary_of(work, each) for each in rows],
            *order_conditions(query),
        )


def order_conditions(query: OrderQuery) -> list[ColumnElement[bool]]:
    items, conditions = select(OrderItem.order_id), []
    if query.equipment_id:
        conditions.append(items.where(OrderItem.equipment_id == query.equipment_id))
    if query.assignee_id:
        waiting = items.outerjoin(Calibration).where(
            OrderItem.assignee_id == query.assignee_id,
            OrderItem.cancellation_reason.is_(None),
            OrderItem.delivery_id.is_(None),
            Calibration.id.is_(None) | Calibration.status.in_(("draft", "withdrawn")),
        )
        conditions.append(waiting)
    return [Order.id.in_(each) for each in conditions]


def get_order(actor: Actor, order_id: int) -> OrderView:
    with actor.reading(Permission.READ_OWN) as work:
        return view_of(work, work.get(Order, order_id))


def get_order_item(actor: Actor, item_id: int) -> OrderItemView:
    with actor.reading() as work:
        return item_view(work, work.get(OrderItem, item_id))


def create_order(actor: Actor, data: NewOrder) -> OrderView:
    with actor.changing(Permission.RECORD, "order.create") as work:
        customer = work.named_by("customer_id", Customer, data.customer_id)
        order = Order(
            customer_id=customer.id,
            number=next_number(work, Order.number, "O-{year}-{number}"),
            status="requested",
        )
        _write(work, order, data)
        work.add(order)
        with all_problems() as under:
            for index, item in enumerate(data.items):
                with under(f"items.{index}"):
                    _add_item(work, order, item)
        return view_of(work, order)


def update_order(actor: Actor, order_id: int, changes: Mapping[str, Any]) -> OrderView:
    with actor.changing(Permission.RECORD, "order.update") as work:
        order = require_open(work.revise(Order, order_id))
        agreed = (order.request, order.recalibration_months)
        _write(work, order, revised(OrderData, order, changes))
        if agreed != (order.request, order.recalibration_months):
            _needs_review(order)
        work.session.flush()
        work.session.expire(order, ["contact"])
        return view_of(work, order)


def add_order_item(actor: Actor, order_id: int, data: NewOrderItem) -> OrderItemView:
    with actor.changing(Permission.RECORD, "order.add-item") as work:
        return item_view(work, _add_item(work, require_open(work.get(Order, order_id)), data))


def update_order_item(actor: Actor, item_id: int, changes: Mapping[str, Any]) -> OrderItemView:
    with actor.changing(Permission.RECORD, "order.update-item") as work:
        item = work.revise(OrderItem, item_id)
        require_open(item.order)
        if item.status in ("calibrated", "dispatched", "cancelled"):
            raise ConflictError("The work on this item has ended, so it can no longer be changed.")
        agreed = (item.method, item.tolerance, item.state_conformity)
        _write_item(work, item, item.equipment, revised(OrderItemData, item, changes))
        if agreed != (item.method, item.tolerance, item.state_conformity):
            _needs_review(item.order)
        return item_view(work, item)


def accept_order(actor: Actor, order_id: int, data: OrderReview) -> OrderView:
    with actor.changing(Permission.APPROVE, "order.accept") as work:
        order = work.revise(Order, order_id)
        items = [item for item in order.items if not item.cancellation_reason]
        if order.status != "requested" or not items:
            raise ConflictError("Only an order that has items, and waits for its review, can be accepted.")
        if not data.is_able:
            raise InvalidInputError.at("is_able", "must be confirmed")
        if not data.rule_is_agreed and any(item.tolerance for item in items):
            raise InvalidInputError.at(
                "rule_is_agreed", "must be confirmed, since the order asks for a verdict"
            )
        order.reviewed_by, order.reviewed_at, order.review_note = work.user.name, work.now, data.note
        update_status(order)
        return view_of(work, order)


def cancel_order(actor: Actor, order_id: int, data: Reason) -> OrderView:
    with actor.changing(Permission.RECORD, "order.cancel", data.reason) as work:
        order = require_open(work.revise(Order, order_id))
        if any(item.received_on for item in order.items):
            raise ConflictError("Items of this order have arrived. Cancel each of them, and dispatch them.")
        order.cancellation_reason = data.reason
        for item in order.items:
            item.cancellation_reason = item.cancellation_reason or data.reason
        update_status(order)
        return view_of(work, order)


def cancel_order_item(actor: Actor, item_id: int, data: Reason) -> OrderItemView:
    with actor.changing(Permission.RECORD, "order.cancel-item", data.reason) as work:
        item = work.revise(OrderItem, item_id)
        require_open(item.order)
        if item.status not in ("expected", "received"):
            raise ConflictError(
                "Only an item with no calibration can be cancelled. Discard its worksheet first."
            )
        item.cancellation_reason = data.reason
        update_status(item.order)
        return item_view(work, item)


def require_open(order: Order) -> Order:
    if order.status in ("dispatched", "cancelled"):
        raise ConflictError(f"This order is {STATUSES[order.status].lower()}.")
    return order


def _needs_review(order: Order) -> None:
    order.reviewed_by = order.reviewed_at = None
    order.revision += 1
    update_status(order)


def _write(work: Work, order: Order, data: OrderData) -> None:
    work.require_past("requested_on", data.requested_on)
    requested_on = data.requested_on or work.today
    if data.promised_on and data.promised_on < requested_on:
        raise InvalidInputError.at("promised_on", "must not be before the request")
    if (
        data.contact_id is not None
        and work.named_by("contact_id", Contact, data.contact_id).customer_id != order.customer_id
    ):
        raise InvalidInputError.at("contact_id", "is not one of this customer's contacts")
    assign(
        order, {name: getattr(data, name) for name in OrderData.model_fields} | {"requested_on": requested_on}
    )


def _add_item(work: Work, order: Order, data: NewOrderItem) -> OrderItem:
    equipment = work.named_by("equipment_id", Equipment, data.equipment_id)
    if equipment.customer_id != order.customer_id:
        raise InvalidInputError.at("equipment_id", "has another owner in the register")
    if len(order.items) >= MOST_ITEMS:
        raise ConflictError(f"An order holds at most {MOST_ITEMS} items.")
    item = OrderItem(order_id=order.id, equipment=equipment)
    _write_item(work, item, equipment, data)
    if any(
        (each.equipment, each.method) == (equipment, item.method) and not each.cancellation_reason
        for each in order.items
    ):
        raise InvalidInputError.at("equipment_id", "is already in this order, for the same method")
    order.items.append(item)
    _needs_review(order)
    return work.add(item)


def _write_item(work: Work, item: OrderItem, equipment: Equipment, data: OrderItemData) -> None:
    method = newest_of(work, _agreed_method(work, equipment, data.method))
    if data.tolerance and "tolerance" not in method.inputs.model_fields:
        raise InvalidInputError.at("tolerance", "must be empty: this method has limits of its own")
    if data.tolerance and not data.tolerance.rule:
        raise InvalidInputError.at("tolerance.rule", "is required: it is agreed before the work starts")
    if data.state_conformity and "state_conformity" not in method.inputs.model_fields:
        raise InvalidInputError.at("state_conformity", "is only for weights")
    assignee = None if data.assignee_id is None else work.named_by("assignee_id", User, data.assignee_id)
    if assignee and not (
        assignee.active
        and assignee.identity.may(Permission.RECORD)
        and is_authorised(work, assignee, method.id)
    ):
        raise InvalidInputError.at("assignee_id", "may not perform this method")
    item.method, item.method_title, item.assignee = family_of(method.id), method.title, assignee
    item.tolerance = (
        data.tolerance and data.tolerance.model_dump(mode="json", exclude_defaults=True)
    ) or None
    item.state_conformity = data.state_conformity


def _agreed_method(work: Work, equipment: Equipment, wanted: str) -> str:
    starts = starts_for(work, equipment)
    fitting = {family_of(each.method): each.method_title for each in starts}
    if family_of(wanted) in fitting:
        return wanted
    if not fitting:
        raise InvalidInputError.at("equipment_id", "is of a kind that no method calibrates")
    particular = [each for each in fitting if newest_of(work, each).item_kinds] or list(fitting)
    if not wanted and (starts[0].basis != "empty" or len(particular) == 1):
        return starts[0].method
    raise InvalidInputError.at("method", f"must be one that fits this item: {'; '.join(fitting.values())}")
