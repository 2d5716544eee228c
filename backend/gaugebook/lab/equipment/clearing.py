"""A standard that a failed check took out of service returns once it passes a check or a calibration."""

import datetime
from collections.abc import Sequence
from itertools import takewhile

from sqlalchemy import select

from gaugebook.lab.equipment.tables import Equipment, Event
from gaugebook.lab.equipment.timeline import events_of
from gaugebook.lab.impact.opening import react_to_results
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.tables import CertifiedResult


def put_in_force(work: Work, results: Sequence[CertifiedResult]) -> None:
    """What follows from the results of one new certificate: a case for what was wrong, and a return
    for what is right.
    """
    react_to_results(work, results)
    as_left = [each for each in results if each.renews and each.stage != "as_found"]
    failed = {each.equipment_id for each in as_left if each.is_out_of_tolerance}
    for result in as_left:
        if result.equipment_id not in failed:
            clear_block(work, result.equipment, result)


def stoppages(work: Work, item: Equipment, day: datetime.date) -> list[Event]:
    """The events that keep it from service on that day, newest first."""
    changes = select(Event).where(events_of(item.id), Event.status.is_not(None), Event.date <= day)
    newest_first = work.session.scalars(changes.order_by(Event.date.desc(), Event.id.desc())).all()
    return list(takewhile(lambda event: event.status != "in-service", newest_first))


def clear_block(work: Work, item: Equipment, proof: Event | CertifiedResult) -> None:
    """It returns from today, so that a pass with an earlier date frees no work that was done meanwhile."""
    if item.status != "out-of-service":
        return
    if isinstance(proof, Event):
        passed_on, how, cause = proof.date, "the passed check", {"cause_event_id": proof.id}
    else:
        passed_on, how = proof.measured_on, f"certificate {proof.number}"
        cause = {"cause_result_id": proof.id}
    for event in stoppages(work, item, datetime.date.max):
        if event.outcome != "fail" or not (event.date < passed_on or passed_on == work.today):
            return
    item.status = "in-service"
    description = f"Returned to service after {how} of {passed_on}."
    work.add(
        Event(
            equipment_id=item.id,
            kind="status",
            status=item.status,
            date=work.today,
            description=description,
            recorded_by=work.user.name,
            **cause,
        )
    )
