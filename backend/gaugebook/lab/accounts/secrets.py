"""Passwords and random tokens. Only hashes are stored."""

import hashlib
import secrets
import threading
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

_HASHER = PasswordHasher()
_HASHING = threading.Semaphore(1)
"""A hash takes 64 MiB and several threads, so a crowd of sign-ins must queue."""


def _encoded(secret: str) -> bytes:
    return unicodedata.normalize("NFC", secret).encode(errors="replace")


def hash_password(password: str) -> str:
    with _HASHING:
        return _HASHER.hash(_encoded(password))


def password_matches(password_hash: str | None, password: str) -> bool:
    """Takes as long for an unknown user as for a known one."""
    expected = password_hash or _decoy()
    try:
        with _HASHING:
            return _HASHER.verify(expected, _encoded(password)) and password_hash is not None
    except VerificationError:
        return False


@cache
def _decoy() -> str:
    return hash_password(new_token())


def new_token() -> str:
    return secrets.token_urlsafe(32)


def hash_token(token: str) -> str:
    return hashlib.sha256(_encoded(token)).hexdigest()


def same(first: str, second: str) -> bool:
    return secrets.compare_digest(_encoded(first), _encoded(second))
