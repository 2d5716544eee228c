"""How a certificate's results move, as pages and documents show it."""

import itertools
from collections.abc import Iterator
from decimal import Decimal

from gaugebook.formats.dcc.results import printed_value
from gaugebook.formats.presentation import Presentation
from gaugebook.formats.record import STAGE_NAMES, Record, Run
from gaugebook.formats.typography import shown_unit
from gaugebook.formats.verdicts import show_conformity
from gaugebook.methods.evaluation import Evaluation, Frozen
from gaugebook.metrology.decisions import Verdict, worst
from gaugebook.metrology.notation import write
from gaugebook.metrology.rounding import round_uncertainty, to_place


class Shift(Frozen):
    """Of one certified result. The numbers are unrounded, and the texts as a certificate prints them."""

    name: str
    stage: str
    title: str
    unit: str
    before: float
    after: float
    U: float
    shift: float
    shift_over_U: float
    verdict_before: Verdict | None
    verdict_after: Verdict | None
    before_text: str
    after_text: str
    shift_text: str

    @property
    def flips(self) -> bool:
        return self.verdict_before != self.verdict_after


class Findings(Frozen):
    path: list[str]
    """The certificates through which it depends on the suspect one, from that down."""
    shifts: list[Shift] = []
    """Worst first. Empty if it could not be evaluated again."""
    is_known: bool = False
    verdict_before: Verdict | None = None
    verdict_after: Verdict | None = None
    flips: bool = False
    """Its own verdict, or that of any result."""
    shift_over_U: float | None = None
    note: str = ""


def verdict_of(record: Record, evaluation: Evaluation) -> Verdict | None:
    if evaluation.reasons:
        return "fail"
    return (
        worst(evaluation.verdicts.values())
        if evaluation.verdicts
        else "pass"
        if record.is_verification
        else None
    )


def shifts_in(record: Record, run: Run, after: Evaluation) -> list[Shift]:
    shown = Presentation(run.evaluation, record.rounding)
    stage = f"{STAGE_NAMES[run.stage]}: " if len(record.runs) > 1 else ""
    shifts = []
    for name in shown.certified:
        old, new = run.evaluation.results[name], after.results.get(name)
        if new:
            shift = new.value - old.value
            # One digit more than U has, so that a small shift still shows.
            place = Decimal(1).scaleb(round_uncertainty(old.U or abs(shift), "nearest").adjusted() - 2)
            rounded = to_place(shift, place).scaleb(2 if old.percent else 0)
            shifts.append(
                Shift(
                    name=name,
                    stage=run.stage,
                    title=stage + title_of(shown, name),
                    unit=old.unit,
                    before=old.value,
                    after=new.value,
                    U=old.U,
                    shift=shift,
                    shift_over_U=shift / old.U if old.U else 0.0,
                    verdict_before=run.evaluation.verdicts.get(name),
                    verdict_after=after.verdicts.get(name),
                    before_text=shown.stated(old),
                    after_text=shown.stated(new),
                    shift_text="+" * (rounded > 0) + write(rounded, shown_unit(old)),
                )
            )
    return shifts


def title_of(shown: Presentation, name: str) -> str:
    """With the nominal value of its row, if that has one."""
    number = shown.evaluation.results[name].row
    rows = (
        row for table in shown.evaluation.tables if name.startswith(f"{table.name}.") for row in table.rows
    )
    nominal = next((row.nominal for row in rows if row.number == number), None)
    return shown.title(name) + (f" ({write(nominal.value, nominal.unit)})" if nominal else "")


def changes_between(old: Record, new: Record) -> list[str]:
    """What a replacement prints differently."""
    before, after = _printed(old), _printed(new)
    if not new.number:
        after["Accreditation"] = before["Accreditation"]  # A preview never carries it.
    return [
        f"{label}: {before.get(label) or '(none)'} → {after.get(label) or '(none)'}"
        for label in before | after
        if before.get(label, "") != after.get(label, "")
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
    "recalibration_date": "Recalibration",
}


def _beside_the_results(shown: Presentation, record: Record) -> Iterator[tuple[str, str]]:
    """These can change while every result and verdict stays as it was."""
    for table in (each for each in shown.evaluation.tables if not each.annex):
        for row, column in itertools.product(table.rows, table.columns):
            if not column.certified and (value := printed_value(row, column, record.rounding)) is not None:
                text = write(value.scaleb(2 if column.percent else 0), shown_unit(column))
                yield f"{column.label}, no. {row.number}", text
    if conformity := show_conformity(shown):
        yield "Specification", conformity.specification
        yield "Decision rule", conformity.rule.striptags()
        yield "Tolerance", "; ".join(dict.fromkeys(row.tolerance for row in conformity.rows))


def _printed(record: Record) -> dict[str, str]:
    printed = {}
    for run in record.runs:
        shown, stage = (
            Presentation(run.evaluation, record.rounding),
            f"{STAGE_NAMES[run.stage]}, " * (len(record.runs) > 1),
        )
        printed[f"{stage}Verdict"] = (verdict_of(record, run.evaluation) or "").replace("-", " ")
        for name in shown.certified:
            verdict = run.evaluation.verdicts.get(name, "").replace("-", " ")
            printed[stage + title_of(shown, name)] = shown.stated(run.evaluation.results[name]) + (
                verdict and f", {verdict}"
            )
        printed |= {
            stage + label: text
            for label, text in (*shown.figures, *(each for facts in shown.facts.values() for each in facts))
        }
        printed |= {stage + label: text for label, text in _beside_the_results(shown, record)}
    for label, party in (("Customer", record.customer), ("Laboratory", record.laboratory)):
        printed[label] = (
            ", ".join(filter(None, (party.name, *party.address.splitlines(), party.contact))) if party else ""
        )
    for item in (*record.items, *filter(None, [record.whole])):
        identity = (
            item.name,
            item.manufacturer,
            item.model,
            item.serial_number,
            item.firmware,
            *(each.name for each in item.parts),
        )
        printed[f"Item {item.asset_number}"] = ", ".join(filter(None, identity))
    printed["Certificates of the standards"] = ", ".join(
        sorted({each.certificate_number for each in record.standards})
    )
    printed["Accreditation"] = record.accreditation.statement if record.accreditation else ""
    return printed | {label: str(getattr(record, name) or "") for name, label in _PARTICULARS.items()}
