"""An issued certificate is never edited.

A copy of its worksheet is, and its certificate replaces the old one.
"""

import copy

from sqlalchemy import select

from gaugebook.lab.calibrations.operations import evaluated, require_state
from gaugebook.lab.calibrations.schemas import CalibrationData, CalibrationView
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import Reason

_KEPT = (
    *CalibrationData.model_fields,
    "uuid",
    "method",
    "method_title",
    "title",
    "operator_id",
    "contributor_ids",
)


def amend(actor: Actor, certificate_id: int, data: Reason) -> CalibrationView:
    with actor.changing(Permission.RECORD, "calibration.amend", data.reason) as work:
        original = work.get(Calibration, work.get(Certificate, certificate_id).calibration_id)
        return prepare_amendment(work, original, data.reason, {})


def prepare_amendment(
    work: Work, original: Calibration, reason: str, substitutes: dict[str, int]
) -> CalibrationView:
    """Asking for it is no work on it, so whoever asks may still approve it."""
    require_state(original, "amended", "approved")
    if work.session.scalar(
        select(Calibration.id).filter_by(replaces_id=original.id).where(Calibration.status != "withdrawn")
    ):
        raise ConflictError("An amendment of this certificate is already in preparation.")
    draft = Calibration(
        **{name: copy.deepcopy(getattr(original, name)) for name in _KEPT},
        status="draft",
        status_reason="",
        replaces_id=original.id,
        amendment_reason=reason,
        substitutes=substitutes or None,
    )
    return evaluated(work, work.add(draft))
