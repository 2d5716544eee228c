"""HTML to PDF. A document can fetch nothing: its pictures are data URIs."""

import base64
import threading

from gaugebook.formats.fonts import font_faces, font_path

_REMEDY = (
    "PDFs need the Pango library. On Debian or Ubuntu: apt-get install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0. On macOS: brew install pango."
)
_RENDERING = threading.Lock()


class RenderingError(Exception):
    pass


def require_renderer() -> None:
    try:
        import weasyprint  # noqa: F401
    except OSError as error:
        raise RenderingError(_REMEDY) from error


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def render(html: str, stylesheet: str) -> bytes:
    require_renderer()
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError, URLFetcher

    with _RENDERING:
        fonts = FontConfiguration()
        faces = CSS(
            string=font_faces(font_path().as_uri()),
            font_config=fonts,
            url_fetcher=URLFetcher(allowed_protocols={"file"}),
        )
        inline_only = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
        try:
            sheets = [faces, CSS(string=stylesheet, font_config=fonts, url_fetcher=inline_only)]
            pdf: bytes = HTML(string=html, url_fetcher=inline_only).write_pdf(
                stylesheets=sheets, font_config=fonts
            )
        except FatalURLFetchingError as error:
            raise RenderingError(
                f"The document tried to load something from outside itself: {error}"
            ) from None
    return pdf
