"""A traceability chain: calibrations that each point back to those they rest on."""

import datetime

from pydantic import computed_field

from gaugebook.methods.evaluation import Frozen
from gaugebook.methods.hierarchy import Scheme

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
    result_id: int | None = None
    note: str = ""
    share: float | None = None
    """Of the final variance: what its certificate adds to it."""
    sha256: str = ""
    """Of an external certificate's file, or of the signed record of one of ours."""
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


def chain_of_levels(scheme: Scheme) -> Chain:
    """So that a scheme can be drawn like a chain."""
    links = []
    for level in reversed(scheme.levels):
        spans = [str(each) for each in scheme.ranges if each.level == level.name]
        sources = [each.source for each in scheme.transfers if each.target == level.name]
        limits = "; ".join(str(each) for each in scheme.limits if each.level == level.name)
        links.append(
            Link(
                id=level.name,
                name=level.name,
                issuer=level.receives_by,
                number="; ".join(spans),
                asset_number=limits,
                sources=list(dict.fromkeys(sources)),
                route=None if sources else "top",
            )
        )
    return Chain(links=links)
