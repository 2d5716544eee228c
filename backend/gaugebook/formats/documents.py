"""The documents that a laboratory hands out."""

import datetime
from functools import cache
from typing import Any

from gaugebook.formats import pdf
from gaugebook.formats.chain import Chain
from gaugebook.formats.record import Record
from gaugebook.formats.templating import environment

_templates = cache(environment)


def certificate_pdf(record: Record, logo: bytes | None, record_sha256: str) -> bytes:
    return _document("certificate.html", record, logo, record_sha256=record_sha256)


def traceability_pdf(record: Record, chain: Chain, logo: bytes | None, drawn_at: datetime.datetime) -> bytes:
    return _document("traceability.html", record, logo, chain=chain, drawn_at=drawn_at)


def _document(template: str, record: Record, logo: bytes | None, **context: Any) -> bytes:
    logo_uri = pdf.data_uri(logo, "image/png") if logo else None
    return document_pdf(template, record.paper, record=record, logo=logo_uri, **context)


def document_pdf(template: str, paper: str = "A4", **context: Any) -> bytes:
    html = _templates().get_template(template).render(**context)
    return pdf.render(html, _templates().get_template("print.css").render(paper=paper))
