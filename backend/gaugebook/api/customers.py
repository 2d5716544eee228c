from functools import partial

from fastapi import APIRouter, Request

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, listing, patch_of
from gaugebook.lab.accounts.links import invite
from gaugebook.lab.accounts.schemas import PasswordLinkView
from gaugebook.lab.customers import operations
from gaugebook.lab.customers.schemas import (
    ContactData,
    ContactView,
    CustomerData,
    CustomerQuery,
    CustomerView,
)
from gaugebook.lab.imports.exporting import export_customers
from gaugebook.lab.lists import Query

router = APIRouter(tags=["Customers"])


class CustomerPatch(patch_of(CustomerData)):  # type: ignore[misc]
    pass


class ContactPatch(patch_of(ContactData)):  # type: ignore[misc]
    pass


@router.get("/customers")
def list_customers(request: Request, actor: Caller, query: Filters[CustomerQuery]) -> Listing[CustomerView]:
    return listing(
        request, query, partial(operations.list_customers, actor), partial(export_customers, actor)
    )


@router.post("/customers", status_code=201)
def create_customer(actor: Creator, body: CustomerData) -> CustomerView:
    return operations.create_customer(actor, body)


@router.get("/customers/{customer_id}")
def get_customer(actor: Caller, customer_id: int) -> CustomerView:
    return operations.get_customer(actor, customer_id)


@router.patch("/customers/{customer_id}")
def update_customer(actor: Editor, customer_id: int, body: CustomerPatch) -> CustomerView:
    return operations.update_customer(actor, customer_id, body.changes)


@router.get("/customers/{customer_id}/contacts")
def list_contacts(
    request: Request, actor: Caller, customer_id: int, query: Filters[Query]
) -> Listing[ContactView]:
    return listing(request, query, partial(operations.list_contacts, actor, customer_id))


@router.post("/customers/{customer_id}/contacts", status_code=201)
def create_contact(actor: Creator, customer_id: int, body: ContactData) -> ContactView:
    return operations.create_contact(actor, customer_id, body)


@router.get("/contacts/{contact_id}")
def get_contact(actor: Caller, contact_id: int) -> ContactView:
    return operations.get_contact(actor, contact_id)


@router.patch("/contacts/{contact_id}")
def update_contact(actor: Editor, contact_id: int, body: ContactPatch) -> ContactView:
    return operations.update_contact(actor, contact_id, body.changes)


@router.post("/contacts/{contact_id}/invitation")
def invite_contact(actor: Caller, contact_id: int) -> PasswordLinkView:
    """Give the contact an account for the portal. Each link replaces the one before."""
    return invite(actor, contact_id)
