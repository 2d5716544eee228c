"""Orders as staff see them. A customer sees no internal note, no name of staff and no draft."""

from gaugebook.lab.jobs.queue import latest_job
from gaugebook.lab.laboratory import Work
from gaugebook.lab.orders.schemas import OPEN, DeliveryView, OrderItemView, OrderSummary, OrderView
from gaugebook.lab.orders.tables import Delivery, Order, OrderItem
from gaugebook.lab.views import view_with


def summary_of(work: Work, order: Order) -> OrderSummary:
    stages = [item.status for item in order.items if not item.cancellation_reason]
    return view_with(
        OrderSummary,
        order,
        is_late=order.status in OPEN.split(",") and (order.promised_on or work.today) < work.today,
        item_count=len(stages),
        finished_count=sum(each in ("calibrated", "dispatched") for each in stages),
    )


def view_of(work: Work, order: Order) -> OrderView:
    work.session.flush()
    hidden = {} if work.only_customer is None else {"review_note": "", "reviewed_by": None}
    return view_with(
        OrderView,
        order,
        **dict(summary_of(work, order)),
        **hidden,
        contact_name=order.contact and order.contact.name,
        items=[item_view(work, each) for each in order.items],
        deliveries=[delivery_view(work, each) for each in order.deliveries],
    )


def item_view(work: Work, item: OrderItem) -> OrderItemView:
    is_staff = work.only_customer is None
    certificate = (
        item.calibration.certificate if item.calibration and item.calibration.status == "approved" else None
    )
    return view_with(
        OrderItemView,
        item,
        label=item.equipment.label,
        assignee_id=item.assignee_id if is_staff else None,
        assignee_name=item.assignee.name if item.assignee and is_staff else None,
        calibration_id=item.calibration_id if is_staff else None,
        certificate_id=certificate and certificate.id,
        certificate_number=certificate and certificate.number,
    )


def delivery_view(work: Work, delivery: Delivery) -> DeliveryView:
    waits = delivery.pdf_sha256 is None and work.only_customer is None
    return view_with(
        DeliveryView, delivery, job=latest_job(work, "delivery-note", delivery.id) if waits else None
    )
