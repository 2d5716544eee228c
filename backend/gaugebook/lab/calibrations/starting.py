"""The ways to start an item's worksheet: as last time, from a template, or empty."""

from typing import Any

from sqlalchemy import func, select

from gaugebook.formats.record import Runs
from gaugebook.lab.calibrations.schemas import WorksheetStart
from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.procedures.lookup import family_of, methods_in_use
from gaugebook.lab.worksheet_templates.tables import WorksheetTemplate
from gaugebook.methods.fields import initial_values
from gaugebook.methods.method import Method
from gaugebook.methods.repeating import items_in, naming_items, without_items, without_observations


def list_starts(actor: Actor, equipment_id: int | None) -> list[WorksheetStart]:
    with actor.reading() as work:
        if equipment_id is not None:
            return starts_for(work, work.get(Equipment, equipment_id))
        return [
            WorksheetStart(
                method=each.id,
                method_title=each.title,
                basis="empty",
                title=each.summary,
                inputs=initial_values(each.inputs),
            )
            for each in methods_in_use(work)
            if each.kind == "calibration"
        ]


def starts_for(work: Work, item: Equipment) -> list[WorksheetStart]:
    """The likeliest first."""
    members = [each for each in item.parts if item.kind == "set" and each.status != "retired"]
    fitting = {
        family_of(method.id): (method, chosen)
        for method in sorted(methods_in_use(work), key=lambda method: -len(method.item_kinds))
        if (chosen := naming_items(method, (item.id, item.kind), [(each.id, each.kind) for each in members]))
    }

    def start(family: str, basis: Any, title: str, inputs: dict[str, Any]) -> WorksheetStart:
        method, chosen = fitting[family]
        # The order of a set's members is kept if it is the same set, since a design refers to it.
        same = sorted(items_in(method, inputs)) == sorted(items_in(method, chosen))
        named = inputs if same else without_items(method, inputs) | chosen
        return WorksheetStart(
            method=method.id, method_title=method.title, basis=basis, title=title, inputs=named
        )

    return [
        *(
            start(family, "earlier", f"As on {each.last_day}", carried_over(fitting[family][0], each))
            for family, each in _latest_calibrations(work, members or [item]).items()
            if family in fitting
        ),
        *(
            start(each.method, "template", each.name, each.inputs)
            for each in _templates(work, item)
            if each.method in fitting
        ),
        *(
            start(family, "empty", method.summary, initial_values(method.inputs))
            for family, (method, _) in fitting.items()
        ),
    ]


def carried_over(method: Method[Any], source: Calibration) -> dict[str, Any]:
    stored = source.certificate.record if source.certificate else source.runs
    runs = Runs.model_validate(stored).runs if stored else []
    reached = {name: each.value for run in runs[-1:] for name, each in run.evaluation.results.items()}
    return without_observations(method.inputs, source.inputs_after_adjustment or source.inputs, reached)


def _latest_calibrations(work: Work, items: list[Equipment]) -> dict[str, Calibration]:
    as_item = select(CalibrationEquipment.calibration_id).where(
        CalibrationEquipment.equipment_id.in_([each.id for each in items]),
        CalibrationEquipment.role == "item",
    )
    approved = select(Calibration).where(Calibration.id.in_(as_item), Calibration.status == "approved")
    latest: dict[str, Calibration] = {}
    for each in work.session.scalars(
        approved.order_by(Calibration.measurement_start_date.desc(), Calibration.id.desc())
    ):
        latest.setdefault(family_of(each.method), each)
    return latest


def _templates(work: Work, item: Equipment) -> list[WorksheetTemplate]:
    table = WorksheetTemplate
    fitting = select(table).where(
        table.active,
        func.lower(table.manufacturer).in_(["", item.manufacturer.lower()]),
        func.lower(table.model).in_(["", item.model.lower()]),
    )
    return list(work.session.scalars(fitting.order_by(table.model == "", table.id.desc())))
