"""What open cases mean for work that has not been issued yet."""

from collections.abc import Iterator

from sqlalchemy import select

from gaugebook.lab.calibrations.resolving import Resolution
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.impact.tables import Case, Decision, Substitute
from gaugebook.lab.laboratory import Work
from gaugebook.methods.evaluation import Finding
from gaugebook.methods.report import Check

IN_A_CASE = Check(
    "reference-case", "warn", "A reference's certificate is in question", "Look at that case before you sign."
)
UPSTREAM = Check(
    "case-upstream",
    "block",
    "This amendment rests on a certificate that the case has not settled",
    "Settle that one first.",
)


def findings_on_cases(work: Work, calibration: Calibration, resolution: Resolution) -> Iterator[Finding]:
    results = {result.id: result for _, result in resolution.references if result}
    questioned = select(Case, Substitute.result_id, Substitute.is_root).join(
        Substitute, Substitute.analysis_id == Case.analysis_id
    )
    own_case = work.session.scalar(select(Decision.case_id).filter_by(amendment_id=calibration.id))
    for case, result_id, is_root in work.session.execute(
        questioned.where(Case.status == "open", Substitute.result_id.in_(results))
    ):
        result = results[result_id]
        if is_root and case.analysis.since and calibration.last_day < case.analysis.since:
            continue
        cleared = select(Decision.id).filter_by(
            case_id=case.id, analysis_id=case.analysis_id, outcome="no-effect"
        )
        if is_root or not work.session.scalar(
            cleared.filter_by(certificate_id=result.certificate and result.certificate.id)
        ):
            check = UPSTREAM if case.id == own_case and not is_root else IN_A_CASE
            yield check.found(f"{result.number} of {result.equipment.label}, in case {case.number}")
