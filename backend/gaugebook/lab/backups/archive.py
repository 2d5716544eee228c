"""The archive: a ZIP file with a manifest, a table per member, and each stored file under its hash."""

import datetime
import hashlib
import json
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from pydantic import BaseModel, ValidationError

from gaugebook.lab.errors import ConflictError

FORMAT = 1
_MANIFEST = "manifest.json"


class Manifest(BaseModel):
    format: int = FORMAT
    software_version: str
    created_at: datetime.datetime
    database_revision: str
    audit_head: str
    columns: dict[str, list[str]]
    """By table. Each line of `tables/NAME.jsonl` is one row, as an array in this order."""
    sha256: dict[str, str]
    """By member. Those under `files/` are named by theirs."""


class DamagedArchiveError(ConflictError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"This is no whole Gaugebook backup: {cause}. Nothing was restored.")


class ArchiveWriter:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.sha256: dict[str, str] = {}

    def add(self, name: str, source: IO[bytes]) -> None:
        source.seek(0)
        self.sha256[name] = _hash_of(source)
        source.seek(0)
        with self._archive.open(name, "w", force_zip64=True) as member:
            shutil.copyfileobj(source, member)

    def add_file(self, content: bytes) -> str:
        sha256 = hashlib.sha256(content).hexdigest()
        if f"files/{sha256}" not in self._archive.NameToInfo:
            self._archive.writestr(f"files/{sha256}", content)
        return sha256

    def finish(self, manifest: Manifest) -> None:
        self._archive.writestr(_MANIFEST, manifest.model_dump_json(indent=1))


class ArchiveReader:
    """Whatever it hands out has been checked against its hash."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        with self._member(_MANIFEST) as member:
            self.manifest = _manifest_in(member.read())
        for name, sha256 in self.manifest.sha256.items():
            with self._member(name) as member:
                if _hash_of(member) != sha256:
                    raise DamagedArchiveError(f"{name} does not match its hash")

    def rows(self, table: str) -> Iterator[list[Any]]:
        name = f"tables/{table}.jsonl"
        if name not in self.manifest.sha256:
            raise DamagedArchiveError(f"{name} is missing")
        with self._member(name) as member:
            yield from map(json.loads, member)

    def file(self, sha256: str) -> bytes:
        with self._member(f"files/{sha256}") as member:
            content = member.read()
        if hashlib.sha256(content).hexdigest() != sha256:
            raise DamagedArchiveError(f"files/{sha256} does not match its hash")
        return content

    def templates(self) -> dict[str, bytes]:
        names = [name for name in self.manifest.sha256 if name.startswith("templates/")]
        return {name.removeprefix("templates/"): self._archive.read(name) for name in names}

    @contextmanager
    def _member(self, name: str) -> Iterator[IO[bytes]]:
        if name not in self._archive.NameToInfo:
            raise DamagedArchiveError(f"{name} is missing")
        try:
            with self._archive.open(name) as member:
                yield member
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError):
            raise DamagedArchiveError(f"{name} cannot be read") from None


@contextmanager
def writing(target: IO[bytes]) -> Iterator[ArchiveWriter]:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        yield ArchiveWriter(archive)


@contextmanager
def reading(source: IO[bytes]) -> Iterator[ArchiveReader]:
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise DamagedArchiveError("it is another kind of file, or was cut short") from None
    with archive:
        yield ArchiveReader(archive)


def _manifest_in(text: bytes) -> Manifest:
    document = json.loads(text)
    if isinstance(document, dict) and document.get("format") not in (None, FORMAT):
        raise ConflictError("A newer version of Gaugebook wrote this backup. Upgrade to restore it.")
    try:
        return Manifest.model_validate(document)
    except ValidationError:
        raise DamagedArchiveError(f"{_MANIFEST} is not that of a backup") from None


def _hash_of(source: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while block := source.read(2**20):
        digest.update(block)
    return digest.hexdigest()
