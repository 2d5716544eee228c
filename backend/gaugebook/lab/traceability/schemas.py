import datetime

from gaugebook.formats.chain import Chain
from gaugebook.formats.record import Stage
from gaugebook.lab.views import View
from gaugebook.metrology.decisions import Verdict


class ResultView(View):
    """What one certificate says about one item."""

    id: int
    equipment_id: int
    label: str
    kind: str
    """Of its statement."""
    stage: Stage
    number: str
    """Of its certificate."""
    certificate_id: int | None
    external_certificate_id: int | None
    measured_on: datetime.date
    summary: str
    verdict: Verdict | None
    withdrawn: bool
    correction: str | None
    """The case in which this version of the value was worked out."""


class Exploration(View):
    result: ResultView
    points: list[str]
    point: int
    """The index of the one that the shares belong to."""
    upstream: Chain
    downstream: Chain
    """After the first link, the certificates that rest on it."""
    has_more: bool
