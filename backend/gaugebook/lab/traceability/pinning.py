"""Which results an amendment uses: those of the calibration that it replaces, or what has taken
their place.
"""

from dataclasses import dataclass, field

from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.chain import references_of
from gaugebook.lab.traceability.tables import CertifiedResult


@dataclass(frozen=True)
class Pins:
    results: dict[CertifiedResult, CertifiedResult] = field(default_factory=dict)
    """Each that is used, with the one by which the standard's validity on that day is judged."""
    replaced_id: int | None = None
    """The calibration whose own results must not serve."""


def pins_of(work: Work, calibration: Calibration) -> Pins:
    if calibration.replaces_id is None:
        return Pins()
    original, pinned = work.get(Calibration, calibration.replaces_id), {}
    is_same_day = original.measurement_start_date == calibration.measurement_start_date
    for _, used in references_of(work, original.id) if is_same_day else ():
        if used:
            result = work.get(CertifiedResult, (calibration.substitutes or {}).get(str(used.id), used.id))
            while result.superseded_by_id:
                result = work.get(CertifiedResult, result.superseded_by_id)
            if not result.withdrawn:
                pinned[result] = _in_force_then(work, original, used)
    return Pins(pinned, original.id)


def _in_force_then(work: Work, original: Calibration, used: CertifiedResult) -> CertifiedResult:
    """An earlier amendment may itself have used a later certificate's values."""
    earlier = next((int(old) for old, new in (original.substitutes or {}).items() if new == used.id), None)
    if original.replaces_id is None:
        return used
    return _in_force_then(
        work, work.get(Calibration, original.replaces_id), work.get(CertifiedResult, earlier or used.id)
    )
