"""Customers. One of the same name is updated."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from sqlalchemy import select

from gaugebook.lab.customers.schemas import CustomerData
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.imports.fields import ImportField
from gaugebook.lab.imports.importer import Entry, Importer, add_in_batches, present
from gaugebook.lab.imports.rows import Row
from gaugebook.lab.imports.tables import Import
from gaugebook.lab.laboratory import Work
from gaugebook.lab.views import assign


def customers_by_name(work: Work) -> dict[str, list[dict[str, Any]]]:
    found = defaultdict(list)
    for row in work.session.execute(select(Customer.__table__).order_by(Customer.id)).mappings():
        found[row["name"].casefold()].append(dict(row))
    return dict(found)


class CustomerImporter(Importer):
    title = "Customers"
    summary = "A row for each. A customer of the same name is updated."
    template = (
        ("Name", "Contact", "Address", "Country"),
        ("Imaginary Coatings Ltd", "quality@coatings.example", "12 Placeholder Road, Sampletown", "GB"),
        ("Fictional Optics GmbH", "lab@optics.example", "Musterweg 1, 01234 Musterstadt", "DE"),
    )

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self._known = customers_by_name(work)
        self._changes: dict[int, dict[str, Any]] = {}

    @classmethod
    def fields(cls) -> Iterable[ImportField]:
        names = "company name,customer name,company,customer,client,organisation,organization,firma,kunde"
        return (
            ImportField("name", "Name", names, required=True),
            ImportField("contact", "Contact", "contact person,contact name,kontakt"),
            ImportField("email", "E-mail", "e-mail address,mail"),
            ImportField("telephone", "Telephone", "phone,telephone number,phone number,tel,telefon"),
            ImportField("address", "Address", "street,street address,adresse,anschrift,straße"),
            ImportField("postcode", "Postcode", "postal code,zip,zip code,plz"),
            ImportField("town", "Town", "city,ort"),
            ImportField("country", "Country", "country code,land"),
        )

    def read(self, row: Row) -> None:
        town = " ".join(filter(None, map(row.line, ("postcode", "town"))))
        values = present(
            name=row.text("name"),
            contact=", ".join(filter(None, map(row.line, ("contact", "email", "telephone")))) or None,
            address="\n".join(filter(None, (row.text("address"), town))) or None,
            country=row.text("country"),
        )
        if (data := row.validated(CustomerData, values)) and not row.faulty:
            self.entries.append(Entry(row, data.model_dump(include=set(values))))

    def settle(self) -> None:
        counts = Counter(entry.values["name"].casefold() for entry in self.entries)
        seen: dict[tuple[str, str], int] = {}
        for entry in self.entries:
            name, address = entry.values["name"].casefold(), entry.values.get("address", "")
            if (first := seen.setdefault((name, address), entry.row.number)) != entry.row.number:
                entry.row.fault("name", f"is in row {first} too, with the same address")
            known = self._known.get(name, [])
            # Two sites of one firm share a name, and then the address tells them apart.
            if len(known) > 1 or counts[name] > 1:
                if known and not address and all(each["address"] for each in known):
                    entry.row.fault("address", "is required, since several customers have this name")
                known = [each for each in known if each["address"] == address]
            if known:
                changes = {key: value for key, value in entry.values.items() if value != known[0][key]}
                entry.action = "update" if changes else "keep"
                self._changes |= {known[0]["id"]: changes} if changes else {}

    def write(self, work: Work, source: Import) -> None:
        new = (entry.values for entry in self.entries if entry.action == "create")
        add_in_batches(work, (Customer(**dict(CustomerData(**values))) for values in new))
        for customer_id, changes in self._changes.items():
            assign(work.revise(Customer, customer_id), changes)
