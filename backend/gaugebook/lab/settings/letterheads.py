"""How the laboratory's documents look."""

from typing import Any

from gaugebook import __version__
from gaugebook.formats import documents
from gaugebook.formats.record import Letterhead, Party
from gaugebook.lab.files import store
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.views import view_with


def letterhead_of(work: Work) -> Letterhead:
    laboratory = Party.model_validate(work.settings, from_attributes=True)
    return view_with(Letterhead, work.settings, laboratory=laboratory, software_version=__version__)


def stationery_of(actor: Actor, letterhead: Letterhead) -> documents.Stationery:
    with actor.reading() as work:
        pictures = {sha256: store.load(work, sha256) for sha256 in letterhead.pictures}
    return documents.Stationery(pictures, actor.laboratory.templates)


def paper_of_today(actor: Actor, template: str, **context: Any) -> bytes:
    with actor.reading() as work:
        letterhead = letterhead_of(work)
    return documents.paper_pdf(template, letterhead, stationery_of(actor, letterhead), **context)
