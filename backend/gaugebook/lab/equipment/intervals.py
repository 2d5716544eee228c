"""The review of a calibration interval: the program proposes, and a person decides."""

import datetime
from typing import Annotated

from gaugebook.formats.facts import fact_text
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.equipment.drift import drifts_of, tolerance_of
from gaugebook.lab.equipment.operations import view_of
from gaugebook.lab.equipment.schemas import INTERVAL_REVIEW, EquipmentView
from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import Reason, View
from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Evaluation


class DriftView(View):
    title: str
    evaluation: Evaluation
    proposed_months: int | None
    reaches_limit_on: datetime.date | None


class IntervalEvidence(View):
    lower_tolerance: float | None
    upper_tolerance: float | None
    drifts: list[DriftView]
    proposed_months: int | None
    """The shortest of them. Null if any has none, or there is too little history."""


class IntervalDecision(Reason):
    interval_months: Annotated[
        int, About("Interval in months", at_least=1, at_most=1200, section=Section(-1, ""))
    ]


def get_evidence(actor: Actor, equipment_id: int) -> IntervalEvidence:
    with actor.reading() as work:
        item = work.get(Equipment, equipment_id)
        drifts, (lower, upper) = (
            list(map(DriftView.model_validate, drifts_of(work, item))),
            tolerance_of(work, item),
        )
        months = min((each.proposed_months or 0 for each in drifts), default=0)
        return IntervalEvidence(
            lower_tolerance=lower, upper_tolerance=upper, drifts=drifts, proposed_months=months or None
        )


def decide_interval(actor: Actor, equipment_id: int, data: IntervalDecision) -> EquipmentView:
    with actor.changing(Permission.APPROVE, "equipment.interval", data.reason) as work:
        item = work.revise(Equipment, equipment_id)
        evidence = [
            f"{drift.title}: "
            + "; ".join(
                f"{drift.evaluation.figures[name].label.lower()} {fact_text(drift.evaluation.figures[name])}"
                for name in ("rate", "interval")
            )
            + "."
            for drift in drifts_of(work, item)
        ]
        decided = f"From {item.interval_months or 'no'} to {data.interval_months} months. {data.reason}"
        description = "\n".join([decided, *evidence])
        work.add(
            Event(
                equipment_id=item.id,
                kind=INTERVAL_REVIEW,
                date=work.today,
                description=description,
                recorded_by=work.user.name,
            )
        )
        item.interval_months = data.interval_months
        reschedule(work, item)
        return view_of(work, item)
