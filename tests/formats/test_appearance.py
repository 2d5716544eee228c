"""What a laboratory can change of its documents, and what it cannot."""

import http.server
import io
import re
import subprocess
import threading

import pytest
from PIL import Image

from gaugebook.formats import fonts, pdf, plots
from gaugebook.lab.database import Database
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.upgrading import migrate
from tests.support.issued import assert_well_issued
from tests.support.laboratory import Lab, upload
from tests.support.paper import words_of

EXTENDS = '{% extends "built-in/certificate.html" %}'
NAMES = "Μετρολογία Ильин 计量院"


@pytest.fixture
def lab(tmp_path):
    database = Database(f"sqlite:///{tmp_path}/gaugebook.sqlite3")
    migrate(database)
    (tmp_path / "templates").mkdir()
    yield Lab.in_process(database, templates=tmp_path / "templates")
    database.engine.dispose()


def picture():
    Image.new("RGB", (60, 20), "teal").save(output := io.BytesIO(), "PNG")
    return output.getvalue()


def poppler(tool, document, *options):
    return subprocess.run(
        [tool, *options, "-"], input=document, capture_output=True, check=True
    ).stdout.decode()


def test_a_new_appearance_is_for_new_certificates_only(lab, monkeypatch):
    old = lab.approved()
    before = lab.pdf(old), lab.admin.get(f"/certificates/{old['certificate_id']}/dcc")
    wording = "Copy it whole, as in clause 7.8."
    appearance = {"rounding": "nearest", "decimal_mark": ",", "paper": "Letter", "colour": "#7a1f1f"}
    lab.admin.patch("/settings", appearance | {"name": NAMES, "reproduction_wording": wording})
    assert lab.admin.request("PUT", "/settings/pictures/logo", {"file": upload(picture())}).is_success
    (lab.laboratory.templates / "certificate.html").write_text(
        EXTENDS + "{% block content %}{{ super() }}<p>Our own line on {{ record.number }}</p>{% endblock %}"
    )
    # Plots hold their text as outlines, so it is read as it is drawn.
    ticks, label_evenly = [], plots.label_evenly

    def noting_ticks(axis):
        label_evenly(axis)
        ticks.extend(each.get_text() for each in axis.get_ticklabels())

    monkeypatch.setattr(plots, "label_evenly", noting_ticks)
    typed = {"serial": "12.345", "remarks": "Set to 1.5\u00a0V & left.", "orientation": "At 2.5\u00a0m"}
    inputs = lab.inputs(lab.register(serial_number=typed["serial"])) | {"orientation": typed["orientation"]}
    new = lab.approved(inputs, remarks=typed["remarks"])
    lab.finish(new["job"])

    document = assert_well_issued(lab.admin, new["certificate_id"])

    text = words_of(document)
    for printed in (NAMES, wording, f"Our own line on {new['certificate_number']}", "0,100 0,050 2,00"):
        assert printed in text
    assert "0.100 0.051 2.00" in words_of(before[0])
    assert set(re.findall(r"\d+(?:\.\d+)+", text)) - {
        lab.admin.get("/certificates/2/record")["software_version"]
    } == {"12.345", "1.5", "2.5", "7.8"}
    assert ticks
    assert all(re.fullmatch(r"0,\d+", each) for each in ticks), ticks
    assert ("(A4)" in poppler("pdfinfo", before[0]), "(letter)" in poppler("pdfinfo", document)) == (
        True,
        True,
    )
    assert re.search(r"image +60 +20 ", poppler("pdfimages", document, "-list"))
    faces = [line.split()[0].partition("+")[2] for line in poppler("pdffonts", document).splitlines()[2:]]
    assert {face.split("-")[0] for face in faces} == {"Fira", "Gaugebook"}, faces

    address = f"/certificates/{old['certificate_id']}"
    lab.technician.refused(409, "POST", f"{address}/pdf")
    assert (lab.admin.get(f"{address}/pdf"), lab.admin.get(f"{address}/dcc")) == before


def test_a_character_that_no_font_has_is_reported_before_issue(lab, monkeypatch):
    def refusal(remarks):
        draft = lab.draft(remarks=remarks)
        return lab.technician.refused(409, "POST", f"/calibrations/{draft['id']}/submit")["detail"]

    assert "U+0E01 (THAI CHARACTER KO KAI) in “Marked ก”" in refusal("Marked ก")
    without_the_extra = {
        family: path for family, path in fonts.fallbacks().items() if "Chinese" not in family
    }
    monkeypatch.setattr(fonts, "fallbacks", lambda: without_the_extra)
    assert "Install Gaugebook's extra “chinese”" in refusal("计量院")


def test_a_broken_override_names_its_fault_and_loses_nothing(lab):
    approved = lab.approved()
    address, job = f"/certificates/{approved['certificate_id']}", approved["job"]
    override = lab.laboratory.templates / "certificate.html"
    (lab.laboratory.templates.parent / "outside.html").write_text("Outside the folder")

    for source, cause in {
        b"\n{% if %}": "certificate.html is wrong in line 2",
        b"{{ record.numbr }}": "no attribute 'numbr'",
        b"\n\n{{ 1 / 0 }}": "certificate.html is wrong in line 3: division by zero",
        b"caf\xe9": "not saved as UTF-8",
        b'{% extends "certificate.html" %}': "The original is named built-in/NAME",
        b'{% include "../outside.html" %}': "there is no template ../outside.html",
        b"{{ record.__class__.__name__ }}": "is unsafe",
        b"{{ record.parse_file }}": "is unsafe",
        b"{{ record.items.clear() }}": "is unsafe",
    }.items():
        override.write_bytes(source)
        run_job(lab.laboratory, job["id"])
        waiting = lab.admin.get(address)
        assert (waiting["status"], waiting["job"]["status"]) == ("rendering", "failed")
        assert cause in waiting["job"]["message"]
        job = lab.technician.post(f"{address}/pdf")

    override.write_text("<title>Mended</title>{{ record.number }}")
    assert words_of(lab.pdf(approved | {"job": job})) == f"{approved['certificate_number']} Page 1 of 1"


@pytest.fixture
def picture_server():
    """Its address, and the paths that it was asked for."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(picture())

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}/picture.png", asked
        server.shutdown()


def test_a_document_loads_no_url_and_no_file(tmp_path, picture_server):
    (tmp_path / "local.png").write_bytes(picture())
    served, asked = picture_server

    for url in (served, (tmp_path / "local.png").as_uri()):
        for html, stylesheet in (
            (f'<img src="{url}">', ""),
            (f'<link rel="attachment" href="{url}">', ""),
            (f'<link rel="stylesheet" href="{url}">', ""),
            ("<p>Text", f'@import "{url}";'),
            ("<p>Text", f'p {{ background: url("{url}") }}'),
            ("<p>Text", f'@font-face {{ font-family: Own; src: url("{url}") }}'),
        ):
            with pytest.raises(pdf.RenderingError, match="outside itself"):
                pdf.render(html, stylesheet)
        # Within a drawing, WeasyPrint leaves the picture out and goes on.
        drawn = pdf.render(f'<svg width="9" height="9"><image href="{url}" width="9" height="9"/></svg>', "")
        assert poppler("pdfimages", drawn, "-list").splitlines()[2:] == []

    assert asked == []
