from sqlalchemy import select

from gaugebook.formats import seal
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.seals.schemas import SealKeyData, SealKeyView
from gaugebook.lab.seals.tables import SealKey
from gaugebook.lab.views import as_views
from gaugebook.methods.problems import InvalidInputError


def list_keys(actor: Actor, query: Query) -> Page[SealKeyView]:
    with actor.reading() as work:
        return page_of_rows(work, SealKey, query, as_views(SealKeyView))


def rotate_key(actor: Actor, data: SealKeyData) -> SealKeyView:
    actor.require(Permission.ADMINISTER)
    if data.pass_phrase and not data.file:
        # Otherwise a forgotten file would erase the laboratory's own key for a self-signed one.
        raise InvalidInputError.at("file", "is required with a pass phrase")
    key = seal.key_from_pkcs12(data.file.content, data.pass_phrase) if data.file else None
    with actor.changing(Permission.ADMINISTER, "seal.rotate") as work:
        if (
            key
            and not key.certificate.not_valid_before_utc <= work.now <= key.certificate.not_valid_after_utc
        ):
            raise InvalidInputError.at("file", "has a certificate that is not valid today")
        if former := _in_use(work):
            former.private_key, former.retired_at = None, work.now
        return SealKeyView.model_validate(_add(work, key))


def ensure_key(work: Work) -> SealKey:
    return _in_use(work) or _add(work, None)


def key_in_use(work: Work) -> tuple[seal.Key, bool]:
    """With whether it is self-signed."""
    row = _in_use(work)
    if row is None or row.private_key is None or row.expires_at < work.now:
        raise ConflictError(
            "The key of the laboratory's seal has expired. An administrator must replace it, under Settings."
        )
    return seal.Key(row.private_key, row.certificates), row.is_self_signed


def _in_use(work: Work) -> SealKey | None:
    return work.session.scalar(select(SealKey).filter_by(retired_at=None))


def _add(work: Work, given: seal.Key | None) -> SealKey:
    key = given or seal.self_signed_key(work.settings.name, work.now)
    certificate = key.certificate
    row = SealKey(
        fingerprint=key.fingerprint,
        subject="".join(filter(str.isprintable, certificate.subject.rfc4514_string())),
        is_self_signed=certificate.issuer == certificate.subject,
        certificates=key.certificates,
        private_key=key.private_key,
        expires_at=certificate.not_valid_after_utc,
        created_at=work.now,
    )
    return work.add(row)
