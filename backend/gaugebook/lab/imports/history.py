"""What past calibrations without an uncertainty mean for an item."""

import datetime
from collections.abc import Iterator, Sequence

from sqlalchemy import select

from gaugebook.lab.equipment.schemas import HistoryEntry
from gaugebook.lab.imports.tables import PastCalibration
from gaugebook.lab.laboratory import Work


def past_calibrations(work: Work, equipment_id: int) -> Sequence[PastCalibration]:
    """Oldest first."""
    own = select(PastCalibration).where(PastCalibration.equipment_id == equipment_id)
    return work.session.scalars(own.order_by(PastCalibration.calibrated_on, PastCalibration.id)).all()


def newer_history(work: Work, equipment_id: int, than: datetime.date | None) -> PastCalibration | None:
    """The latest, if it came after the item's latest certificate."""
    past = past_calibrations(work, equipment_id)
    return past[-1] if past and (than is None or past[-1].calibrated_on > than) else None


def failures_between(
    work: Work, equipment_id: int, after: datetime.date, until: datetime.date
) -> list[datetime.date]:
    failed = (each for each in past_calibrations(work, equipment_id) if each.outcome == "fail")
    return [each.calibrated_on for each in failed if after < each.calibrated_on <= until]


def timeline_entries(work: Work, equipment_id: int) -> Iterator[HistoryEntry]:
    for past in past_calibrations(work, equipment_id):
        yield HistoryEntry(
            date=past.calibrated_on,
            kind="past-calibration",
            title=f"Past calibration {past.number}".strip(),
            description=f"{past.remarks}\nImported as history. It cannot serve as a reference.".strip(),
            status=past.outcome,
            by=past.issuer,
        )
