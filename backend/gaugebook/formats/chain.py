"""A traceability chain: calibrations that each point back to those they rest on."""

import datetime

from pydantic import computed_field

from gaugebook.methods.evaluation import Frozen

ROUTES = {
    "national-institute": "National metrology institute (CIPM MRA)",
    "accredited-laboratory": "Accredited laboratory",
    "primary-realisation": "Primary realisation of the unit",
    "reference-material": "Certified reference material",
    "other": "Other supplier",
}


class Link(Frozen):
    id: str
    name: str
    asset_number: str
    equipment_id: int | None = None
    issuer: str = ""
    number: str = ""
    date: datetime.date | None = None
    result: str = ""
    route: str | None = None
    """Only a root has one."""
    certificate_id: int | None = None
    external_certificate_id: int | None = None
    sha256: str = ""
    """Of an outside certificate's file, or of the signed record of one of ours."""
    sources: list[str]
    broken: str = ""
    """Why the chain breaks here."""


class Chain(Frozen):
    links: list[Link]
    """The first is the calibration whose chain it is."""

    @computed_field  # type: ignore[prop-decorator]
    @property
    def is_unbroken(self) -> bool:
        return not any(link.broken for link in self.links)
