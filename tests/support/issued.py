"""What every issued certificate must be, as tools other than Gaugebook judge it."""

import io
import subprocess
import tempfile

import pikepdf
import pikepdf.pdfa

from tests.support.dcc import assert_agrees, assert_valid_dcc
from tests.support.paper import assert_well_set


def before_sealing(pdf):
    """The seal is appended, so the first revision is the file as it was rendered."""
    return pdf[: pdf.index(b"%%EOF") + len(b"%%EOF\n")]


def assert_archival(pdf):
    """pikepdf cannot judge a sealed file."""
    report = pikepdf.pdfa.validate_written(io.BytesIO(before_sealing(pdf)), "3b")
    assert report.verdict == "pass", report


def pdfsig(pdf):
    """It exits 0 whatever it finds."""
    with tempfile.NamedTemporaryFile(suffix=".pdf") as file:
        file.write(pdf)
        file.flush()
        return subprocess.run(["pdfsig", "-nocert", file.name], capture_output=True, text=True).stdout


def assert_sealed(pdf):
    found = pdfsig(pdf)
    assert "Signature is Valid" in found, found
    assert "Total document signed" in found, found


def assert_well_issued(caller, certificate_id):
    """Returns the PDF."""
    pdf, xml = (caller.get(f"/certificates/{certificate_id}/{form}") for form in ("pdf", "dcc"))
    assert_archival(pdf)
    assert_sealed(pdf)
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        assert {name: each.get_file().read_bytes() for name, each in opened.attachments.items()} == {
            "dcc.xml": xml
        }
    assert_valid_dcc(xml)
    assert_agrees(xml, pdf)
    assert_well_set(pdf)
    return pdf


def assert_all_well_issued(caller):
    """Whatever has become of them since: a superseded or withdrawn one keeps its files."""
    address = "/certificates"
    while address:
        page = caller.get(address)
        for certificate in page["items"]:
            try:
                assert_well_issued(caller, certificate["id"])
            except AssertionError as error:
                error.add_note(f"In {certificate['number']}, of the method {certificate['method']}")
                raise
        address = page["next"] and page["next"].partition("/api/v1")[2]
