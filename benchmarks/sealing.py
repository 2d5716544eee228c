"""From the approval to the sealed, stored PDF, against WeasyPrint alone on the same HTML."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

from benchmarks.timing import cpu_times, report
from gaugebook.formats import documents
from gaugebook.formats.fonts import font_faces, font_path
from gaugebook.lab.accounts.operations import acting_as
from gaugebook.lab.calibrations.review import approve
from gaugebook.lab.calibrations.schemas import Approval
from gaugebook.lab.certificates.operations import get_certificate, get_file, get_record
from gaugebook.lab.certificates.verifying import verify_file
from gaugebook.lab.database import Database
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.upgrading import migrate
from tests.support.laboratory import PASSWORD, Lab

ROUNDS = 7


def _compare(lab: Lab, points: int) -> bool:
    # One more for the round that warms up, and one for the HTML.
    waiting = [lab.submitted(lab.inputs(points=points)) for _ in range(ROUNDS + 2)]
    lab.user("approver")
    approver = acting_as(lab.laboratory.actor(), "approver")

    def ours() -> int:
        approved = approve(approver, waiting.pop()["id"], Approval(password=PASSWORD))
        run_job(lab.laboratory, approved.job.id)
        return approved.certificate_id

    first = get_certificate(approver, ours())
    html, stylesheet = documents.paper_html(
        "certificate.html",
        get_record(approver, first.id),
        documents.Stationery(),
        record_sha256=first.record_sha256,
        is_self_signed=True,
    )

    def alone() -> bytes:
        fonts = FontConfiguration()
        sheet = CSS(string=font_faces(font_path().as_uri()) + stylesheet, font_config=fonts)
        return HTML(string=html).write_pdf(stylesheets=[sheet], font_config=fonts)

    times = cpu_times({"Gaugebook": ours, "WeasyPrint": alone}, ROUNDS)
    for certificate_id in range(first.id, first.id + ROUNDS + 2):
        verify_file(lab.laboratory, get_file(approver, certificate_id, "pdf").content)
    return report(
        f"Approval to sealed PDF, {points} points", times, times["Gaugebook"] / times["WeasyPrint"], 2
    )


def speed() -> Iterator[bool]:
    with tempfile.TemporaryDirectory() as folder:
        database = Database(f"sqlite:///{Path(folder, 'gaugebook.sqlite3')}")
        migrate(database)
        lab = Lab.in_process(database)
        for points in (2, 30):
            yield _compare(lab, points)
        database.engine.dispose()
