"""Everything that rests on some results, at any depth."""

import datetime
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Select, func, select
from sqlalchemy.orm import aliased

from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.tables import CertifiedResult


def direct_users(result_ids: Any, since: datetime.date | None) -> Select[int]:
    """The ids of the calibrations that have a certificate, and used one of these results."""
    users = (
        select(CalibrationEquipment.calibration_id)
        .join(Certificate, Certificate.calibration_id == CalibrationEquipment.calibration_id)
        .where(CalibrationEquipment.result_id.in_(result_ids))
    )
    last_day = func.coalesce(Calibration.measurement_end_date, Calibration.measurement_start_date)
    return (
        users.join(Calibration, Calibration.id == Certificate.calibration_id).where(last_day >= since)
        if since
        else users
    )


def dependents(result_ids: Any, since: datetime.date | None) -> Select[int]:
    """Each calibration's id once.

    A result exists before any certificate that uses it, so certificates' ids are in order of dependency.
    """
    found = direct_users(result_ids, since).cte("found", recursive=True, nesting=True)
    use, certificate = aliased(CalibrationEquipment), aliased(Certificate)
    further = (
        select(use.calibration_id)
        .select_from(found)
        .join(CertifiedResult, CertifiedResult.calibration_id == found.c.calibration_id)
        .join(use, use.result_id == CertifiedResult.id)
        .join(certificate, certificate.calibration_id == use.calibration_id)
    )
    return select(found.union(further).c.calibration_id)


def nearest_dependents(work: Work, result_id: int, most: int) -> list[int]:
    """Level by level, and no further than `most`, however much rests on the result."""
    pair = (CalibrationEquipment.result_id, CalibrationEquipment.calibration_id)
    # Unlike a join, this leaves the order of the index as the only cheap way.
    is_certified = select(Certificate.id).filter_by(calibration_id=pair[1]).scalar_subquery().is_not(None)
    found: list[int] = []
    result_ids: Sequence[int] = [result_id]
    while result_ids and len(found) < most:
        uses = select(*pair).where(pair[0].in_(result_ids), pair[1].not_in(found), is_certified)
        rows = work.session.execute(uses.distinct().order_by(*pair).limit(most * len(result_ids)))
        level = list(dict.fromkeys(user for _, user in rows))[: most - len(found)]
        found += level
        made = select(CertifiedResult.id).where(CertifiedResult.calibration_id.in_(level))
        result_ids = work.session.scalars(made).all()
    return found
