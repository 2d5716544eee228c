import uuid
from collections.abc import Sequence

from sqlalchemy import func, select

from gaugebook.formats.headlines import summary
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.equipment.clearing import put_in_force
from gaugebook.lab.equipment.drift import verdict_on
from gaugebook.lab.equipment.events import follow_proof
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.errors import ConflictError, ForbiddenError
from gaugebook.lab.external_certificates.schemas import (
    CoveredItem,
    CoveredItemView,
    ExternalCertificateData,
    ExternalCertificateQuery,
    ExternalCertificateView,
)
from gaugebook.lab.external_certificates.tables import ExternalCertificate
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.impact.opening import react_to_withdrawal
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.paging import has_text
from gaugebook.lab.permissions import Permission
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.lab.views import Reason, view_with
from gaugebook.methods.catalogue import statements_for
from gaugebook.methods.problems import InvalidInputError, all_problems, validate
from gaugebook.methods.statements import store_root


def list_external_certificates(
    actor: Actor, query: ExternalCertificateQuery
) -> Page[ExternalCertificateView]:
    with actor.reading() as work:
        return page_of_rows(work, ExternalCertificate, query, lambda rows: _views(work, rows))


def get_external_certificate(actor: Actor, certificate_id: int) -> ExternalCertificateView:
    with actor.reading() as work:
        return _views(work, [work.get(ExternalCertificate, certificate_id)])[0]


def get_external_file(actor: Actor, certificate_id: int) -> Download:
    with actor.reading() as work:
        certificate = work.get(ExternalCertificate, certificate_id)
        return Download(certificate.file_name, store.load(work, certificate.file_sha256))


def enter_external_certificate(actor: Actor, data: ExternalCertificateData) -> ExternalCertificateView:
    with actor.changing(Permission.RECORD, "external-certificate.enter") as work:
        certificate = add_external_certificate(
            work, data, data.file.name, store.store(work, data.file.content)
        )
        results = _results_of(work, [certificate])
        put_in_force(work, results)
        reschedule(work, *(each.equipment for each in results))
        return _views(work, [certificate])[0]


def add_external_certificate(
    work: Work, data: ExternalCertificateData, file_name: str, file_sha256: str
) -> ExternalCertificate:
    """With a file that is already stored. The caller reschedules its items."""
    work.require_past("calibrated_on", data.calibrated_on)
    twins = select(ExternalCertificate.id).where(
        has_text(work, ExternalCertificate, "number", data.number),
        func.lower(ExternalCertificate.issuer) == func.lower(data.issuer),
        ExternalCertificate.withdrawal_reason.is_(None),
    )
    if work.session.scalar(twins):
        # Entered twice, its values would count as independent of themselves.
        raise InvalidInputError.at("number", "is already entered for this issuer")
    certificate = ExternalCertificate(
        **data.model_dump(exclude={"file", "items"}),
        uuid=uuid.uuid4().hex,
        file_name=file_name,
        file_sha256=file_sha256,
        entered_by=work.user.username,
    )
    work.add(certificate)
    with all_problems() as under:
        for index, item in enumerate(data.items):
            with under(f"items.{index}"):
                work.add(_result(work, certificate, index, item))
    return certificate


def check_external_certificate(actor: Actor, certificate_id: int) -> ExternalCertificateView:
    with actor.changing(Permission.RECORD, "external-certificate.check") as work:
        certificate = work.get(ExternalCertificate, certificate_id)
        if certificate.withdrawal_reason or certificate.checked_on:
            raise ConflictError(
                f"This entry is already {'withdrawn' if certificate.withdrawal_reason else 'checked'}."
            )
        if certificate.entered_by == work.user.username and not work.settings.works_alone:
            raise ForbiddenError("You entered this certificate, so someone else must check it.")
        certificate.checked_by, certificate.checked_on = work.user.username, work.today
        return _views(work, [certificate])[0]


def withdraw_external_certificate(actor: Actor, certificate_id: int, data: Reason) -> ExternalCertificateView:
    with actor.changing(Permission.APPROVE, "external-certificate.withdraw", data.reason) as work:
        certificate = work.get(ExternalCertificate, certificate_id)
        if certificate.withdrawal_reason:
            raise ConflictError("This certificate is already withdrawn.")
        certificate.withdrawal_reason = data.reason
        results = _results_of(work, [certificate])
        for result in results:
            result.withdrawn = True
            reschedule(work, result.equipment)
        follow_proof(work, results, data.reason)
        react_to_withdrawal(work, results, data.reason)
        return _views(work, [certificate])[0]


def _result(work: Work, certificate: ExternalCertificate, index: int, item: CoveredItem) -> CertifiedResult:
    equipment = work.named_by("equipment_id", Equipment, item.equipment_id)
    kinds = statements_for(equipment.kind)
    if (kind := str(item.statement.get("kind"))) not in kinds:
        raise InvalidInputError.at("statement.kind", f"must be one of {', '.join(kinds)} for this item")
    statement = validate(kinds[kind], item.statement, "statement")
    namespace = f"external-certificate/{certificate.uuid}" + (
        f"/{index}" if certificate.independent_values else ""
    )
    try:
        stored = store_root(
            statement,
            namespace=namespace,
            origin=certificate.number,
            correlated=not certificate.independent_values,
        )
    except InvalidInputError as error:
        raise error.under("statement") from None
    return CertifiedResult.of(
        stored,
        item.stage,
        verdict=verdict_on(equipment, stored, item.verdict),
        equipment_id=equipment.id,
        external_certificate_id=certificate.id,
        measured_on=certificate.calibrated_on,
        valid_until=certificate.valid_until,
        as_entered=item.statement,
    )


def _results_of(work: Work, certificates: Sequence[ExternalCertificate]) -> Sequence[CertifiedResult]:
    covered = CertifiedResult.external_certificate_id.in_([each.id for each in certificates])
    return work.session.scalars(select(CertifiedResult).where(covered).order_by(CertifiedResult.id)).all()


def _views(work: Work, rows: Sequence[ExternalCertificate]) -> list[ExternalCertificateView]:
    views = {row.id: ExternalCertificateView.model_validate(row) for row in rows}
    for result in (each for each in _results_of(work, rows) if each.is_as_entered):
        item = view_with(
            CoveredItemView,
            result,
            result_id=result.id,
            label=result.equipment.label,
            summary=summary(result.statement.headline(), as_stated=True),
            statement=result.as_entered or {},
        )
        views[result.external_certificate_id or 0].items.append(item)
    return list(views.values())
