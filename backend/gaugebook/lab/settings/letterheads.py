"""How the laboratory's documents look today."""

from gaugebook import __version__
from gaugebook.formats.documents import Pictures
from gaugebook.formats.record import Letterhead, Party
from gaugebook.lab.files import store
from gaugebook.lab.laboratory import Work
from gaugebook.lab.views import view_with


def letterhead_of(work: Work) -> Letterhead:
    return view_with(
        Letterhead,
        work.settings,
        laboratory=Party.model_validate(work.settings, from_attributes=True),
        software_version=__version__,
    )


def pictures_of(work: Work, letterhead: Letterhead) -> Pictures:
    return {sha256: store.load(work, sha256) for sha256 in letterhead.pictures}
