"""Text as instruments and people save it."""

import codecs
import re

import charset_normalizer

from gaugebook.methods.problems import InvalidInputError

LONGEST_TEXT = 2_000_000

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "utf-32": "UTF-32",
    "cp1252": "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "cp850": "Western (DOS 850)",
    "cp866": "Cyrillic (DOS 866)",
    "mac-roman": "Western (Macintosh)",
    "gb18030": "Chinese (GB 18030)",
    "cp950": "Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (Windows-949)",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "gb18030", "cp932", "cp949", "cp950"]
_SAMPLE = 200_000
# What the letters of another code page turn into when they are read as Western ones.
_NOT_WESTERN = re.compile(r"[^\W\d_][ƒ„†‡ˆ‰‹”•˜›Ÿ¡¢£¤¥¦§¨©ª¬¯¸¹¼½¾¿][a-z]|[a-z]{2}[³ŠŽŒŸ][a-z]|£[a-zó]{2}")


def decode_text(content: bytes) -> str:
    """An instrument's file, which is kept whole in a worksheet."""
    text, _ = decode(content)
    if len(text) > LONGEST_TEXT:
        raise InvalidInputError.at("file", f"is longer than {LONGEST_TEXT} characters")
    return text


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the encoding that it was read in."""
    encoding = encoding or _unicode_encoding(content) or _code_page(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InvalidInputError.at("file", f"is not in {ENCODINGS[encoding]} at line {line}") from None
    if "\0" in text:
        raise InvalidInputError.at("file", "is not a text file")
    # DOS programs end a file with Ctrl-Z.
    return text.rstrip("\x1a").replace("\f", "").replace("\ufeff", ""), encoding


def _unicode_encoding(content: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if content.startswith(mark)), None):
        return marked
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) * 20 > len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    if b"\0" in content:
        raise InvalidInputError.at("file", "is not a text file")
    try:
        content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(content: bytes) -> str:
    """Detectors fail on a Western file with one ° in it, so they get only what has whole foreign words."""
    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines)[:_SAMPLE].rpartition(b"\n")[0] if len(lines) > 1000 else b"\n".join(lines)
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    if sum(run for run in runs if run > 2) * 2 > sum(runs):
        words = re.findall(r"[^\x00-\x7f]{3,}", sample.decode("cp1251", errors="replace"))
        russian = [each for each in words if re.fullmatch("[«№]?([А-ЯЁ]?[а-яё]+|[А-ЯЁ]+)»?", each)]
        if len(russian) >= 0.8 * len(words):
            return "cp1251"
        if found := charset_normalizer.from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best():
            return found.encoding
    else:
        western = sample.decode("cp1252", errors="replace")
        is_mixed = re.search(rb"[\xc2\xc3][\x80-\xbf]", sample)
        if "\ufffd" not in western and not _NOT_WESTERN.search(western) and not is_mixed:
            return "cp1252"
    raise InvalidInputError.at(
        "file",
        "is in a code page that cannot be told from its text: choose the encoding, or save it as UTF-8",
    )
