"""The documents that a laboratory hands out."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from gaugebook.formats import pdf
from gaugebook.formats.papers import Label, LabelSheet
from gaugebook.formats.record import Letterhead
from gaugebook.formats.templating import environment

Pictures = Mapping[str, bytes]
"""PNG files by their hash."""

_templates = cache(environment)


def paper_pdf(template: str, record: Letterhead, pictures: Pictures, **context: Any) -> bytes:
    """A document under the laboratory's letterhead."""
    uris = {sha256: pdf.data_uri(content, "image/png") for sha256, content in pictures.items()}
    return document_pdf(template, record.paper, record=record, pictures=uris, **context)


def labels_pdf(laboratory: str, labels: Sequence[Label | None], sheet: LabelSheet) -> bytes:
    """None leaves a place empty."""
    html = _templates().get_template("labels.html").render(laboratory=laboratory, labels=labels, sheet=sheet)
    return pdf.render(html, _templates().get_template("labels.css").render(sheet=sheet))


def document_pdf(template: str, paper: str = "A4", **context: Any) -> bytes:
    html = _templates().get_template(template).render(**context)
    return pdf.render(html, _templates().get_template("print.css").render(paper=paper))
