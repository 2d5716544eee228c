"""HTML to PDF/A-3b. A document can fetch nothing: its pictures are data URIs."""

import atexit
import base64
import datetime
import gc
import itertools
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from gaugebook.formats.fonts import font_faces, font_path, fonts_for, for_embedding

_REMEDY = (
    "PDFs need the Pango library. On Debian or Ubuntu: apt-get install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0. On macOS: brew install pango."
)
_RENDERED = itertools.count(1)
_RENDERING = threading.Lock()


class RenderingError(Exception):
    pass


@dataclass(frozen=True)
class Embedded:
    """The document in another form."""

    name: str
    description: str
    content: bytes
    made_at: datetime.datetime


def require_renderer() -> None:
    try:
        import weasyprint  # noqa: F401
    except OSError as error:
        raise RenderingError(_REMEDY) from error


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def render(html: str, stylesheet: str, embedded: Sequence[Embedded] = ()) -> bytes:
    require_renderer()
    from weasyprint import CSS, HTML, Attachment
    from weasyprint.urls import FatalURLFetchingError, URLFetcher

    fallbacks, missing = fonts_for(html)
    # Left in, it would be set in whatever font the host has.
    html = html.translate(dict.fromkeys(map(ord, missing), "?"))
    rules = tuple(
        f'@font-face {{ font-family: "{name}"; src: url("{_font_url(path, html)}"); }}'
        for name, path in fallbacks.items()
    )
    attachments = [
        Attachment(
            string=each.content,
            name=each.name,
            description=each.description,
            relationship="Alternative",
            created=each.made_at,
            modified=each.made_at,
        )
        for each in embedded
    ]
    with _RENDERING:
        # A layout is megabytes of cycles, and lives long enough for Python to leave it lying.
        if next(_RENDERED) % 10 == 0:
            gc.collect()
        brings_fonts = "@font-face" in (html + stylesheet).lower()
        fonts, faces = _fonts(rules) if brings_fonts else _shared_fonts(rules, time.time() // 86_400)
        inline_only = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
        try:
            sheets = [faces, CSS(string=stylesheet, font_config=fonts, url_fetcher=inline_only)]
            pdf: bytes = HTML(string=html, url_fetcher=inline_only).write_pdf(
                stylesheets=sheets,
                font_config=fonts,
                pdf_variant="pdf/a-3b",
                attachments=attachments,
                finisher=_finish,
            )
        except FatalURLFetchingError as error:
            raise RenderingError(
                f"The document tried to load something from outside itself: {error}"
            ) from None
    return pdf


def _fonts(rules: Sequence[str]) -> tuple[Any, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    fonts, local = FontConfiguration(), URLFetcher(allowed_protocols={"file", "data"})
    faces = "\n".join([font_faces(font_path().as_uri()), *rules])
    return fonts, CSS(string=faces, font_config=fonts, url_fetcher=local)


@lru_cache(maxsize=4)
def _shared_fonts(rules: tuple[str, ...], day: float) -> tuple[Any, Any]:
    """Shared by the documents that need the same fonts, since each new configuration leaks half a megabyte.

    It is made anew each day, because its files are temporary ones, which a system may clear away.
    """
    return _fonts(rules)


atexit.register(_shared_fonts.cache_clear)


def _font_url(path: Path, text: str) -> str:
    return data_uri(for_embedding(path, text), "font/otf") if path.suffix == ".otf" else path.as_uri()


def _finish(_: Any, pdf: Any) -> None:
    _drop_empty_resources(pdf)
    for each in pdf.objects:
        # PDF/A forbids smoothing a picture, which WeasyPrint asks for.
        if "Interpolate" in getattr(each, "extra", ()):
            each.extra["Interpolate"] = "false"


def _drop_empty_resources(pdf: Any) -> None:
    """A PDF/A check cannot judge a file that has patterns or shadings, even if their lists are empty."""
    by_reference = {each.reference: each for each in pdf.objects}
    for resources in (each for each in pdf.objects if isinstance(each, dict)):
        for name in ("Pattern", "Shading"):
            listed = resources.get(name)
            if name in resources and not (by_reference.get(listed) if isinstance(listed, bytes) else listed):
                del resources[name]
