"""What happens to an order's items: receipt, the start of their calibration, and dispatch."""

from collections.abc import Collection

from gaugebook.formats import documents
from gaugebook.formats.images import as_preview
from gaugebook.formats.papers import DeliveredItem, DeliveryNote
from gaugebook.formats.record import Party
from gaugebook.lab.calibrations.operations import add_calibration, saved
from gaugebook.lab.calibrations.schemas import CalibrationView, NewCalibration
from gaugebook.lab.calibrations.starting import starts_for
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.orders.operations import require_open
from gaugebook.lab.orders.progress import update_status
from gaugebook.lab.orders.schemas import DeliveryView, Dispatch, OrderItemView, OrderView, PhotoData, Receipt
from gaugebook.lab.orders.tables import Delivery, Order, OrderItem, Photo
from gaugebook.lab.orders.views import delivery_view, item_view, view_of
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import family_of
from gaugebook.lab.settings.letterheads import letterhead_of, stationery_of
from gaugebook.lab.views import assign
from gaugebook.methods.problems import InvalidInputError


def receive(actor: Actor, order_id: int, data: Receipt) -> OrderView:
    """An item that is named may be received again, to correct or complete what was recorded."""
    with actor.changing(Permission.RECORD, "order.receive") as work:
        order = require_open(work.get(Order, order_id))
        work.require_past("received_on", data.received_on)
        allowed = ("expected", "received", "in-progress") if data.item_ids else ("expected",)
        for item in _chosen(
            order, data.item_ids or (), [each for each in order.items if each.status in allowed], "received"
        ):
            day = data.received_on or item.received_on or work.today
            assign(item, data.model_dump(exclude={"item_ids"}) | {"received_on": day})
            if item.calibration and item.status == "in-progress":
                assign(item.calibration, _receipt_of(item))
                item.calibration.revision += 1
        update_status(order)
        return view_of(work, order)


def add_photo(actor: Actor, item_id: int, data: PhotoData) -> OrderItemView:
    actor.require(Permission.RECORD)
    preview = as_preview(data.file.content)
    with actor.changing(Permission.RECORD, "order.photo") as work:
        item = work.get(OrderItem, item_id)
        hashes = {
            "sha256": store.store(work, data.file.content),
            "preview_sha256": store.store(work, preview),
        }
        item.photos.append(Photo(order_id=item.order_id, name=data.file.name, **hashes))
        work.session.flush()
        return item_view(work, item)


def get_photo(actor: Actor, photo_id: int, *, preview: bool) -> Download:
    with actor.reading(Permission.READ_OWN) as work:
        photo = work.get(Photo, photo_id, owner=lambda photo: work.find(Order, photo.order_id))
        if preview:
            return Download(f"Photo {photo.id}.jpg", store.load(work, photo.preview_sha256), "image/jpeg")
        return Download(photo.name, store.load(work, photo.sha256))


def start_calibration(actor: Actor, item_id: int) -> CalibrationView:
    """As last time or, failing that, from a template; and with all that the order knows."""
    with actor.changing(Permission.RECORD, "calibration.create") as work:
        item = work.get(OrderItem, item_id)
        order = require_open(item.order)
        if order.reviewed_at is None:
            raise ConflictError("The order must be reviewed and accepted before its work starts.")
        if item.status != "received":
            raise ConflictError("Only an item that has arrived, and has no calibration yet, can be started.")
        if item.receipt_deviation and not item.customer_decision:
            raise ConflictError(
                "Raise the damage or deviation with the customer, and record their decision first."
            )
        fitting = (each for each in starts_for(work, item.equipment) if family_of(each.method) == item.method)
        if (start := next(fitting, None)) is None:
            raise ConflictError("The agreed method is no longer in use. Change the order.")
        agreed = {"tolerance": item.tolerance, "state_conformity": item.state_conformity}
        draft = {
            "method": start.method,
            "inputs": {
                name: value for name, value in (start.inputs | agreed).items() if value or name not in agreed
            },
            "order_reference": order.number
            + (f" (customer's reference {order.customer_reference})" if order.customer_reference else ""),
        }
        item.calibration = calibration = add_calibration(work, NewCalibration.model_validate(draft))
        assign(calibration, _receipt_of(item))
        item.assignee_id = item.assignee_id or work.user.id
        update_status(order)
        return saved(work, calibration)


def dispatch(actor: Actor, order_id: int, data: Dispatch) -> DeliveryView:
    with actor.changing(Permission.RECORD, "order.dispatch") as work:
        order = require_open(work.get(Order, order_id))
        work.require_past("dispatched_on", data.dispatched_on)
        ended = [
            each for each in order.items if each.received_on and each.status in ("calibrated", "cancelled")
        ]
        items, day = (
            _chosen(order, data.item_ids or (), ended, "dispatched"),
            data.dispatched_on or work.today,
        )
        if any(
            day < (each.calibration.last_day if each.calibration else each.received_on or day)
            for each in items
        ):
            raise InvalidInputError.at(
                "dispatched_on", "must not be before the items were received and calibrated"
            )
        note = DeliveryNote(
            **dict(letterhead_of(work)),
            **data.model_dump(include={"carrier", "tracking_number", "remarks"}),
            number=f"{order.number}/{len(order.deliveries) + 1}",
            dispatched_on=day,
            dispatched_by=work.user.name,
            order_number=order.number,
            customer_reference=order.customer_reference,
            customer=Party.model_validate(order.customer, from_attributes=True),
            contact=order.contact.name if order.contact else "",
            items=list(map(_delivered, items)),
            to_follow=[
                each.equipment.label
                for each in order.items
                if each not in items and each.status not in ("dispatched", "cancelled")
            ],
        )
        delivery = Delivery(
            **note.model_dump(include={"number", "dispatched_on", "carrier", "tracking_number"}),
            note=note.model_dump(mode="json"),
        )
        order.deliveries.append(delivery)
        work.session.flush()
        for item in items:
            item.delivery_id = delivery.id
        update_status(order)
        enqueue(work, "delivery-note", delivery.id)
        return delivery_view(work, delivery)


def get_delivery_note(actor: Actor, delivery_id: int) -> Download:
    with actor.reading(Permission.READ_OWN) as work:
        delivery = work.get(Delivery, delivery_id, owner=lambda delivery: delivery.order)
        if delivery.pdf_sha256 is None:
            raise ConflictError("The delivery note is not ready yet.")
        return Download(
            f"Delivery note {delivery.number}.pdf", store.load(work, delivery.pdf_sha256), "application/pdf"
        )


def render_delivery_note(actor: Actor, delivery_id: int, progress: Progress) -> None:
    with actor.reading() as work:
        note = DeliveryNote.model_validate(work.get(Delivery, delivery_id).note)
    progress(0.3, "Rendering the delivery note")
    pdf = documents.paper_pdf("delivery_note.html", note, stationery_of(actor, note))
    with actor.changing(Permission.ADMINISTER, "order.delivery-note") as work:
        delivery = work.get(Delivery, delivery_id)
        delivery.pdf_sha256 = delivery.pdf_sha256 or store.store(work, pdf)


def _chosen(order: Order, item_ids: Collection[int], possible: list[OrderItem], verb: str) -> list[OrderItem]:
    if wrong := set(item_ids) - {each.id for each in possible}:
        raise InvalidInputError.at(
            "item_ids", f"{min(wrong)} is no item of {order.number} that can be {verb} now"
        )
    if not possible:
        raise ConflictError(f"No item of this order can be {verb} now.")
    return [each for each in possible if each.id in item_ids or not item_ids]


def _receipt_of(item: OrderItem) -> dict[str, object]:
    return {
        "received_on": item.received_on,
        "condition_on_receipt": item.condition_on_receipt,
        "conditioning": item.conditioning,
        "receipt_deviation": item.receipt_deviation
        and f"{item.receipt_deviation}\nResults that it may affect: {item.affected_results}",
    }


def _delivered(item: OrderItem) -> DeliveredItem:
    certificate = item.calibration.certificate if item.calibration and not item.cancellation_reason else None
    return DeliveredItem(
        **{
            name: getattr(item.equipment, name)
            for name in ("name", "asset_number", "manufacturer", "model", "serial_number")
        },
        parts=[each.name for each in item.equipment.parts if each.status != "retired"],
        outcome=f"{certificate.document} {certificate.number}"
        if certificate
        else f"Not calibrated: {item.cancellation_reason}",
    )
