from typing import Annotated

from fastapi import APIRouter, Request
from fastapi import Query as FromQuery

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import Listing, listing, patch_of
from gaugebook.lab.customers import operations
from gaugebook.lab.customers.schemas import CustomerData, CustomerView
from gaugebook.lab.views import Query

router = APIRouter(prefix="/customers", tags=["Customers"])


class CustomerPatch(patch_of(CustomerData)):  # type: ignore[misc]
    pass


@router.get("")
def list_customers(
    request: Request, actor: Caller, query: Annotated[Query, FromQuery()]
) -> Listing[CustomerView]:
    return listing(request, operations.list_customers(actor, query))


@router.post("", status_code=201)
def create_customer(actor: Caller, body: CustomerData) -> CustomerView:
    return operations.create_customer(actor, body)


@router.get("/{customer_id}")
def get_customer(actor: Caller, customer_id: int) -> CustomerView:
    return operations.get_customer(actor, customer_id)


@router.patch("/{customer_id}")
def update_customer(actor: Caller, customer_id: int, body: CustomerPatch) -> CustomerView:
    return operations.update_customer(actor, customer_id, body.changes)
