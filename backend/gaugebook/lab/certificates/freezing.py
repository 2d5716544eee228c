"""Gathers everything that a certificate prints into one record."""

import datetime
from collections import defaultdict
from zoneinfo import ZoneInfo

from gaugebook.formats.chain import Chain, Link
from gaugebook.formats.changes import changes_between
from gaugebook.formats.printable import unprintable_in
from gaugebook.formats.record import (
    Accreditation,
    Amendment,
    Item,
    Party,
    Record,
    Run,
    Runs,
    Signature,
    Standard,
    Wording,
)
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.calibrations.assessment import Assessment
from gaugebook.lab.calibrations.resolving import Resolution
from gaugebook.lab.calibrations.schemas import CalibrationData
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.database import fingerprint
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.laboratory import Work
from gaugebook.lab.orders.progress import item_behind
from gaugebook.lab.settings.letterheads import letterhead_of
from gaugebook.lab.traceability.chain import link_id, links_from
from gaugebook.lab.traceability.standing import due_date, months_after
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.methods.evaluation import Basis
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.decisions import FAILING


def freeze(
    work: Work,
    calibration: Calibration,
    assessment: Assessment,
    basis: Basis,
    number: str | None = None,
    approver: User | None = None,
    verification_url: str = "",
) -> Record:
    """Without a number and an approver, it is the record of a preview."""
    settings, resolution = work.settings, assessment.resolution
    owner = resolution.items[0].customer
    printed = CalibrationData.model_fields.keys() & Record.model_fields.keys()
    others = [work.get(User, each) for each in calibration.contributor_ids if each != calibration.operator_id]
    runs = [_on_basis(run, basis) for run in Runs.model_validate(calibration.runs).runs]
    stated = {name: getattr(calibration, name) for name in printed}
    stated["recalibration_date"] = _recalibration_date(work, calibration, runs[-1])
    is_accredited = (
        approver and settings.accreditation and any(run.evaluation.is_within_scope for run in runs)
    )
    record = Record(
        **dict(letterhead_of(work)),
        **stated,
        accreditation=Accreditation(statement=settings.accreditation, mark_sha256=settings.mark_sha256)
        if is_accredited
        else None,
        number=number,
        issued_on=work.today if number else None,
        verification_url=verification_url,
        wording=Wording(**{name: getattr(settings, f"{name}_wording") for name in Wording.model_fields}),
        rounding=settings.rounding,
        customer=_party(owner) if owner else None,
        method=resolution.method.id,
        method_title=resolution.method.title,
        method_standard=resolution.method.standard,
        document="Notice of unsuitability" if runs[-1].evaluation.reasons else resolution.method.document,
        is_verification=resolution.method.is_verification,
        whole=_whole(resolution),
        items=[_item(each) for each in resolution.items],
        standards=_standards(work, resolution),
        chain=_chain(work, resolution, number or "", calibration.last_day),
        runs=runs,
        procedure=resolution.method.procedure,
        checks=assessment.checks,
        operators=[each.name for each in (calibration.operator, *others)],
        signature=_signature(work, approver) if approver else None,
    )
    if calibration.replaces_id:
        record = _as_amendment(work, calibration, record)
    if complaint := unprintable_in(record):
        raise ConflictError(complaint)
    return record


def _as_amendment(work: Work, calibration: Calibration, record: Record) -> Record:
    original = work.get(Calibration, calibration.replaces_id or 0)
    if original.status != "approved" or original.certificate is None:
        raise ConflictError("The certificate that this amends has been withdrawn meanwhile.")
    replaced = Record.model_validate(original.certificate.record)
    amendment = Amendment(
        replaces=original.certificate.number,
        replaced_issued_on=original.certificate.issued_on,
        replaced_sha256=original.certificate.record_sha256,
        reason=calibration.amendment_reason,
        changes=changes_between(replaced, record),
    )
    # Whoever corrects a certificate has not thereby done its measuring.
    operators = replaced.operators if calibration.last_day == original.last_day else record.operators
    return record.model_copy(update={"amendment": amendment, "operators": operators})


def identity_hash(work: Work, resolution: Resolution) -> str:
    """Binds an approval to the names that were submitted, which are in the register and can change there."""
    owner = resolution.items[0].customer
    named = [
        *map(_item, resolution.items),
        *_standards(work, resolution),
        _whole(resolution),
        _party(owner) if owner else None,
    ]
    return fingerprint([each.model_dump(mode="json") for each in named if each])


def _recalibration_date(work: Work, calibration: Calibration, as_left: Run) -> datetime.date | None:
    """Only by agreement, and never for an item that is left out of tolerance."""
    if as_left.evaluation.reasons or as_left.evaluation.verdict_on("item") in FAILING:
        return None
    ordered = item_behind(work, work.find(Calibration, calibration.replaces_id or 0) or calibration)
    months = ordered.order.recalibration_months if ordered else None
    return calibration.recalibration_date or (
        months_after(work, calibration.last_day, months) if months else None
    )


def _party(row: object) -> Party:
    return Party.model_validate(row, from_attributes=True)


def _on_basis(run: Run, basis: Basis) -> Run:
    evaluation = run.evaluation if basis == "first-order" else run.by_monte_carlo
    if evaluation is None:
        raise InvalidInputError.at(
            "basis", "cannot be Monte Carlo, since the worksheet does not ask for it in every run"
        )
    return run.model_copy(update={"evaluation": evaluation, "by_monte_carlo": None})


def _signature(work: Work, approver: User) -> Signature:
    local_time = work.now.astimezone(ZoneInfo(work.settings.time_zone)).replace(microsecond=0)
    return Signature(
        name=approver.name, position=approver.position, at=local_time, meaning="Reviewed and approved"
    )


def _chain(work: Work, resolution: Resolution, number: str, day: datetime.date) -> Chain:
    references = resolution.references
    end = Link(
        id="this",
        name=resolution.name_items(lambda item: item.name),
        asset_number=resolution.name_items(lambda item: item.asset_number),
        issuer=work.settings.name,
        number=number,
        date=day,
        sources=list(dict.fromkeys(map(link_id, references))),
    )
    return Chain(links=[end, *links_from(work, references)])


def _item(equipment: Equipment) -> Item:
    kind = equipment_kinds()[equipment.kind]
    return Item(
        equipment_id=equipment.id,
        asset_number=equipment.asset_number,
        name=equipment.name,
        kind=kind.printed or kind.title,
        manufacturer=equipment.manufacturer,
        model=equipment.model,
        serial_number=equipment.serial_number,
        firmware=equipment.firmware,
        parts=[_item(part) for part in equipment.parts if part.status != "retired"],
    )


def _whole(resolution: Resolution) -> Item | None:
    return _item(resolution.whole).model_copy(update={"parts": []}) if resolution.whole else None


def _standards(work: Work, resolution: Resolution) -> list[Standard]:
    lapsing = {(use.equipment, use.result) for use in resolution.standards}
    standards = (
        Standard(
            role=use.label,
            asset_number=use.equipment.asset_number,
            name=use.equipment.name,
            serial_number=use.equipment.serial_number,
            certificate_number=use.result.number if use.result else "",
            due_on=due_date(work, use.result)
            if use.result and (use.equipment, use.result) in lapsing
            else None,
        )
        for use in resolution.uses
        if use.role == "reference"
    )
    roles = defaultdict(list)
    for standard in dict.fromkeys(standards):
        roles[standard.model_copy(update={"role": ""})].append(standard.role)
    return [standard.model_copy(update={"role": "; ".join(each)}) for standard, each in roles.items()]
