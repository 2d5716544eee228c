"""Uploaded pictures, and QR codes."""

import io

import segno
from PIL import Image, ImageOps

from gaugebook.methods.problems import InvalidInputError

_MOST_PIXELS = 60_000_000


def as_logo(content: bytes) -> bytes:
    """A PNG of a size fit for a letterhead."""
    return _reduced(content, (1200, 400), "RGBA", "PNG")


def as_preview(content: bytes) -> bytes:
    return _reduced(content, (1280, 1280), "RGB", "JPEG")


def qr_svg(text: str) -> bytes:
    output = io.BytesIO()
    segno.make_qr(text, error="m").save(output, kind="svg", border=0, omitsize=True)
    return output.getvalue()


def _reduced(content: bytes, size: tuple[int, int], mode: str, kind: str) -> bytes:
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            image.draft("RGB", size)
            picture = ImageOps.exif_transpose(image).convert(mode)
    except Image.DecompressionBombError:
        raise InvalidInputError.at("file", "has more than 60 million pixels") from None
    except (OSError, SyntaxError, ValueError):
        raise InvalidInputError.at("file", "is not a readable PNG or JPEG picture") from None
    picture.thumbnail(size)
    output = io.BytesIO()
    picture.save(output, kind)
    return output.getvalue()
