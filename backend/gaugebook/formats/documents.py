"""The documents that a laboratory hands out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment

from gaugebook.formats import pdf
from gaugebook.formats.decimal_comma import with_decimal_commas
from gaugebook.formats.overrides import environment_with_overrides, template_errors
from gaugebook.formats.papers import Label, LabelSheet
from gaugebook.formats.record import COLOUR, Letterhead
from gaugebook.formats.templating import environment
from gaugebook.metrology.notation import decimal_mark

_built_in = cache(environment)


@dataclass(frozen=True)
class Stationery:
    pictures: Mapping[str, bytes] = field(default_factory=dict)
    """PNG files by their hash."""
    overrides: Path | None = None
    """The folder of the laboratory's own templates."""

    @property
    def has_overrides(self) -> bool:
        return self.overrides is not None and self.overrides.is_dir()

    @property
    def templates(self) -> Environment:
        if self.overrides and self.has_overrides:
            return environment_with_overrides(self.overrides)
        return _built_in()


def paper_html(template: str, record: Letterhead, stationery: Stationery, **context: Any) -> tuple[str, str]:
    """A document under the laboratory's letterhead, with its stylesheet."""
    uris = {sha256: pdf.data_uri(content, "image/png") for sha256, content in stationery.pictures.items()}
    templates = stationery.templates
    with template_errors(stationery.has_overrides), decimal_mark(record.decimal_mark):
        html = templates.get_template(template).render(record=record, pictures=uris, **context)
        stylesheet = templates.get_template("print.css").render(paper=record.paper, colour=record.colour)
    return with_decimal_commas(html, record) if record.decimal_mark == "," else html, stylesheet


def paper_pdf(
    template: str,
    record: Letterhead,
    stationery: Stationery,
    embedded: Sequence[pdf.Embedded] = (),
    **context: Any,
) -> bytes:
    return pdf.render(*paper_html(template, record, stationery, **context), embedded)


def labels_pdf(
    laboratory: str, labels: Sequence[Label | None], sheet: LabelSheet, stationery: Stationery
) -> bytes:
    """None leaves a place empty."""
    with template_errors(stationery.has_overrides):
        html, stylesheet = (
            stationery.templates.get_template(name).render(laboratory=laboratory, labels=labels, sheet=sheet)
            for name in ("labels.html", "labels.css")
        )
    return pdf.render(html, stylesheet)


def document_pdf(template: str, **context: Any) -> bytes:
    """One that belongs to no laboratory."""
    html = _built_in().get_template(template).render(**context)
    return pdf.render(html, _built_in().get_template("print.css").render(paper="A4", colour=COLOUR))
