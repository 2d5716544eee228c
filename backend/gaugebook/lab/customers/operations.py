from collections.abc import Mapping
from typing import Any

from gaugebook.lab.accounts.tables import User
from gaugebook.lab.customers.schemas import (
    ContactData,
    ContactView,
    CustomerData,
    CustomerQuery,
    CustomerView,
)
from gaugebook.lab.customers.tables import Contact, Customer
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import as_views, assign, revised


def list_customers(actor: Actor, query: CustomerQuery) -> Page[CustomerView]:
    with actor.reading() as work:
        return page_of_rows(work, Customer, query, as_views(CustomerView))


def get_customer(actor: Actor, customer_id: int) -> CustomerView:
    with actor.reading() as work:
        return CustomerView.model_validate(work.get(Customer, customer_id))


def create_customer(actor: Actor, data: CustomerData) -> CustomerView:
    with actor.changing(Permission.RECORD, "customer.create") as work:
        return CustomerView.model_validate(work.add(Customer(**dict(data))))


def update_customer(actor: Actor, customer_id: int, changes: Mapping[str, Any]) -> CustomerView:
    with actor.changing(Permission.RECORD, "customer.update") as work:
        customer = work.revise(Customer, customer_id)
        assign(customer, dict(revised(CustomerData, customer, changes)))
        return CustomerView.model_validate(customer)


def list_contacts(actor: Actor, customer_id: int, query: Query) -> Page[ContactView]:
    with actor.reading() as work:
        own = Contact.customer_id == work.get(Customer, customer_id).id
        return page_of_rows(work, Contact, query, as_views(ContactView), own)


def get_contact(actor: Actor, contact_id: int) -> ContactView:
    with actor.reading() as work:
        return ContactView.model_validate(work.get(Contact, contact_id))


def create_contact(actor: Actor, customer_id: int, data: ContactData) -> ContactView:
    with actor.changing(Permission.RECORD, "contact.create") as work:
        contact = Contact(**dict(data), customer_id=work.get(Customer, customer_id).id)
        return ContactView.model_validate(work.add(contact))


def update_contact(actor: Actor, contact_id: int, changes: Mapping[str, Any]) -> ContactView:
    with actor.changing(Permission.RECORD, "contact.update") as work:
        contact = work.revise(Contact, contact_id)
        assign(contact, dict(revised(ContactData, contact, changes)))
        if (
            contact.user_id
            and not contact.active
            and (user := work.get(User, contact.user_id)).role == "customer"
        ):
            user.active = False
        return ContactView.model_validate(contact)
