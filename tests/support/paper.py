"""Reading a PDF as poppler does."""

import csv
import io
import re
import subprocess
from decimal import ROUND_CEILING, Decimal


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
