"""The Jinja set-up that pages and documents share, so that both show the same figures."""

from collections.abc import Callable

from jinja2 import BaseLoader, ChoiceLoader, Environment, StrictUndefined

from gaugebook.formats.chain import ROUTES
from gaugebook.formats.chain_figure import lay_out
from gaugebook.formats.distributions import distribution_svg, show_monte_carlo
from gaugebook.formats.fonts import FAMILIES
from gaugebook.formats.images import qr_svg
from gaugebook.formats.pdf import data_uri
from gaugebook.formats.plots import plot_svg, trend_svg
from gaugebook.formats.presentation import Presentation
from gaugebook.formats.record import STAGE_NAMES
from gaugebook.formats.shipped_templates import shipped_templates
from gaugebook.formats.typesetting import typeset
from gaugebook.formats.typography import symbol
from gaugebook.formats.verdicts import VERDICTS, show_conformity
from gaugebook.metrology.notation import write_fixed


def _as_picture(draw: Callable[..., bytes]) -> Callable[..., str]:
    return lambda *arguments: data_uri(draw(*arguments), "image/svg+xml")


def _tint(colour: str) -> str:
    """Pale enough to print on."""
    return "#" + "".join(
        f"{round(229.5 + int(colour[start : start + 2], 16) / 10):02x}" for start in (1, 3, 5)
    )


def environment(*loaders: BaseLoader, kind: type[Environment] = Environment) -> Environment:
    templates = kind(
        loader=ChoiceLoader([*loaders, shipped_templates()]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(present=Presentation, lay_out=lay_out, ROUTES=ROUTES, STAGE_NAMES=STAGE_NAMES)
    templates.globals.update(
        show_conformity=show_conformity,
        show_monte_carlo=show_monte_carlo,
        typeset=typeset,
        VERDICTS=VERDICTS,
        FONT_FAMILIES=FAMILIES,
    )
    templates.filters.update(
        symbol=symbol,
        tint=_tint,
        decimals=write_fixed,
        qr=_as_picture(qr_svg),
        plot=_as_picture(plot_svg),
        distribution=_as_picture(distribution_svg),
        trend=_as_picture(trend_svg),
    )
    return templates
