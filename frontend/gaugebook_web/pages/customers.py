from typing import Annotated

from fastapi import APIRouter, Response
from fastapi import Query as FromQuery

from gaugebook.lab.certificates.operations import list_certificates
from gaugebook.lab.certificates.schemas import CertificateQuery
from gaugebook.lab.customers import operations
from gaugebook.lab.customers.schemas import CustomerData
from gaugebook.lab.equipment.operations import list_equipment
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import Query
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Visitor

router = APIRouter(prefix="/customers")


@router.get("")
def index(visitor: Visitor, query: Annotated[Query, FromQuery()]) -> Response:
    return visitor.page(
        "customers/list.html", page=operations.list_customers(visitor.actor, query), query=query
    )


@router.get("/new")
def new(visitor: Visitor) -> Response:
    visitor.actor.require(Permission.RECORD)
    form = {"fields": describe(CustomerData), "url": "/customers", "then": "/customers/{id}", "submit": "Add"}
    return visitor.page("form.html", heading="Add a customer", back=("/customers", "Customers"), form=form)


@router.get("/{customer_id}")
def detail(visitor: Visitor, customer_id: int) -> Response:
    customer = operations.get_customer(visitor.actor, customer_id)
    return visitor.page(
        "customers/detail.html",
        customer=customer,
        equipment=list_equipment(visitor.actor, EquipmentQuery(customer_id=customer.id, limit=20)),
        certificates=list_certificates(visitor.actor, CertificateQuery(customer_id=customer.id, limit=20)),
    )


@router.get("/{customer_id}/edit")
def edit(visitor: Visitor, customer_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    customer = operations.get_customer(visitor.actor, customer_id)
    address, values = f"/customers/{customer.id}", customer.model_dump(exclude={"id"})
    form = {
        "fields": describe(CustomerData),
        "values": values,
        "method": "PATCH",
        "url": address,
        "then": address,
    }
    return visitor.page("form.html", heading="Edit the customer", back=(address, customer.name), form=form)
