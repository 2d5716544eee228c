"""Whether a document is ours, unchanged and still valid."""

import datetime
import hashlib

from sqlalchemy import select

from gaugebook.formats.seal import BrokenSealError, sealed_by
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.errors import NotFoundError
from gaugebook.lab.laboratory import Laboratory, Work
from gaugebook.lab.seals.tables import SealKey
from gaugebook.lab.views import View, view_with


class PublicStatus(View):
    """All that anyone with its link may know."""

    document: str
    number: str
    laboratory: str
    is_demo: bool
    issued_on: datetime.date
    status: str
    replaced_by_number: str | None
    is_replacement_valid: bool
    file_matches: bool | None


def status_by_token(laboratory: Laboratory, token: str, file: bytes | None = None) -> PublicStatus:
    """A stranger's file is only hashed, and never parsed."""
    with laboratory.actor().reading() as work:
        certificate = (
            work.session.scalar(select(Certificate).filter_by(token=token)) if token.isprintable() else None
        )
        if certificate is None:
            raise NotFoundError("This laboratory has issued no document with this link.")
        return _status(work, certificate, file)


def verify_file(laboratory: Laboratory, pdf: bytes) -> PublicStatus:
    """Raises BrokenSealError."""
    with laboratory.actor().reading() as work:
        sealed_by(pdf, set(work.session.scalars(select(SealKey.fingerprint))))
        # A signature does not cover the room in which it stands, so a byte there shows only in the hash.
        certificate = work.session.scalar(
            select(Certificate).filter_by(pdf_sha256=hashlib.sha256(pdf).hexdigest())
        )
        if certificate is None:
            raise BrokenSealError(
                "It has this laboratory's seal, but is not byte for byte a document on record."
            )
        return _status(work, certificate, pdf)


def _status(work: Work, certificate: Certificate, file: bytes | None) -> PublicStatus:
    matches = None if file is None else hashlib.sha256(file).hexdigest() == certificate.pdf_sha256
    replacement = certificate.replacement
    return view_with(
        PublicStatus,
        certificate,
        laboratory=work.settings.name,
        is_demo=work.settings.is_demo,
        is_replacement_valid=replacement is not None and replacement.status in ("issued", "rendering"),
        file_matches=matches,
    )
