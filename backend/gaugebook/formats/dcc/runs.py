"""One run as a measurement result: its method, references, conditions and results."""

from collections import defaultdict

from gaugebook.formats.dcc.administration import add_hash, add_identification, add_software, item_id
from gaugebook.formats.dcc.decisions import CONFORMITY, add_findings
from gaugebook.formats.dcc.elements import Element, add, add_declaration, add_named, add_words, drop_if_empty
from gaugebook.formats.dcc.figures import add_fact
from gaugebook.formats.dcc.offers import Offers
from gaugebook.formats.dcc.results import Results
from gaugebook.formats.presentation import NOT_ACCREDITED, Presentation
from gaugebook.formats.record import STAGE_NAMES, Record, Run
from gaugebook.methods.catalogue import methods
from gaugebook.methods.fields import walk

_STATUS = {"as_found": "beforeAdjustment", "as_left": "afterAdjustment"}
_AMBIENT = {
    "Room temperature": "basic_temperature",
    "Air temperature": "basic_temperature",
    "Relative humidity": "basic_humidityRelative",
}


def add_run(parent: Element, record: Record, run: Run) -> None:
    shown = Presentation(run.evaluation, record.rounding, record.accreditation is not None)
    name = f"{record.method_title}: {STAGE_NAMES[run.stage].lower()}"
    element = add_named(parent, "measurementResult", name, refId=" ".join(map(item_id, record.items)))
    _add_methods(add(element, "usedMethods"), record, shown)
    add_software(element, "usedSoftware", record)
    _add_standards(add(element, "measuringEquipments"), record)
    _add_conditions(add(element, "influenceConditions"), record, run)
    item_ids = _item_ids(record, run)
    results = add(element, "results")
    Results(record, run.evaluation, item_ids).add_to(results)
    # What was found before an adjustment no longer describes the item.
    if run is record.runs[-1]:
        Offers(run.evaluation, record.rounding).add_to(results, item_ids)
    if not len(results):
        add_words(add(add_named(results, "result", "Results"), "data"), "text", "Nothing was measured.")
    _add_notes(add(element, "measurementMetaData"), record, shown, item_ids)


def _item_ids(record: Record, run: Run) -> dict[str, str]:
    """By path in the inputs. A record lists its items in the order in which the inputs name them."""
    paths = ["item"]
    if method := methods().get(record.method):
        entries = walk(method.inputs, run.inputs)
        registered = (each for each in entries if each.spec.register and each.spec.register.role == "item")
        paths = [each.path for each in registered if each.value is not None]
    if len(record.items) == 1:
        return dict.fromkeys(paths, item_id(record.items[0]))
    return (
        dict(zip(paths, map(item_id, record.items), strict=True)) if len(paths) == len(record.items) else {}
    )


def _add_methods(listed: Element, record: Record, shown: Presentation) -> None:
    procedure = record.procedure or {}
    wording = "\n".join(str(procedure[part]) for part in ("wording", "equations") if procedure.get(part))
    method = add_named(listed, "usedMethod", record.method_title, wording)
    if record.method_standard:
        add(method, "norm", record.method_standard)
    add(method, "reference", f"Method {record.method} version {shown.evaluation.method_version}")
    if coverage := shown.coverage.striptags().replace("interval given below", "interval in the PDF"):
        add_named(listed, "usedMethod", "Expanded uncertainty", coverage, refType="basic_uncertainty")


def _add_standards(listed: Element, record: Record) -> None:
    links = {(link.asset_number, link.number): link for link in record.chain.links[1:]}
    for standard in record.standards:
        use = f"Used as: {standard.role}" + (f". Due {standard.due_on}" if standard.due_on else "")
        element = add_named(listed, "measuringEquipment", standard.name, use, refType="basic_standardUsed")
        if number := standard.certificate_number:
            link = links.get((standard.asset_number, number))
            referral = f"{link.issuer}, {link.date}" if link else "Certificate"
            is_ours = not (link and link.external_certificate_id)
            add_hash(element, "certificate", referral, number, link.sha256 if link else "", is_ours=is_ours)
        identifications = add(element, "identifications")
        add_identification(identifications, "manufacturer", "Serial number", standard.serial_number)
        add_identification(identifications, "calibrationLaboratory", "Asset number", standard.asset_number)
    drop_if_empty(listed)


def _add_conditions(listed: Element, record: Record, run: Run) -> None:
    state = add_named(listed, "influenceCondition", "State of the item")
    # An item can be measured only as left without any adjustment.
    if run.stage in _STATUS and (len(record.runs) > 1 or record.adjustment):
        add(state, "status", _STATUS[run.stage])
    add_words(add(state, "data"), "text", STAGE_NAMES[run.stage])
    by_heading = defaultdict(list)
    for fact in run.evaluation.facts:
        if fact.value is not None or fact.text.strip():
            by_heading[fact.heading].append(fact)
    for heading, facts in by_heading.items():
        data = add(add_named(listed, "influenceCondition", heading or "Conditions"), "data")
        for fact in facts:
            add_fact(data, fact.label, fact, run.evaluation, record.rounding, _AMBIENT.get(fact.label, ""))


def _add_notes(listed: Element, record: Record, shown: Presentation, item_ids: dict[str, str]) -> None:
    evaluation = shown.evaluation
    add_findings(listed, "metaData", shown, record.is_verification)
    for path, identifier in item_ids.items():
        if verdict := evaluation.verdict_on(path):
            name = "The worst verdict on this item’s results"
            worst = add_named(listed, "metaData", name, refId=identifier, refType="basic_conformity")
            add(worst, "conformity", CONFORMITY[verdict])
    if any(note.startswith(NOT_ACCREDITED) for note in shown.scope_notes):
        text = "Not accredited: the results that are marked as not within the laboratory’s scope."
        add_declaration(listed, "metaData", "Results outside the scope", text)
    if evaluation.exclusions:
        excluded = "; ".join(each.what for each in evaluation.exclusions)
        add_declaration(listed, "metaData", "Excluded, for reasons that are on record", excluded)
    drop_if_empty(listed)
