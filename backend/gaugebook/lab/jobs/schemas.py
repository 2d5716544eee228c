import datetime
from collections.abc import Callable
from typing import Literal, NamedTuple

from gaugebook.lab.lists import Query
from gaugebook.lab.views import View, Word

JobKind = Literal[
    "evaluation",
    "certificate",
    "preview",
    "traceability",
    "labels",
    "delivery-note",
    "analysis",
    "case-document",
    "comparison-report",
    "exploration",
    "import",
]
Queue = Literal["documents", "evaluations"]
"""Work that can take minutes has a queue of its own, so that no certificate waits behind it."""
Progress = Callable[[float, str], None]


class Kind(NamedTuple):
    title: str
    queue: Queue
    subjects: str | None
    """The resource that its `subject_id` belongs to."""


KINDS: dict[str, Kind] = {
    "evaluation": Kind("Evaluation", "evaluations", "calibrations"),
    "analysis": Kind("Impact analysis", "evaluations", "analyses"),
    "import": Kind("Import", "evaluations", "imports"),
    "certificate": Kind("Certificate", "documents", "certificates"),
    "preview": Kind("Preview", "documents", "calibrations"),
    "traceability": Kind("Traceability report", "documents", "certificates"),
    "labels": Kind("Labels", "documents", "equipment"),
    "delivery-note": Kind("Delivery note", "documents", None),
    "case-document": Kind("Case document", "documents", "cases"),
    "comparison-report": Kind("Comparison report", "documents", "comparisons"),
    "exploration": Kind("Chain report", "documents", "results"),
}


class JobQuery(Query):
    status: Word | None = None
    kind: Word | None = None


class JobView(View):
    id: int
    kind: JobKind
    subject_id: int
    """Of the record that it works on."""
    status: Literal["queued", "running", "done", "failed", "cancelled"]
    progress: float
    """From 0 to 1."""
    message: str
    attempts: int
    request_id: str
    """Of the request that asked for it, as the logs have it."""
    created_at: datetime.datetime
    started_at: datetime.datetime | None
    finished_at: datetime.datetime | None
    pdf_name: str | None
    """Set once `/jobs/{id}/pdf` has a file."""

    @property
    def is_finished(self) -> bool:
        return self.status not in ("queued", "running")


class Backlog(View):
    queue: Queue
    queued: int
    running: int
    failed: int
    """With no later job for the same thing. Only a certificate's counts for longer than a week."""
    longest_wait: float
    """In seconds."""
