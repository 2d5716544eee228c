"""The frozen record of a certificate. It holds everything that is printed."""

import datetime
from typing import Any, Literal

from gaugebook.formats.chain import Chain
from gaugebook.methods.evaluation import Evaluation, Finding, Frozen
from gaugebook.methods.scope import Capability
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.rounding import RoundingMode

Stage = Literal["as_found", "as_left", "as_found_and_left"]
STAGE_NAMES = {"as_found": "As found", "as_left": "As left", "as_found_and_left": "As found and as left"}


COLOUR = "#17567f"


class Run(Frozen):
    """`inputs`, `influences` and `scope` are all that `gaugebook evaluate` needs to repeat it."""

    stage: Stage
    inputs: dict[str, Any]
    influences: list[Influence]
    scope: list[Capability] = []
    evaluation: Evaluation
    by_monte_carlo: Evaluation | None = None
    """Until approval: the same on the Monte Carlo basis, which the approver may certify instead."""


class Runs(Frozen):
    runs: list[Run]


class Party(Frozen):
    name: str
    address: str
    country: str
    contact: str


class Item(Frozen):
    equipment_id: int
    asset_number: str
    name: str
    kind: str
    manufacturer: str
    model: str
    serial_number: str
    firmware: str
    parts: list["Item"]


class Standard(Frozen):
    role: str
    asset_number: str
    name: str
    serial_number: str
    certificate_number: str
    due_on: datetime.date | None


class Signature(Frozen):
    name: str
    position: str
    at: datetime.datetime
    meaning: str


class Letterhead(Frozen):
    """What every document has of the laboratory."""

    laboratory: Party
    software_version: str
    is_demo: bool
    paper: str
    decimal_mark: str
    colour: str
    logo_sha256: str | None

    @property
    def pictures(self) -> list[str]:
        return [self.logo_sha256] if self.logo_sha256 else []


class Accreditation(Frozen):
    statement: str
    mark_sha256: str | None


class Wording(Frozen):
    validity: str
    reproduction: str
    traceability: str
    """Each is empty where the built-in sentence holds."""


class Amendment(Frozen):
    replaces: str
    """The number of the certificate that this one takes the place of."""
    replaced_issued_on: datetime.date
    replaced_sha256: str
    """Of its signed record."""
    reason: str
    changes: list[str]


class Record(Runs, Letterhead):
    format: Literal[1] = 1
    """A signed record is never migrated: a new field needs a default, any other change a new format."""
    number: str | None
    """Null in a preview."""
    issued_on: datetime.date | None
    rounding: RoundingMode
    accreditation: Accreditation | None
    """Only if it is signed, and has a result within the scope."""
    amendment: Amendment | None = None
    verification_url: str = ""
    wording: Wording
    customer: Party | None
    method: str
    method_title: str
    method_standard: str
    procedure: dict[str, Any] | None
    """The definition, if the method is the laboratory's own."""
    document: str
    """Its title."""
    is_verification: bool
    whole: Item | None
    """The set that the items are members of."""
    items: list[Item]
    standards: list[Standard]
    chain: Chain
    checks: list[Finding]
    """In an issued record, the warnings that the approver acknowledged."""
    operators: list[str]
    signature: Signature | None

    measurement_start_date: datetime.date
    measurement_end_date: datetime.date | None
    received_on: datetime.date | None
    condition_on_receipt: str
    receipt_deviation: str
    conditioning: str
    order_reference: str
    location: str
    adjustment: str
    as_found_missing: str
    deviations: str
    customer_data: str
    external_results: str = ""
    remarks: str
    opinions: str = ""
    recalibration_date: datetime.date | None

    @property
    def reasons(self) -> list[str]:
        """If there are any, it is a notice of unsuitability."""
        return self.runs[-1].evaluation.reasons

    @property
    def pictures(self) -> list[str]:
        mark = self.accreditation.mark_sha256 if self.accreditation else None
        return [*super().pictures, *([mark] if mark else [])]
