"""One search for every number, name and scanned code."""

import re
from collections.abc import Callable
from typing import Any, Literal

from sqlalchemy import or_

from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.external_certificates.tables import ExternalCertificate
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.lists import Page, Query, page_of_list, page_of_rows
from gaugebook.lab.orders.tables import Order
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import View

_MOST_OF_A_KIND = 20

Resource = Literal["equipment", "certificates", "orders", "customers", "external-certificates"]


class SearchHit(View):
    resource: Resource
    id: int
    title: str
    detail: str
    is_exact: bool
    """The whole text is its number, name or code."""


# For each: its table, the columns that identify a row, and a row's title and detail.
_SEARCHED: dict[Resource, tuple[Any, tuple[str, ...], Callable[[Any], tuple[str | None, ...]]]] = {
    "equipment": (
        Equipment,
        ("asset_number", "serial_number"),
        lambda row: (
            row.label,
            row.model,
            row.serial_number and f"serial no. {row.serial_number}",
            row.customer_name,
        ),
    ),
    "certificates": (Certificate, ("number",), lambda row: (row.number, row.title, row.customer_name)),
    "orders": (
        Order,
        ("number", "customer_reference"),
        lambda row: (row.number, row.customer_reference, row.customer_name),
    ),
    "customers": (Customer, ("name",), lambda row: (row.name, *row.address.splitlines())),
    "external-certificates": (ExternalCertificate, ("number",), lambda row: (row.number, row.issuer)),
}


def search(actor: Actor, query: Query) -> Page[SearchHit]:
    """Exact hits come first."""
    text, hits = query.q.strip(), []
    with actor.reading(Permission.READ_OWN) as work:
        if scanned := re.fullmatch(r"\S*/equipment/(\d{1,9})/?", text):
            rows = page_of_rows(work, Equipment, Query(), list, Equipment.id == int(scanned[1])).items
            return Page(items=[_hit("equipment", row, is_exact=True) for row in rows], after=None)
        if scanned := re.fullmatch(r"\S*/verify/([\w-]+)", text):
            sealed = page_of_rows(work, Certificate, Query(), list, Certificate.token == scanned[1]).items
            return Page(items=[_hit("certificates", row, is_exact=True) for row in sealed], after=None)
        for resource, (table, keys, _) in _SEARCHED.items():
            if text and (work.only_customer is None or hasattr(table, "customer_id")):
                named = or_(*(getattr(table, key).in_({text, text.upper()}) for key in keys))
                exact = page_of_rows(work, table, Query(limit=_MOST_OF_A_KIND), list, named).items
                near = page_of_rows(work, table, Query(q=text, limit=_MOST_OF_A_KIND), list).items
                for row in dict.fromkeys((*exact, *near)):
                    is_exact = any(getattr(row, key).lower() == text.lower() for key in keys)
                    hits.append(_hit(resource, row, is_exact=is_exact))
    return page_of_list(
        sorted(hits, key=lambda hit: not hit.is_exact), query.model_copy(update={"q": ""}), str
    )


def _hit(resource: Resource, row: Any, *, is_exact: bool) -> SearchHit:
    title, *details = _SEARCHED[resource][2](row)
    return SearchHit(
        resource=resource,
        id=row.id,
        title=title or "",
        detail=", ".join(filter(None, details)),
        is_exact=is_exact,
    )
