"""The Jinja set-up that pages and documents share, so that both show the same figures."""

import datetime
import re
from collections.abc import Callable, Mapping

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
from gaugebook.formats.typography import symbol, with_symbols
from gaugebook.formats.verdicts import VERDICTS, show_conformity
from gaugebook.metrology.notation import MINUS, UNIT_GAP, write_fixed

Row = tuple[str, str]


def _as_picture(draw: Callable[..., bytes]) -> Callable[..., str]:
    return lambda *arguments: data_uri(draw(*arguments), "image/svg+xml")


def _tint(colour: str) -> str:
    """Pale enough to print on."""
    return "#" + "".join(
        f"{round(229.5 + int(colour[start : start + 2], 16) / 10):02x}" for start in (1, 3, 5)
    )


def _moment(moment: datetime.datetime) -> str:
    """2026-03-01 14:05 UTC+01:00"""
    offset = moment.isoformat()[-6:] if moment.utcoffset() else ""
    return f"{moment:%Y-%m-%d %H:%M} UTC{offset.replace('-', MINUS)}"


def _within_a_sentence(label: str) -> str:
    """Only an ordinary word loses its capital, and no symbol or abbreviation."""
    return re.sub(r"^[A-Z](?=[a-z]{2})", lambda found: found[0].lower(), label)


def _in_two_columns(groups: Mapping[str, list[Row]]) -> list[list[tuple[str, list[Row]]]]:
    """Each group goes to the column that is shorter so far. A single one is cut in two."""
    columns: list[list[tuple[str, list[Row]]]] = [[], []]
    for group in groups.items():
        min(columns, key=lambda column: sum(len(rows) + 2 for _, rows in column)).append(group)
    if len(groups) == 1:
        [(heading, rows)] = groups.items()
        half = (len(rows) + 1) // 2
        return [[(heading, rows[:half])], [(UNIT_GAP, rows[half:])]]
    return columns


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
        with_symbols=with_symbols,
        in_two_columns=_in_two_columns,
        moment=_moment,
        within_a_sentence=_within_a_sentence,
        tint=_tint,
        decimals=write_fixed,
        qr=_as_picture(qr_svg),
        plot=_as_picture(plot_svg),
        distribution=_as_picture(distribution_svg),
        trend=_as_picture(trend_svg),
    )
    return templates
