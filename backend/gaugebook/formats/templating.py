"""The Jinja set-up that pages and documents share, so that both show the same figures."""

from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined

from gaugebook.formats.chain import ROUTES
from gaugebook.formats.chain_figure import lay_out
from gaugebook.formats.presentation import Presentation
from gaugebook.formats.record import STAGE_NAMES
from gaugebook.formats.typography import symbol


def environment(*loaders: BaseLoader) -> Environment:
    templates = Environment(
        loader=ChoiceLoader([*loaders, PackageLoader("gaugebook_templates", ".")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(present=Presentation, lay_out=lay_out, ROUTES=ROUTES, STAGE_NAMES=STAGE_NAMES)
    templates.filters["symbol"] = symbol
    return templates
