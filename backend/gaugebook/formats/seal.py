"""The laboratory's seal on a PDF: PAdES B-B, certifying that no change is allowed."""

import datetime
import io
import logging
import warnings
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from gaugebook.methods.problems import InvalidInputError

_PEM, _DER = serialization.Encoding.PEM, serialization.Encoding.DER
_SELF_SIGNED_YEARS = 30
_Result = TypeVar("_Result")

# It comes of importing pyHanko. No seal uses DSA, and a user can do nothing about it.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


class BrokenSealError(Exception):
    """Its text says why the file is not an unchanged document of this laboratory."""


@dataclass(frozen=True)
class Key:
    """Both in PEM. The first certificate is the key's own, and the others are its issuers."""

    private_key: str
    certificates: str

    @property
    def certificate(self) -> x509.Certificate:
        return x509.load_pem_x509_certificate(self.certificates.encode())

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()


def self_signed_key(laboratory: str, now: datetime.datetime) -> Key:
    private = ec.generate_private_key(ec.SECP256R1())
    common_name = f"Self-signed seal of {laboratory}".encode()[:64].decode(errors="ignore")
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, common_name)])
    builder = x509.CertificateBuilder(
        name,
        name,
        private.public_key(),
        x509.random_serial_number(),
        now - datetime.timedelta(days=1),
        now + datetime.timedelta(days=365 * _SELF_SIGNED_YEARS),
    )
    only_signing = x509.KeyUsage(True, True, *[False] * 7)
    return _key(private, [builder.add_extension(only_signing, critical=True).sign(private, hashes.SHA256())])


def key_from_pkcs12(content: bytes, password: str) -> Key:
    try:
        private, certificate, issuers = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except ValueError:
        raise InvalidInputError.at("file", "is no PKCS#12 file, or the pass phrase is wrong") from None
    if certificate is None or not isinstance(private, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey):
        raise InvalidInputError.at("file", "must hold an RSA or elliptic-curve key, and its certificate")
    if private.key_size < (2048 if isinstance(private, rsa.RSAPrivateKey) else 256):
        raise InvalidInputError.at("file", "has a key that is too short")
    return _key(private, [certificate, *issuers])


def _key(
    private: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey, certificates: list[x509.Certificate]
) -> Key:
    written = private.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return Key(written.decode(), b"".join(each.public_bytes(_PEM) for each in certificates).decode())


def _apart(work: Callable[[], _Result]) -> _Result:
    """pyHanko starts an event loop, which fails in a thread that already runs one."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(work).result()


def seal(pdf: bytes, key: Key, reason: str) -> bytes:
    from asn1crypto import x509 as asn1  # With pyHanko, this takes a second to load.
    from pyhanko.keys import load_private_key_from_pemder_data
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    chain = [
        asn1.Certificate.load(each.public_bytes(_DER))
        for each in x509.load_pem_x509_certificates(key.certificates.encode())
    ]
    private = load_private_key_from_pemder_data(key.private_key.encode(), None)
    issuers: Any = SimpleCertificateStore
    signer = signers.SimpleSigner(chain[0], private, issuers.from_certs(chain[1:]))
    described = signers.PdfSignatureMetadata(
        field_name="Seal",
        reason=reason,
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    return bytes(_apart(lambda: signers.sign_pdf(writer, described, signer)).getvalue())


def sealed_by(pdf: bytes, fingerprints: Collection[str]) -> str:
    """Which of these keys sealed the whole, unchanged file. Raises BrokenSealError. It uses no network."""
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign import validation
    from pyhanko_certvalidator import ValidationContext

    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        signatures = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
        if not signatures:
            raise BrokenSealError("The file has no seal.")
        certificate = signatures[0].signer_cert
        if (fingerprint := str(certificate.sha256.hex())) not in fingerprints:
            raise BrokenSealError(
                f"The seal is not this laboratory's. It names: {certificate.subject.human_friendly}."
            )
        # The key is known to be ours, so neither its issuer nor its expiry since then matters.
        trust = ValidationContext(
            trust_roots=[certificate], moment=certificate.not_valid_before, allow_fetching=False
        )
        status = _apart(lambda: validation.validate_pdf_signature(signatures[0], trust, skip_diff=True))
    except BrokenSealError:
        raise
    except Exception as error:  # A damaged file can fail anywhere in the parser.
        raise BrokenSealError(f"The file is damaged, or is no PDF ({type(error).__name__}).") from None
    if not (status.intact and status.valid):
        raise BrokenSealError("The file was changed after it was sealed.")
    if status.coverage != validation.SignatureCoverageLevel.ENTIRE_FILE:
        raise BrokenSealError("Something was added to the file after it was sealed.")
    return fingerprint
