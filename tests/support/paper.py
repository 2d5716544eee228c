"""Reading a PDF as poppler does."""

import csv
import io
import itertools
import re
import subprocess
from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from lxml import etree

_MM = 25.4 / 72
_WATERMARK = 50
_OF_PROGRAMS = re.compile(r"\de[-+]\d|[a-z]_[a-z]|\b(nan|inf|True$|False$)\b")

_STATED = re.compile(r"([\d.,]+(?:[ \u202f]\d{1,3})*) ± ([\d.,]+(?:[ \u202f]\d{1,3})*)\)")


def pages_of(pdf):
    text = subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout.decode()
    return text.replace("\u00a0", " ").split("\f")[:-1]


def words_of(pdf):
    """All the text on one line, with the gaps in groups of digits closed."""
    return " ".join(" ".join(pages_of(pdf)).replace("\u202f", "").split())


def result_rows(page):
    """Each line that starts with a row number and ends with k, as that number and the rest without spaces."""
    found = re.findall(r"^\s*(\d+)\s+([\d−].*\d\.\d\d)\s*$", page, re.MULTILINE)
    return [(int(number), re.sub(r"\s", "", rest)) for number, rest in found]


def assert_matches_publication(readings, results, pdf):
    """The unrounded results agree with the published ones, and the PDF prints them rounded."""
    rows = [row for page in pages_of(pdf) for row in result_rows(page)]
    published = list(csv.DictReader(io.StringIO(readings)))
    assert [number for number, _ in rows] == list(range(1, 15))
    for index, (line, (_, printed)) in enumerate(zip(published, rows, strict=True)):
        result, expanded = results[f"points.{index}.relative_error"], float(line["published U(e)"])
        assert abs(result["value"] - float(line["published e"])) <= 0.04 * expanded
        assert abs(result["U"] / expanded - 1) <= 0.04

        percent = Decimal(repr(result["U"])) * 100
        rounded = percent.quantize(Decimal(1).scaleb(percent.adjusted() - 1), ROUND_CEILING)
        error = (Decimal(line["p_ind / Pa"]) / Decimal(line["p_cal / Pa"]) - 1) * 100
        assert printed.endswith(f"{error.quantize(rounded)}{rounded}2.00")


class Piece(NamedTuple):
    """A run of text, placed in mm."""

    text: str
    left: float
    right: float
    top: float
    points: float


def _pieces_by_page(pdf):
    """Each page's width, and what stands between its header and its footer."""
    command = ["pdftohtml", "-xml", "-i", "-q", "-stdout", "-zoom", "1", "-", "unused"]
    root = etree.fromstring(subprocess.run(command, input=pdf, capture_output=True, check=True).stdout)
    sizes = {font.get("id"): float(font.get("size")) for font in root.iter("fontspec")}
    for page in root.iter("page"):
        width, height = (float(page.get(name)) * _MM for name in ("width", "height"))
        pieces = []
        for text in page.iter("text"):
            left, length, top = (float(text.get(name)) * _MM for name in ("left", "width", "top"))
            if 18 < top < height - 22 and (words := "".join(text.itertext()).strip()):
                pieces.append(Piece(words, left, left + length, top, sizes[text.get("font")]))
        yield width, [piece for piece in pieces if piece.points < _WATERMARK]


def assert_well_set(pdf, quoted=()):
    """Nothing that a reader would take for a misprint. `quoted` are names of fields that it may print."""
    for number, (width, pieces) in enumerate(_pieces_by_page(pdf), start=1):
        assert pieces, f"Page {number} is empty"
        for piece in pieces:
            assert 21 < piece.left <= piece.right < width - 17, f"In a margin of page {number}: {piece}"
            is_exempt = any(each in piece.text for each in ("://", *quoted))
            assert is_exempt or not _OF_PROGRAMS.search(piece.text), f"Raw on page {number}: {piece}"
        for one, other in itertools.combinations(pieces, 2):
            shared = min(one.right, other.right) - max(one.left, other.left)
            assert abs(one.top - other.top) > 1 or shared < 1, f"Overprinted on page {number}: {one}, {other}"
        bottom = max(piece.top for piece in pieces)
        for piece in (piece for piece in pieces if piece.top > bottom - 2):
            is_heading = piece.points >= 12 or re.match(r"Table \d+\.", piece.text)
            assert not is_heading, f"Last on page {number}: {piece}"
    _assert_rounded_by_their_uncertainty("\n".join(pages_of(pdf)))


def _assert_rounded_by_their_uncertainty(text):
    for stated in _STATED.finditer(text):
        value, expanded = (Decimal(re.sub(r"\s", "", each).replace(",", ".")) for each in stated.groups())
        assert value.as_tuple().exponent == expanded.as_tuple().exponent, f"Two last places in {stated[0]}"
        assert len(expanded.normalize().as_tuple().digits) <= 2, f"Too many digits in {stated[0]}"


def proofread(pdf):
    """Its words, if it is well set."""
    assert_well_set(pdf)
    return words_of(pdf)
