import datetime
from collections.abc import Callable
from typing import Literal

from gaugebook.lab.views import View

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
Progress = Callable[[float, str], None]


class JobView(View):
    id: int
    kind: JobKind
    subject_id: int
    status: Literal["queued", "running", "done", "failed", "cancelled"]
    progress: float
    message: str
    created_at: datetime.datetime
    pdf_name: str | None

    @property
    def is_finished(self) -> bool:
        return self.status not in ("queued", "running")
