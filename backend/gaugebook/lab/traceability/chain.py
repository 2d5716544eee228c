"""Follows the links from a calibration's references back to the roots."""

from collections.abc import Iterable

from sqlalchemy import select

from gaugebook.formats.chain import Link
from gaugebook.formats.headlines import summary
from gaugebook.lab.calibrations.tables import CalibrationEquipment
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.tables import CertifiedResult

Reference = tuple[Equipment, CertifiedResult | None]


def link_id(reference: Reference) -> str:
    equipment, result = reference
    return f"result-{result.id}" if result else f"equipment-{equipment.id}"


def references_of(work: Work, calibration_id: int) -> list[Reference]:
    """What an approved calibration used, as it was fixed on approval."""
    uses = select(CalibrationEquipment).filter_by(calibration_id=calibration_id, role="reference")
    return [
        (use.equipment, use.result) for use in work.session.scalars(uses.order_by(CalibrationEquipment.id))
    ]


def links_from(work: Work, references: Iterable[Reference]) -> list[Link]:
    """Each link once, nearest first."""
    links: dict[str, Link] = {}
    waiting = list(references)
    for reference in waiting:
        if link_id(reference) not in links:
            result = reference[1]
            sources = references_of(work, result.calibration_id) if result and result.calibration_id else []
            links[link_id(reference)] = _link(work, reference, sources)
            waiting += sources
    return list(links.values())


def _link(work: Work, reference: Reference, sources: list[Reference]) -> Link:
    equipment, result = reference
    link = Link(
        id=link_id(reference),
        name=equipment.name,
        asset_number=equipment.asset_number,
        equipment_id=equipment.id,
        sources=list(dict.fromkeys(map(link_id, sources))),
    )
    if result is None:
        return link.model_copy(update={"broken": "It has no certificate for that day"})
    external = result.external_certificate
    broken, newest = "", result
    while newest.superseded_by_id:
        newest = work.get(CertifiedResult, newest.superseded_by_id)
    if newest.withdrawn:
        broken = f"Certificate {newest.number} is withdrawn"
    elif external and external.route == "other" and not external.evidence:
        broken = f"{external.issuer} is no accepted route to the SI, and no evidence is on file"
    elif not external and not sources:
        broken = f"Certificate {result.number} names no reference"
    return link.model_copy(
        update={
            "issuer": external.issuer if external else work.settings.name,
            "number": result.number,
            "date": result.measured_on,
            "result": summary(result.statement.headline(), as_stated=result.is_as_entered),
            "result_id": result.id,
            "note": _note(result),
            "route": external and external.route,
            "certificate_id": result.certificate and result.certificate.id,
            "external_certificate_id": external and external.id,
            "sha256": external.file_sha256
            if external
            else result.certificate and result.certificate.record_sha256,
            "broken": broken,
        }
    )


def _note(result: CertifiedResult) -> str:
    if result.correction:
        return f"As corrected in case {result.correction}"
    return (
        f"Since replaced by {result.certificate.replaced_by_number}"
        if result.superseded_by_id and result.certificate
        else ""
    )
