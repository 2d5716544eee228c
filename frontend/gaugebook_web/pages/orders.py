from fastapi import APIRouter, Response

from gaugebook.lab.accounts.operations import list_staff
from gaugebook.lab.accounts.schemas import UserQuery
from gaugebook.lab.customers.operations import get_customer, list_contacts
from gaugebook.lab.equipment.labels import LabelRequest
from gaugebook.lab.lists import Query
from gaugebook.lab.orders import operations
from gaugebook.lab.orders.schemas import (
    OPEN,
    STATUSES,
    Dispatch,
    NewOrder,
    NewOrderItem,
    OrderData,
    OrderItemData,
    OrderQuery,
    OrderReview,
    OrderView,
    PhotoData,
    Receipt,
    ReceiptData,
)
from gaugebook.lab.permissions import Permission
from gaugebook.methods.options import RULES
from gaugebook_web.forms import Described, describe, offering
from gaugebook_web.rendering import Filters, Visitor, method_choices

router = APIRouter()


@router.get("/orders")
def index(visitor: Visitor, query: Filters[OrderQuery]) -> Response:
    page = operations.list_orders(visitor.actor, query)
    return visitor.page("orders/list.html", page=page, query=query, statuses={OPEN: "Open", **STATUSES})


@router.get("/orders/new")
def new(visitor: Visitor, customer_id: int | None = None) -> Response:
    visitor.actor.require(Permission.RECORD)
    if customer_id is None:
        return visitor.page("orders/choose_customer.html", fields=describe(NewOrder)[:1])
    customer = get_customer(visitor.actor, customer_id)
    _, *particulars, items = _fields(visitor, describe(NewOrder, section="Request"), customer.id)
    items["children"] = [each for each in items["children"] if not each["section"]]
    items["help"] = (
        "The customer's equipment must be in the register. A tolerance is added on the order's page."
    )
    values = {"customer_id": customer.id}
    return visitor.add_form(
        f"New order from {customer.name}", ("/orders", "Orders"), [*particulars, items], values=values
    )


@router.get("/orders/{order_id}")
def detail(visitor: Visitor, order_id: int) -> Response:
    order = operations.get_order(visitor.actor, order_id)
    may_change = visitor.may(Permission.RECORD) and order.status in OPEN.split(",")
    return visitor.page(
        "orders/detail.html",
        order=order,
        may_change=may_change,
        rules=RULES,
        forms=_forms(visitor, order) if may_change else {},
        label_fields=describe(LabelRequest),
    )


@router.get("/orders/{order_id}/edit")
def edit(visitor: Visitor, order_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    order = operations.get_order(visitor.actor, order_id)
    fields = _fields(visitor, describe(OrderData), order.customer_id)
    return visitor.edit_form("Edit the order", (f"/orders/{order.id}", order.number), fields, order)


@router.get("/order-items/{item_id}/edit")
def edit_item(visitor: Visitor, item_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    item = operations.get_order_item(visitor.actor, item_id)
    order = operations.get_order(visitor.actor, item.order_id)
    fields = _fields(visitor, describe(OrderItemData, section="Work"), order.customer_id)
    return visitor.edit_form(
        item.label, (f"/orders/{order.id}", order.number), fields, item, f"/order-items/{item.id}"
    )


@router.get("/order-items/{item_id}/receipt")
def edit_receipt(visitor: Visitor, item_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    item = operations.get_order_item(visitor.actor, item_id)
    address = f"/orders/{item.order_id}"
    values = item.model_dump(mode="json", include=set(ReceiptData.model_fields)) | {"item_ids": [item.id]}
    form = {"fields": describe(ReceiptData), "values": values, "url": f"{address}/receipt", "then": address}
    return visitor.page("form.html", heading=f"Receipt of {item.label}", back=(address, "Order"), form=form)


def _fields(visitor: Visitor, fields: list[Described], customer_id: int) -> list[Described]:
    contacts = list_contacts(visitor.actor, customer_id, Query(limit=500)).items
    return offering(
        fields,
        equipment=f"/equipment?customer_id={customer_id}",
        methods=method_choices(visitor),
        contacts={each.id: each.name for each in contacts if each.active},
        staff={
            each.id: each.name for each in list_staff(visitor.actor, UserQuery(limit=500, sort="name")).items
        },
    )


def _forms(visitor: Visitor, order: OrderView) -> dict[str, Described]:
    def choosing(form: type[Receipt | Dispatch], items: dict[int, str]) -> Described:
        return (
            {"fields": offering(describe(form), items=items), "values": {"item_ids": list(items)}}
            if items
            else {}
        )

    arrived = [each for each in order.items if each.received_on]
    asks_for_verdict = any(each.tolerance for each in order.items)
    return {
        "item": {"fields": _fields(visitor, describe(NewOrderItem), order.customer_id)},
        "review": {
            "fields": [
                each for each in describe(OrderReview) if asks_for_verdict or each["name"] != "rule_is_agreed"
            ]
        },
        "photo": {"fields": describe(PhotoData)},
        "receipt": choosing(
            Receipt, {each.id: each.label for each in order.items if each.status == "expected"}
        ),
        "dispatch": choosing(
            Dispatch,
            {each.id: each.label for each in arrived if each.status in ("calibrated", "cancelled")},
        ),
    }
