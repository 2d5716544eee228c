"""The sentences of a certificate, as the statements of its DCC."""

from collections.abc import Iterable, Iterator

from gaugebook.formats.chain import ROUTES, Link
from gaugebook.formats.dcc.decisions import add_findings
from gaugebook.formats.dcc.elements import Element, add, add_declaration, add_named, add_words
from gaugebook.formats.dcc.figures import numeral
from gaugebook.formats.dcc.units import in_si
from gaugebook.formats.presentation import Presentation
from gaugebook.formats.record import Record


def add_declarations(parent: Element, record: Record, foreign_units: Iterable[str]) -> None:
    for name, text in _passages(record):
        if text.strip():
            add_declaration(parent, "statement", name, text)
    if record.accreditation:
        text = record.accreditation.statement
        add_declaration(parent, "statement", "Accreditation", text, refType="gaugebook_accreditation")
    as_left = Presentation(record.runs[-1].evaluation, record.rounding)
    add_findings(parent, "statement", as_left, record.is_verification)
    if record.recalibration_date:
        recalibration = add_named(
            parent, "statement", "Recalibration, as agreed", refType="basic_recalibration"
        )
        add(recalibration, "date", str(record.recalibration_date))
    _add_traceability(add_named(parent, "statement", "Traceability"), record)
    for unit in foreign_units:
        statement = add_named(parent, "statement", "A unit outside the SI")
        size = in_si(unit[1:])
        unknown = "As the laboratory wrote it. No conversion to the SI is stated."
        add(statement, "nonSIDefinition", f"1 {unit} = {numeral(size[0])} {size[1]}" if size else unknown)
        add(statement, "nonSIUnit", unit)


def _passages(record: Record) -> Iterator[tuple[str, str]]:
    yield "Document", record.document
    if record.is_demo:
        yield "Demonstration", "DEMO: fictional organisations."
    if not record.number:
        yield "Draft", "Not approved, and not a certificate."
    if amendment := record.amendment:
        opening = f"This replaces {amendment.replaces} of {amendment.replaced_issued_on}."
        yield "Amendment", "\n".join([opening, f"Reason: {amendment.reason}", *amendment.changes])
    yield "Validity", "The results relate only to the items named, in the state in which they were measured."
    yield (
        "Reproduction",
        "Other than in full, this may be reproduced only with the laboratory’s written approval.",
    )
    yield "Verification of this document", record.verification_url
    yield "Place of the work", record.location
    yield "Condition on receipt", record.condition_on_receipt
    yield "Conditioning", record.conditioning
    departures = [*(check.departure for check in record.checks), record.deviations]
    yield "Departures from the method", "\n".join(filter(None, departures))
    yield "Damage or deviation at receipt", record.receipt_deviation
    yield "Adjustment or repair", record.adjustment
    yield "The item was not measured as found", record.as_found_missing
    if record.customer_data:
        caution = (
            "The laboratory has not verified these data, and they can affect the validity of the results."
        )
        yield "Data supplied by the customer", f"{record.customer_data}\n{caution}"
    yield "Results from an external provider", record.external_results
    yield "Remarks", record.remarks
    yield "Opinions and interpretations", record.opinions


def _add_traceability(statement: Element, record: Record) -> None:
    is_unbroken = record.chain.is_unbroken
    add(statement, "traceable", str(is_unbroken).lower())
    opening = (
        "The results are traceable to the International System of Units through these calibrations."
        if is_unbroken
        else "The chain of calibrations to the SI is broken."
    )
    add_words(statement, "declaration", "\n".join([opening, *map(_line, record.chain.links[1:])]))


def _line(link: Link) -> str:
    parts = (
        f"{link.name} ({link.asset_number})",
        link.number and f"{link.issuer}, {link.number} of {link.date}",
        ROUTES.get(link.route or "", ""),
        link.sha256 and f"SHA-256 {link.sha256}",
        link.broken,
    )
    return "; ".join(filter(None, parts))
