import datetime
from typing import Literal

from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.lists import Query, sorting
from gaugebook.lab.views import Id, View, Word

CertificateStatus = Literal["rendering", "issued", "superseded", "withdrawn"]


class CertificateQuery(Query):
    sort: str = sorting("number", "title", "issued_on")
    method: Word | None = None
    customer_id: Id | None = None
    equipment_id: Id | None = None
    issued_on_from: datetime.date | None = None
    issued_on_until: datetime.date | None = None


class CertificateView(View):
    id: int
    number: str
    document: str
    """Its heading, such as “Calibration certificate”."""
    method: str
    method_title: str
    status: CertificateStatus
    title: str
    """What was calibrated."""
    calibration_id: int
    customer_id: int | None
    customer_name: str | None = None
    issued_on: datetime.date
    record_sha256: str
    pdf_sha256: str | None
    dcc_sha256: str | None
    withdrawal_reason: str | None
    replaced_by_id: int | None
    replaced_by_number: str | None
    job: JobView | None = None
    """The rendering, until there is a PDF. Not given in lists."""
