import io
import re
import subprocess

import pytest
from PIL import Image

from gaugebook.lab.certificates.tables import Certificate
from gaugebook.methods.vacuum import examples
from tests.support.laboratory import day, slot, stated_points, upload
from tests.support.paper import assert_well_set, pages_of, proofread, result_rows, words_of


@pytest.fixture
def lab(sqlite_lab):
    return sqlite_lab


def assert_every_page_is_identified(pages, number):
    for index, page in enumerate(pages, start=1):
        assert number in page
        assert f"Page {index} of {len(pages)}" in page
    assert "End of the certificate" in pages[-1]


@pytest.mark.parametrize("count", [1, 2, 20, 21, 47, 120])
def test_every_row_is_printed_once_under_a_header(lab, count):
    approved = lab.approved(lab.inputs(points=count))

    pages = pages_of(document := lab.pdf(approved))

    assert_well_set(document)
    rows = [row for page in pages for row in result_rows(page)]
    assert [number for number, _ in rows] == list(range(1, count + 1))
    # e = 0.1 %, and U(e) = 1.001 × √(0.04² + 0.03²/1.001²) % = 0.050 03 %, rounded up.
    assert all(rest.endswith("0.1000.0512.00") for _, rest in rows)
    head = r"(?s)Table \d\. Results.*No\..*U\(e\) / %"
    assert all(re.search(head, page) for page in pages if result_rows(page))
    assert_every_page_is_identified(pages, approved["certificate_number"])


def test_a_remark_of_six_thousand_words_is_printed_to_its_last(lab):
    words = [f"word{index}" for index in range(6000)]
    approved = lab.approved(remarks=" ".join(words))

    document = lab.pdf(approved)

    assert re.findall(r"word\d+", words_of(document)) == words
    assert_every_page_is_identified(pages_of(document), approved["certificate_number"])


def test_the_contents_that_iso_17025_and_iso_3567_ask_for(lab):
    picture = io.BytesIO()
    Image.new("RGB", (300, 100), "navy").save(picture, "JPEG")
    assert lab.admin.request(
        "PUT", "/settings/pictures/logo", {"file": upload(picture.getvalue())}
    ).is_success
    customer = lab.technician.post(
        "/customers", {"name": "Customer plc", "address": "2 Road", "contact": "a@b.example"}
    )
    gauge = lab.register(
        name="Process gauge",
        manufacturer="Maker",
        model="M-1",
        serial_number="007",
        customer_id=customer["id"],
    )
    lab.register("part", "Controller", serial_number="C-9", parent_id=gauge)
    as_found = lab.inputs(gauge) | {
        "highest_room_temperature": 24,
        "orientation": "Upright",
        "flow": "stationary",
    }
    approved = lab.approved(
        as_found,
        inputs_after_adjustment=as_found | {"points": stated_points(3)},
        adjustment="Span trimmed.",
        measurement_start_date=day(-2),
        measurement_end_date=day(-1),
        received_on=day(-5),
        condition_on_receipt="Dented",
        location="On site, hall 3",
        deviations="No bake-out.",
        customer_data="The gas factor.",
        external_results="The leak test.",
    )

    document = lab.pdf(approved)

    text = words_of(document)
    for expected in (
        "Calibration certificate",
        "Test laboratory 1 Bench Street",
        "Customer plc 2 Road a@b.example",
        "Manufacturer Maker Model M-1 Serial number 007",
        "Controller serial no. C-9",
        f"Received on {day(-5)} Condition on receipt Dented",
        f"On site, hall 3 Date of calibration {day(-2)} to {day(-1)} Date of issue {day()}",
        "ISO 3567",
        "Reviewed and approved by",
        "relate only to the item",
        "reproduced other than in full",
        "Nitrogen",
        "Stationary flow",
        "99.999 %",
        "22.8 °C to 24 °C",
        "1 × 10⁻⁶ Pa",
        "Upright",
        "As found. The room temperature changed too much",
        "No bake-out.",
        "Span trimmed.",
        "The gas factor. The laboratory has not verified",
        "The leak test.",
        "Results, as found",
        "Results, as left",
        "k = 2.00, which for a normal distribution gives a coverage probability of about 95 %",
        "not its later drift",
        "International System of Units (SI)",
        "Test institute",
    ):
        assert expected in text
    assert "Recalibration" not in text
    assert "Reviewed and approved by" in pages_of(document)[0]
    assert_well_set(document)
    assert not re.search(r"\de[-+]\d|ppm|DRAFT|DEMO", text.split("SHA-256")[0])
    assert b"image" in subprocess.run(["pdfimages", "-list", "-"], input=document, capture_output=True).stdout


def test_the_contents_that_iso_24477_asks_for(lab):
    reference = lab.standard("diaphragm-gauge", examples.diaphragm_certificate(), {"full_scale": 13.3})
    inputs = examples.srg_method_b() | {"item": slot(lab.rotor()), "reference": slot(reference)}

    text = words_of(lab.pdf(lab.approved(inputs, "srg-method-b")))

    for expected in (
        "method B (ISO 24477",
        "Rotor diameter set 4.5 mm",
        "Rotor density set 7700 kg/m³",
        "Rotor frequency 435 Hz",
        "Sampling time 10 s",
        "Scatter of the residual drag",
        "Pressure coefficient",
        "Correlation coefficient",
        "Extrapolation to zero pressure",
    ):
        assert expected in text.replace("7 700", "7700")


def test_few_degrees_of_freedom_change_k_and_its_sentence(lab):
    point = {
        "calibration_pressure": {"value": 100, "u": 1e-6},
        "indication": {"observations": [99, 100, 101, 102, 103]},
    }

    document = lab.pdf(lab.approved(lab.inputs() | {"points": [point]}))

    # e = 1 %, u = √(2.5/5) %, and t for 4 degrees of freedom is 2.87, so U = 2.03 %.
    assert [rest[-10:] for page in pages_of(document) for _, rest in result_rows(page)] == ["1.02.12.87"]
    assert "Student’s t distribution at the effective degrees of freedom" in words_of(document)


def test_a_preview_says_so_on_every_page_and_has_no_signature(lab):
    submitted = lab.submitted()

    job = lab.finish(lab.approver.post(f"/calibrations/{submitted['id']}/preview"))

    document = lab.approver.get(f"/jobs/{job['id']}/pdf")
    assert all("DRAFT: not approved" in page for page in pages_of(document))
    assert "Signed" not in proofread(document)
    assert lab.admin.get("/certificates")["items"] == []


def test_the_chain_is_a_document_of_its_own(lab):
    approved = lab.approved()

    job = lab.finish(lab.technician.post(f"/certificates/{approved['certificate_id']}/traceability/pdf"))

    text = proofread(lab.technician.get(f"/jobs/{job['id']}/pdf"))
    assert f"Traceability chain of certificate {approved['certificate_number']}" in text
    assert "Test institute" in text


def test_the_signed_record_names_its_format(lab):
    approved = lab.approved()

    with lab.laboratory.actor().reading() as work:
        assert work.get(Certificate, approved["certificate_id"]).record["format"] == 1


def test_what_users_type_stays_text(lab):
    markup = '<b>x</b> & {{ 7*7 }} <img src="file:///nowhere"> $a$ Ильин'
    lab.admin.patch("/settings", {"name": markup, "paper": "Letter"})

    document = lab.pdf(lab.approved(lab.inputs(lab.register(name=markup)), remarks=markup))

    assert f"Remarks {markup}" in words_of(document)
    assert b"(letter)" in subprocess.run(["pdfinfo", "-"], input=document, capture_output=True).stdout
