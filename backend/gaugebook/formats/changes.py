"""What a replacement prints differently from the certificate that it replaces."""

import itertools
from collections.abc import Iterator

from gaugebook.formats.dcc.results import printed_value
from gaugebook.formats.facts import fact_text
from gaugebook.formats.impact import title_of, verdict_of
from gaugebook.formats.presentation import Presentation
from gaugebook.formats.record import STAGE_NAMES, Item, Record
from gaugebook.formats.typography import shown_unit
from gaugebook.formats.verdicts import show_conformity
from gaugebook.metrology.notation import write, write_fixed, write_plain


def changes_between(old: Record, new: Record) -> list[str]:
    before, after = _printed(old), _printed(new)
    if not new.number:
        after["Accreditation"] = before["Accreditation"]  # A preview never carries it.
    changes = [
        f"{label}: {before.get(label) or '(none)'} → {after.get(label) or '(none)'}"
        for label in before | after
        if before.get(label, "") != after.get(label, "")
    ]
    former, present = _details(old), _details(new)
    return changes + [
        f"{title}: changed" for title in former | present if former.get(title) != present.get(title)
    ]


_PARTICULARS = {
    "document": "Kind of document",
    "measurement_start_date": "First day of measuring",
    "measurement_end_date": "Last day of measuring",
    "received_on": "Date of receipt",
    "condition_on_receipt": "Condition on receipt",
    "receipt_deviation": "Damage at receipt",
    "conditioning": "Conditioning",
    "order_reference": "Order reference",
    "location": "Place",
    "adjustment": "Adjustment",
    "as_found_missing": "Why it was not measured as found",
    "deviations": "Departures",
    "customer_data": "Customer's data",
    "external_results": "External results",
    "remarks": "Remarks",
    "opinions": "Opinions",
    "recalibration_date": "Recalibration",
}


def _beside_the_results(shown: Presentation, record: Record) -> Iterator[tuple[str, str]]:
    """These can change while every result and verdict stays as it was."""
    for table in (each for each in shown.evaluation.tables if not each.annex):
        for row, column in itertools.product(table.rows, table.columns):
            if not column.certified and (value := printed_value(row, column, record.rounding)) is not None:
                text = write(value.scaleb(2 if column.percent else 0), shown_unit(column))
                yield f"{column.label}, no. {row.number}", text
            elif fact := row.texts.get(column.key):
                yield f"{table.title}, {column.label}, no. {row.number}", fact_text(fact, record.rounding)
    yield "Excluded", "; ".join(each.what for each in shown.evaluation.exclusions)
    for name in shown.certified:
        result, title = shown.evaluation.results[name], title_of(shown, name)
        yield f"Coverage factor of {title[0].lower()}{title[1:]}", write_fixed(result.k, 2)
    if conformity := show_conformity(shown):
        yield "Specification", conformity.specification
        yield "Decision rule", conformity.rule.striptags()
        yield "Tolerance", "; ".join(dict.fromkeys(row.tolerance for row in conformity.rows))


def _details(record: Record) -> dict[str, object]:
    """What is too long to list figure by figure, by its title."""
    details: dict[str, object] = {
        "The standards and their chain": [
            *((each.role, each.asset_number, each.name, each.serial_number) for each in record.standards),
            *((each.number, each.result) for each in record.chain.links[1:]),
        ]
    }
    for run in record.runs:
        shown = Presentation(run.evaluation, record.rounding)
        stage = f"{STAGE_NAMES[run.stage]}, " * (len(record.runs) > 1)
        details |= {f"{stage}Annex “{each.title}”": each for each in shown.tables if each.annex}
    details["Uncertainty budgets"] = [
        (row.label, write_plain(row.contribution, "", 3))
        for result in record.runs[-1].evaluation.results.values()
        for row in (result.budget if result.certified else ())
    ]
    return details


def _identity(item: Item) -> str:
    own = (item.name, item.manufacturer, item.model, item.serial_number, item.firmware)
    return ", ".join(filter(None, (*own, *(f"({_identity(each)})" for each in item.parts))))


def _printed(record: Record) -> dict[str, str]:
    printed = {}
    for run in record.runs:
        shown = Presentation(run.evaluation, record.rounding)
        stage = f"{STAGE_NAMES[run.stage]}, " * (len(record.runs) > 1)
        printed[f"{stage}Verdict"] = (verdict_of(record, run.evaluation) or "").replace("-", " ")
        lines = []
        for name in shown.certified:
            verdict = run.evaluation.verdicts.get(name, "").replace("-", " ")
            stated = shown.stated(result := shown.evaluation.results[name])
            is_outside = record.accreditation and result.scope and not result.scope.cmc
            notes = (stated, verdict, "not accredited" if is_outside else "")
            lines.append((title_of(shown, name), ", ".join(filter(None, notes))))
        lines += [
            *shown.figures,
            *itertools.chain(*shown.facts.values()),
            *_beside_the_results(shown, record),
        ]
        for label, text in lines:
            # One label may stand twice, as for a result in two units.
            printed[stage + label] = "; ".join(filter(None, (printed.get(stage + label), text)))
    for label, party in (("Customer", record.customer), ("Laboratory", record.laboratory)):
        printed[label] = (
            ", ".join(filter(None, (party.name, *party.address.splitlines(), party.contact))) if party else ""
        )
    for item in (*record.items, *filter(None, [record.whole])):
        printed[f"Item {item.asset_number}"] = _identity(item)
    printed["Certificates of the standards"] = ", ".join(
        sorted({each.certificate_number for each in record.standards})
    )
    printed["Accreditation"] = record.accreditation.statement if record.accreditation else ""
    return printed | {label: str(getattr(record, name) or "") for name, label in _PARTICULARS.items()}
