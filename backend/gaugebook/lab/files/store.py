import hashlib

from sqlalchemy import select

from gaugebook.lab.errors import ConflictError
from gaugebook.lab.files.tables import StoredFile
from gaugebook.lab.laboratory import Work


def store(work: Work, content: bytes) -> str:
    sha256 = hashlib.sha256(content).hexdigest()
    if not work.session.scalar(select(StoredFile.sha256).where(StoredFile.sha256 == sha256)):
        work.add(StoredFile(sha256=sha256, content=content))
    return sha256


def load(work: Work, sha256: str) -> bytes:
    content = work.session.get_one(StoredFile, sha256).content
    if hashlib.sha256(content).hexdigest() != sha256:
        raise ConflictError(
            "The stored file no longer matches its hash. Run `gaugebook check`, and restore a backup."
        )
    return content
