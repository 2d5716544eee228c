"""From an uploaded file to the root of its DCC. Nothing that the file points to is ever fetched."""

import codecs
import io
import zlib
from typing import TYPE_CHECKING

from lxml import etree

from gaugebook.formats.dcc.elements import ROOT, Element
from gaugebook.methods.problems import InvalidInputError

if TYPE_CHECKING:
    import pikepdf

LARGEST_XML = 10 * 2**20
_MOST_ATTACHMENTS = 20
_TOO_LARGE = f"larger than {LARGEST_XML // 2**20} MiB, the limit for the XML of a DCC"


def refusal(message: str) -> InvalidInputError:
    return InvalidInputError.at("file", message)


def open_dcc(content: bytes) -> Element:
    if not content.strip():
        raise refusal("is empty")
    is_pdf = b"%PDF-" in content[:1024] and not content.lstrip().startswith(b"<")
    root = _embedded(content) if is_pdf else _parse(content)
    if root.tag != ROOT:
        raise refusal(
            f"is XML, but not a Digital Calibration Certificate: its root is “{str(root.tag)[:100]}”"
        )
    if not (version := root.get("schemaVersion", "").strip()).startswith("3."):
        raise refusal(f"has the DCC schema version “{version[:20]}”, and only 3.x can be read")
    return root


def _parse(content: bytes) -> Element:
    if len(content) > LARGEST_XML:
        raise refusal(f"is {_TOO_LARGE}")
    # An editor may save a file in another encoding and leave its declaration. The mark then decides.
    marks = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16le", codecs.BOM_UTF16_BE: "utf-16be"}
    encoding = next((name for mark, name in marks.items() if content.startswith(mark)), None)
    if b"<" not in content.lstrip()[:8]:
        raise refusal("is neither XML nor a PDF")
    parser = etree.XMLParser(
        encoding=encoding,
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(content.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise refusal(f"is not well-formed XML: {error.msg[:200]}") from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise refusal("has a DOCTYPE. A DCC needs none, and entities are not read")
    return root


def _embedded(content: bytes) -> Element:
    import pikepdf

    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            attached = list(pdf.attachments.values())
            if len(attached) > _MOST_ATTACHMENTS:
                raise refusal(
                    f"is a PDF with more than {_MOST_ATTACHMENTS} attachments: upload the DCC alone"
                )
            files = dict.fromkeys(_unpacked(each.get_file().obj) for each in attached)
    except pikepdf.PasswordError:
        raise refusal("is a PDF that needs a password") from None
    except InvalidInputError:
        raise
    except (pikepdf.PdfError, zlib.error, RuntimeError, TypeError, ValueError, KeyError):
        raise refusal("is a damaged PDF") from None
    name = "digitalCalibrationCertificate"
    found = [each for each in files if name.encode() in each or name.encode("utf-16le") in each]
    if not found:
        raise refusal("is a PDF with no DCC embedded in it")
    if len(found) > 1:
        raise refusal("is a PDF with several DCCs in it: upload the one that you mean alone")
    if len(found[0]) > LARGEST_XML:
        raise refusal(f"has an attachment that is {_TOO_LARGE}")
    return _parse(found[0])


def _unpacked(stream: "pikepdf.Object") -> bytes:
    """Inflated here, and only to just past the limit, since a small stream can hold gigabytes."""
    import pikepdf

    named = stream.get("/Filter")
    filters = list(named.as_list()) if isinstance(named, pikepdf.Array) else [] if named is None else [named]
    if not filters:
        return stream.read_raw_bytes()
    if filters == [pikepdf.Name.FlateDecode]:
        return zlib.decompressobj().decompress(stream.read_raw_bytes(), LARGEST_XML + 1)
    return b""
