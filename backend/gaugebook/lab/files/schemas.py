import base64
import binascii
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from pydantic import field_validator

from gaugebook.methods.about import About
from gaugebook.methods.form import Form

LARGEST_FILE = 20 * 2**20


class Upload(Form):
    name: Annotated[str, About("File name")]
    content_base64: str

    @field_validator("content_base64")
    @classmethod
    def _is_a_file(cls, encoded: str) -> str:
        try:
            size = len(base64.b64decode("".join(encoded.split()), validate=True))
        except (binascii.Error, ValueError):
            raise ValueError("is not valid base64") from None
        if size > LARGEST_FILE:
            raise ValueError(f"is larger than {LARGEST_FILE // 2**20} MiB")
        return encoded

    @cached_property
    def content(self) -> bytes:
        return base64.b64decode(self.content_base64)


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes
    media_type: str = "application/octet-stream"
    """Set only for what Gaugebook made itself, so that a browser never runs an upload."""
