from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from gaugebook.lab.customers.schemas import CustomerData, CustomerView
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import Page, Query, as_views, assign, page_of_rows, revised


def list_customers(actor: Actor, query: Query) -> Page[CustomerView]:
    searched = (Customer.name, Customer.address, Customer.contact)
    with actor.reading() as work:
        return page_of_rows(work, select(Customer), Customer.id, query, searched, as_views(CustomerView))


def get_customer(actor: Actor, customer_id: int) -> CustomerView:
    with actor.reading() as work:
        return CustomerView.model_validate(work.get(Customer, customer_id))


def create_customer(actor: Actor, data: CustomerData) -> CustomerView:
    with actor.changing(Permission.RECORD, "customer.create") as work:
        return CustomerView.model_validate(work.add(Customer(**dict(data))))


def update_customer(actor: Actor, customer_id: int, changes: Mapping[str, Any]) -> CustomerView:
    with actor.changing(Permission.RECORD, "customer.update") as work:
        customer = work.get(Customer, customer_id)
        assign(customer, dict(revised(CustomerData, customer, changes)))
        return CustomerView.model_validate(customer)
