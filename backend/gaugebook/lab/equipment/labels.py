"""Labels for items. A customer's item shows a due date only if its certificate states an agreed one."""

import datetime
from typing import Annotated, Any

from pydantic import Field

from gaugebook.formats import documents
from gaugebook.formats.papers import LABEL_SHEETS, Label
from gaugebook.lab.equipment.schemas import STATUSES, VALIDITIES
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.jobs.schemas import JobView, Progress
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.traceability.standing import latest_result
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.about import About
from gaugebook.methods.form import Form


class LabelRequest(Form):
    equipment_ids: list[int] = Field(min_length=1, max_length=500)
    sheet: Annotated[
        str, About("Stock", choices={name: each.title for name, each in LABEL_SHEETS.items()})
    ] = "single"
    skip: Annotated[
        int, About("Labels already used", at_least=0, at_most=29, shown_for={"sheet": ("a4", "letter")})
    ] = 0


def request_labels(actor: Actor, data: LabelRequest) -> JobView:
    with actor.changing(Permission.READ, "equipment.labels") as work:
        labels = [
            _label(
                work, work.named_by("equipment_ids", Equipment, each), actor.laboratory.base_url
            ).model_dump(mode="json")
            for each in data.equipment_ids
        ]
        sheet = LABEL_SHEETS[data.sheet]
        places = [*[None] * (data.skip % (sheet.columns * sheet.rows)), *labels]
        return enqueue(work, "labels", data.equipment_ids[0], labels=places, sheet=data.sheet)


def render_labels(actor: Actor, _: int, progress: Progress, *, labels: list[Any], sheet: str) -> Download:
    with actor.reading() as work:
        name = work.settings.name
    progress(0.3, "Rendering the labels")
    places = [each and Label.model_validate(each) for each in labels]
    return Download(
        "Labels.pdf",
        documents.labels_pdf(
            name, places, LABEL_SHEETS[sheet], documents.Stationery(overrides=actor.laboratory.templates)
        ),
        "application/pdf",
    )


def _label(work: Work, item: Equipment, base_url: str) -> Label:
    members = [each for each in item.parts if item.kind == "set" and each.status != "retired"] or [item]
    results = [latest_result(work, each) for each in members]
    agreed = [_agreed_date(each) for each in results if item.customer_id]
    due_on = item.due_on if item.customer_id is None else min(filter(None, agreed)) if all(agreed) else None
    # The register's own date for a customer's item is no recommendation, so it cannot make it overdue.
    validities = [each.standing if item.customer_id else each.validity(work.today) for each in members]
    faults = [
        *(STATUSES[each.status] for each in (item, *members) if each.status != "in-service"),
        *(VALIDITIES[each] for each in validities if each != "valid"),
        *([VALIDITIES["overdue"]] if due_on and due_on < work.today else []),
    ]
    numbers = {each.number if each else "" for each in results}
    return Label(
        asset_number=item.asset_number,
        name=item.name,
        status=faults[0] if faults else "Calibrated",
        is_fit=not faults,
        calibrated_on=item.calibrated_on,
        due_on=None if faults else due_on,
        certificate_number=numbers.pop() if len(numbers) == 1 else "",
        url=f"{base_url}/equipment/{item.id}",
    )


def _agreed_date(result: CertifiedResult | None) -> datetime.date | None:
    stated = result and result.certificate and result.certificate.record["recalibration_date"]
    return datetime.date.fromisoformat(stated) if stated else None
