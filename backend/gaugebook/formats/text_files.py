"""Text as instruments and people save it."""

import codecs

from gaugebook.methods.problems import InvalidInputError

LONGEST_TEXT = 2_000_000


def decode_text(content: bytes) -> str:
    """UTF-8 or UTF-16, or else Windows' Western code page."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            # DOS programs end a file with Ctrl-Z.
            text = content.decode(encoding).rstrip("\x1a")
        except UnicodeDecodeError:
            continue
        if len(text) > LONGEST_TEXT:
            raise InvalidInputError.at("file", f"is longer than {LONGEST_TEXT} characters")
        if "\0" not in text:
            return text.replace("\f", "")
    raise InvalidInputError.at("file", "is not a text file")
