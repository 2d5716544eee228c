from fastapi import APIRouter, Response

from gaugebook.lab.certificates.operations import list_certificates
from gaugebook.lab.certificates.schemas import CertificateQuery
from gaugebook.lab.customers import operations
from gaugebook.lab.customers.schemas import ContactData, CustomerData, CustomerQuery
from gaugebook.lab.equipment.operations import list_equipment
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.lists import Query
from gaugebook.lab.orders.operations import list_orders
from gaugebook.lab.orders.schemas import OrderQuery
from gaugebook.lab.permissions import Permission
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()


@router.get("/customers")
def index(visitor: Visitor, query: Filters[CustomerQuery]) -> Response:
    return visitor.page(
        "customers/list.html", page=operations.list_customers(visitor.actor, query), query=query
    )


@router.get("/customers/new")
def new(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.RECORD)
    return visitor.add_form("Add a customer", ("/customers", "Customers"), describe(CustomerData))


@router.get("/customers/{customer_id}")
def detail(visitor: Visitor, customer_id: int) -> Response:
    actor = visitor.actor
    customer = operations.get_customer(actor, customer_id)
    return visitor.page(
        "customers/detail.html",
        customer=customer,
        contacts=operations.list_contacts(actor, customer.id, Query(limit=500, sort="id")).items,
        contact_fields=describe(ContactData),
        orders=list_orders(actor, OrderQuery(customer_id=customer.id, limit=10)),
        equipment=list_equipment(actor, EquipmentQuery(customer_id=customer.id, limit=10)),
        certificates=list_certificates(actor, CertificateQuery(customer_id=customer.id, limit=10)),
    )


@router.get("/customers/{customer_id}/edit")
def edit(visitor: Visitor, customer_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    customer = operations.get_customer(visitor.actor, customer_id)
    back = (f"/customers/{customer.id}", customer.name)
    return visitor.edit_form("Edit the customer", back, describe(CustomerData), customer)


@router.get("/contacts/{contact_id}/edit")
def edit_contact(visitor: Visitor, contact_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    contact = operations.get_contact(visitor.actor, contact_id)
    back = (f"/customers/{contact.customer_id}", "Customer")
    return visitor.edit_form(
        "Edit the contact", back, describe(ContactData), contact, f"/contacts/{contact.id}"
    )
