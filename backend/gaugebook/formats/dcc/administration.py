"""Who, what and when: the administrative data of a DCC."""

import re

from gaugebook.formats.dcc.elements import Element, add, add_named, add_words
from gaugebook.formats.record import Item, Party, Record

NO_COUNTRY = "ZZ"
"""The schema needs a code. ISO 3166 gives this one to no country."""

_VOCABULARY = "https://digilab.ptb.de/dkd/refType/vocab/"
_DEFINITIONS = (
    ("basic", "General terms of the DKD", _VOCABULARY),
    ("mass", "Terms of the DKD for mass", _VOCABULARY),
    ("gaugebook", "Gaugebook’s own terms, listed in its manual", "urn:gaugebook:refType"),
)


def item_id(item: Item) -> str:
    return f"item-{item.equipment_id}"


def add_administration(parent: Element, record: Record, record_sha256: str) -> None:
    add_software(parent, "dccSoftware", record)
    definitions = add(parent, "refTypeDefinitions")
    for namespace, name, link in _DEFINITIONS:
        definition = add_named(definitions, "refTypeDefinition", name)
        add(definition, "namespace", namespace)
        add(definition, "link", link)
    _add_core(add(parent, "coreData"), record, record_sha256)
    _add_items(add(parent, "items"), record)
    _add_party(add(parent, "calibrationLaboratory"), "contact", record.laboratory)
    _add_people(add(parent, "respPersons"), record)
    _add_party(parent, "customer", record.customer or record.laboratory)


def add_software(parent: Element, tag: str, record: Record) -> None:
    version = record.software_version
    software = add_named(add(parent, tag), "software", "Gaugebook")
    # PTB's checks take nothing but numbers after the letter.
    numbers = re.match(r"\d+(\.\d+){0,3}", version)
    add(software, "release", f"v{numbers[0] if numbers else 0}")
    add_words(software, "description", "" if numbers and numbers[0] == version else f"Version {version}")


def add_identification(parent: Element, issuer: str, name: str, value: str, meaning: str = "") -> None:
    if value.strip():
        identification = add(parent, "identification", refType=meaning)
        add(identification, "issuer", issuer)
        add(identification, "value", value)
        add_words(identification, "name", name)


def _add_core(core: Element, record: Record, record_sha256: str) -> None:
    add(core, "countryCodeISO3166_1", _country(record.laboratory) or NO_COUNTRY)
    add(core, "usedLangCodeISO639_1", "en")
    add(core, "mandatoryLangCodeISO639_1", "en")
    add(core, "uniqueIdentifier", record.number or "DRAFT")
    if record.order_reference or record_sha256:
        listed = add(core, "identifications")
        add_identification(listed, "other", "Order reference", record.order_reference, "basic_orderNo")
        name = "SHA-256 of the signed record"
        add_identification(listed, "calibrationLaboratory", name, record_sha256, "gaugebook_recordSha256")
    if record.received_on:
        add(core, "receiptDate", str(record.received_on))
    add(core, "beginPerformanceDate", str(record.measurement_start_date))
    add(core, "endPerformanceDate", str(record.measurement_end_date or record.measurement_start_date))
    add(core, "performanceLocation", "other" if record.location else "laboratory")
    if record.issued_on:
        add(core, "issueDate", str(record.issued_on))
    if amendment := record.amendment:
        change = add(core, "reportAmendedSubstituted")
        add(change, "typeOfChange", "substituted")
        add(change, "replacedUniqueIdentifier", amendment.replaces)
        referral = f"Certificate of {amendment.replaced_issued_on}, which this one replaces"
        add_hash(
            core, "previousReport", referral, amendment.replaces, amendment.replaced_sha256, is_ours=True
        )


def add_hash(parent: Element, tag: str, referral: str, number: str, sha256: str, *, is_ours: bool) -> None:
    element = add(parent, tag)
    add_words(element, "referral", referral)
    add(element, "referralID", number)
    # PTB's examples write "analogue" for a certificate that has no hash.
    add(element, "procedure", "SHA256" if sha256 else "analogue")
    add(element, "value", sha256 or "analogue")
    if sha256:
        subject = "signed record, as printed at its end" if is_ours else "file"
        add_words(element, "description", f"The hash is that of the certificate’s {subject}.")


def _add_items(items: Element, record: Record) -> None:
    if whole := record.whole:
        add_words(items, "name", whole.name)
        add_words(items, "description", ", ".join(filter(None, (whole.kind, whole.model))))
        if whole.manufacturer:
            add_named(items, "manufacturer", whole.manufacturer)
        _add_identifications(items, whole)
    for item in record.items:
        _add_item(items, item, item_id(item))


def _add_item(parent: Element, item: Item, identifier: str = "") -> None:
    element = add_named(parent, "item", item.name, item.kind, id=identifier)
    if item.manufacturer:
        add_named(element, "manufacturer", item.manufacturer)
    if item.model:
        add(element, "model", item.model)
    _add_identifications(element, item)
    if item.parts:
        parts = add(element, "subItems")
        for part in item.parts:
            _add_item(parts, part)


def _add_identifications(parent: Element, item: Item) -> None:
    listed = add(parent, "identifications")
    add_identification(listed, "manufacturer", "Serial number", item.serial_number)
    add_identification(listed, "calibrationLaboratory", "Asset number", item.asset_number)
    add_identification(listed, "other", "Software and firmware", item.firmware, "gaugebook_firmware")


def _country(party: Party) -> str:
    code = party.country.strip().upper()
    return code if re.fullmatch("[A-Z]{2}", code) else ""


def _add_party(parent: Element, tag: str, party: Party) -> None:
    location = add(add_named(parent, tag, party.name), "location")
    if country := _country(party):
        add(location, "countryCode", country)
    # An address is free text here, and splitting it into street and city would be a guess.
    lines = (party.address, "" if country else party.country, party.contact)
    add_words(location, "further", "\n".join(filter(None, lines)) or "No address is on record.")


def _add_people(people: Element, record: Record) -> None:
    if signature := record.signature:
        person = add(people, "respPerson")
        add_named(person, "person", signature.name)
        signed = f"{signature.meaning}. Signed electronically, {signature.at.isoformat(' ')}"
        add_words(person, "description", signed)
        if signature.position:
            add(person, "role", signature.position)
        add(person, "mainSigner", "true")
    for operator in record.operators:
        person = add(people, "respPerson")
        add_named(person, "person", operator)
        add(person, "role", "Operator")
