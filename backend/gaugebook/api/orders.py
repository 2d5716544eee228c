from functools import partial

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator, Editor, Mover
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing, patch_of
from gaugebook.lab.calibrations.schemas import CalibrationView
from gaugebook.lab.orders import handling, operations
from gaugebook.lab.orders.schemas import (
    DeliveryView,
    Dispatch,
    NewOrder,
    NewOrderItem,
    OrderData,
    OrderItemData,
    OrderItemView,
    OrderQuery,
    OrderReview,
    OrderSummary,
    OrderView,
    PhotoData,
    Receipt,
)
from gaugebook.lab.views import Reason

router = APIRouter(tags=["Orders"])


class OrderPatch(patch_of(OrderData)):  # type: ignore[misc]
    pass


class OrderItemPatch(patch_of(OrderItemData)):  # type: ignore[misc]
    pass


@router.get("/orders")
def list_orders(request: Request, actor: Caller, query: Filters[OrderQuery]) -> Listing[OrderSummary]:
    return listing(request, query, partial(operations.list_orders, actor))


@router.post("/orders", status_code=201)
def create_order(actor: Creator, body: NewOrder) -> OrderView:
    return operations.create_order(actor, body)


@router.get("/orders/{order_id}")
def get_order(actor: Caller, order_id: int) -> OrderView:
    return operations.get_order(actor, order_id)


@router.patch("/orders/{order_id}")
def update_order(actor: Editor, order_id: int, body: OrderPatch) -> OrderView:
    """A change to what was agreed sends it back for review."""
    return operations.update_order(actor, order_id, body.changes)


@router.post("/orders/{order_id}/items", status_code=201)
def add_order_item(actor: Creator, order_id: int, body: NewOrderItem) -> OrderItemView:
    return operations.add_order_item(actor, order_id, body)


@router.post("/orders/{order_id}/accept")
def accept_order(actor: Mover, order_id: int, body: OrderReview) -> OrderView:
    return operations.accept_order(actor, order_id, body)


@router.post("/orders/{order_id}/cancel")
def cancel_order(actor: Mover, order_id: int, body: Reason) -> OrderView:
    return operations.cancel_order(actor, order_id, body)


@router.post("/orders/{order_id}/receipt")
def receive_order_items(actor: Creator, order_id: int, body: Receipt) -> OrderView:
    return handling.receive(actor, order_id, body)


@router.post("/orders/{order_id}/deliveries", status_code=202)
def dispatch_order_items(actor: Creator, order_id: int, body: Dispatch) -> DeliveryView:
    """`job` renders the delivery note."""
    return handling.dispatch(actor, order_id, body)


@router.get("/deliveries/{delivery_id}/pdf", **file_route("application/pdf"))
def get_delivery_note(actor: Caller, delivery_id: int) -> Response:
    return download(handling.get_delivery_note(actor, delivery_id))


@router.get("/order-items/{item_id}")
def get_order_item(actor: Caller, item_id: int) -> OrderItemView:
    return operations.get_order_item(actor, item_id)


@router.patch("/order-items/{item_id}")
def update_order_item(actor: Editor, item_id: int, body: OrderItemPatch) -> OrderItemView:
    return operations.update_order_item(actor, item_id, body.changes)


@router.post("/order-items/{item_id}/cancel")
def cancel_order_item(actor: Mover, item_id: int, body: Reason) -> OrderItemView:
    return operations.cancel_order_item(actor, item_id, body)


@router.post("/order-items/{item_id}/calibration", status_code=201)
def start_ordered_calibration(actor: Creator, item_id: int) -> CalibrationView:
    """A draft with the item, the agreed tolerance, its receipt, and the settings of last time."""
    return handling.start_calibration(actor, item_id)


@router.post("/order-items/{item_id}/photos", status_code=201)
def add_photo(actor: Creator, item_id: int, body: PhotoData) -> OrderItemView:
    return handling.add_photo(actor, item_id, body)


@router.get("/photos/{photo_id}/file", **file_route())
def get_photo_file(actor: Caller, photo_id: int) -> Response:
    return download(handling.get_photo(actor, photo_id, preview=False))


@router.get("/photos/{photo_id}/preview", **file_route("image/jpeg"))
def get_photo_preview(actor: Caller, photo_id: int) -> Response:
    return download(handling.get_photo(actor, photo_id, preview=True))
