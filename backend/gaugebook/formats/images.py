"""Uploaded pictures."""

import io

from PIL import Image, ImageOps

_MOST_PIXELS = 40_000_000


def as_logo(content: bytes) -> bytes:
    """A PNG of a size fit for a letterhead. Raises ValueError with the cause."""
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            logo = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise ValueError("has more than 40 million pixels") from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError("is not a readable PNG or JPEG picture") from None
    logo.thumbnail((1200, 400))
    output = io.BytesIO()
    logo.save(output, "PNG")
    return output.getvalue()
