"""A result's chain in both directions, with each certificate's share of its uncertainty."""

from collections.abc import Sequence

from sqlalchemy import select

from gaugebook.formats.chain import Chain, Link
from gaugebook.formats.headlines import summary
from gaugebook.formats.typography import shown_unit
from gaugebook.lab.calibrations.tables import CalibrationEquipment
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.impact.dependents import nearest_dependents
from gaugebook.lab.jobs.queue import enqueue
from gaugebook.lab.jobs.schemas import JobView, Progress
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.letterheads import paper_of_today
from gaugebook.lab.traceability.chain import links_from
from gaugebook.lab.traceability.schemas import Exploration, ResultView
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.lab.views import view_with
from gaugebook.metrology.notation import write_plain

MOST_DRAWN = 50


def list_results(actor: Actor, equipment_id: int, query: Query) -> Page[ResultView]:
    with actor.reading() as work:
        own = CertifiedResult.equipment_id == work.get(Equipment, equipment_id).id
        return page_of_rows(work, CertifiedResult, query, lambda rows: list(map(result_view, rows)), own)


def explore(actor: Actor, result_id: int, point: int = 0) -> Exploration:
    with actor.reading() as work:
        result = work.get(CertifiedResult, result_id)
        links = links_from(work, [(result.equipment, result)])
        headline = result.statement.headline()
        places = (
            [write_plain(each, shown_unit(headline.abscissa), 4) for each in headline.places]
            if headline.abscissa
            else []
        )
        point = min(point, max(0, len(places) - 1))
        downstream, has_more = _downstream(work, result, links[0])
        return Exploration(
            result=result_view(result),
            points=places,
            point=point,
            upstream=Chain(links=with_shares(work, links, result, point)),
            downstream=downstream,
            has_more=has_more,
        )


def request_pdf(actor: Actor, result_id: int, point: int) -> JobView:
    with actor.changing(Permission.READ, "result.pdf") as work:
        return enqueue(work, "exploration", work.get(CertifiedResult, result_id).id, point=point)


def render_exploration(actor: Actor, result_id: int, progress: Progress, *, point: int) -> Download:
    explored = explore(actor, result_id, point)
    progress(0.3, "Drawing the chain")
    pdf = paper_of_today(actor, "exploration.html", explored=explored, drawn_at=actor.laboratory.clock())
    return Download(f"Traceability of {explored.result.label}.pdf", pdf, "application/pdf")


def results_of(work: Work, certificate: Certificate) -> Sequence[CertifiedResult]:
    own = select(CertifiedResult).filter_by(calibration_id=certificate.calibration_id, corrects_id=None)
    return work.session.scalars(own.order_by(CertifiedResult.stage == "as_found", CertifiedResult.id)).all()


def result_view(result: CertifiedResult) -> ResultView:
    stated = summary(result.statement.headline(), as_stated=result.is_as_entered)
    certificate_id = result.certificate and result.certificate.id
    return view_with(
        ResultView, result, label=result.equipment.label, summary=stated, certificate_id=certificate_id
    )


def with_shares(work: Work, links: list[Link], result: CertifiedResult, point: int) -> list[Link]:
    """The variance that each certificate adds, as a share. The first link of a certificate has all of it."""
    values = result.statement.headline().values
    left = {name: size**2 for name, size in (values[point].components or {}).items()} if values else {}
    if not (total := sum(left.values())):
        return links
    origins = {each.id: each.origin for each in result.stored.influences}
    shares: dict[tuple[str, str], float] = {}
    for link in links[1:]:
        brought = work.get(CertifiedResult, link.result_id).stored.influences if link.result_id else []
        own = [
            each.id
            for each in brought
            if origins.get(each.id) in (link.number, link.asset_number) and each.id in left
        ]
        shares[link.issuer, link.number] = (
            shares.get((link.issuer, link.number), 0.0) + sum(map(left.pop, own)) / total
        )
    first = links[0].model_copy(update={"share": sum(left.values()) / total})
    return [
        first,
        *(
            link.model_copy(update={"share": shares.pop((link.issuer, link.number), None)})
            for link in links[1:]
        ),
    ]


def _downstream(work: Work, result: CertifiedResult, top: Link) -> tuple[Chain, bool]:
    resting = nearest_dependents(work, result.id, MOST_DRAWN)
    drawn = select(Certificate).where(Certificate.calibration_id.in_(resting[: MOST_DRAWN - 1]))
    certificates = work.session.scalars(drawn.order_by(Certificate.id)).all()
    names = {each.calibration_id: f"certificate-{each.id}" for each in certificates}
    used = select(
        CalibrationEquipment.calibration_id, CertifiedResult.id, CertifiedResult.calibration_id
    ).join(CertifiedResult)
    sources: dict[int, dict[str, None]] = {each: {} for each in names}
    for user, result_id, maker in work.session.execute(
        used.where(CalibrationEquipment.calibration_id.in_(names))
    ):
        if source := top.id if result_id == result.id else names.get(maker or 0):
            sources[user][source] = None
    links = [
        Link(
            id=names[each.calibration_id],
            name=each.title,
            asset_number=each.method_title,
            issuer=each.customer_name or work.settings.name,
            number=each.number,
            date=each.issued_on,
            certificate_id=each.id,
            sources=list(sources[each.calibration_id]),
            note="" if each.status in ("issued", "rendering") else each.status.capitalize(),
        )
        for each in certificates
    ]
    return Chain(links=[top.model_copy(update={"sources": [], "route": None, "broken": ""}), *links]), len(
        resting
    ) == MOST_DRAWN
