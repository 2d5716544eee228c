"""The seal and its keys, judged by poppler and by `gaugebook verify`."""

import dataclasses
import datetime
import io

from click.testing import CliRunner
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.generic import NumberObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from gaugebook.cli.main import main
from gaugebook.formats.seal import seal, self_signed_key
from gaugebook.lab.jobs.runner import run_job
from tests.support.issued import assert_sealed, assert_well_issued, before_sealing, pdfsig
from tests.support.laboratory import upload
from tests.support.paper import words_of

NOW = datetime.datetime.now(datetime.UTC)
KEYS = "/settings/seal-keys"


def verify(folder, pdf):
    elsewhere = {"GAUGEBOOK_DATABASE_URL": None, "GAUGEBOOK_BROKER_URL": None}
    ran = CliRunner().invoke(main, ["verify", "--data", str(folder), "-"], input=pdf, env=elsewhere)
    return ran.exit_code, ran.output


def key_file(private=None, days_left=365):
    """As an authority would issue it."""
    private, authority = (
        private or ec.generate_private_key(ec.SECP384R1()),
        ec.generate_private_key(ec.SECP256R1()),
    )
    issuer, subject = map(x509.Name.from_rfc4514_string, ("CN=Test authority", "CN=Issued seal"))
    span = (NOW - datetime.timedelta(days=30), NOW + datetime.timedelta(days=days_left))
    own, root = (
        x509.CertificateBuilder(issuer, name, key.public_key(), 1 + (key is private), *span).sign(
            authority, hashes.SHA256()
        )
        for name, key in ((subject, private), (issuer, authority))
    )
    locked = serialization.BestAvailableEncryption(b"open sesame")
    return upload(pkcs12.serialize_key_and_certificates(b"seal", private, own, [root], locked), "seal.p12")


def with_one_byte_changed(pdf, place):
    return pdf[:place] + bytes([pdf[place] ^ 1]) + pdf[place + 1 :]


def with_a_page_turned(pdf):
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    page = writer.find_page_for_modification(0)[0]
    page.get_object()["/Rotate"] = NumberObject(90)
    writer.mark_update(page)
    writer.write(output := io.BytesIO())
    return output.getvalue()


def test_only_the_unchanged_file_verifies_even_after_the_key_is_replaced(sqlite_lab, tmp_path):
    approved = sqlite_lab.approved()
    pdf = sqlite_lab.pdf(approved)
    sqlite_lab.admin.post(KEYS, {})

    assert assert_well_issued(sqlite_lab.technician, approved["certificate_id"]) == pdf
    assert "the laboratory’s self-signed seal" in words_of(pdf)
    assert verify(tmp_path, pdf) == (
        0,
        f"Calibration certificate {approved['certificate_number']} is unchanged,"
        " and was sealed by Test laboratory.\nIt is valid.\n",
    )
    changed, appended = with_one_byte_changed(pdf, pdf.index(b"stream") + 20), with_a_page_turned(pdf)
    for reason, file in {
        "changed after it was sealed": changed,
        "added to the file after it was sealed": appended,
        # The padding behind the signature is the one place that the signature does not cover.
        "not byte for byte": with_one_byte_changed(pdf, pdf.rindex(b"0000>")),
        "not this laboratory's": seal(before_sealing(pdf), self_signed_key("Test laboratory", NOW), "Alike"),
        "has no seal": before_sealing(pdf),
        "is no PDF": b"",
    }.items():
        code, said = verify(tmp_path, file)
        assert (code, reason in said) == (1, True), said
    assert "Signature is Valid" not in pdfsig(changed)
    assert "Total document signed" not in pdfsig(appended)

    sqlite_lab.approver.post(f"/calibrations/{approved['id']}/withdraw", {"reason": "A leak"})
    assert verify(tmp_path, pdf)[1].endswith("It has been withdrawn.\n")


def test_the_laboratorys_own_key_seals_until_it_expires(sqlite_lab, tmp_path):
    lab, approved = sqlite_lab, sqlite_lab.approved()
    file = key_file(rsa.generate_private_key(65537, 2048))

    key = lab.admin.post(KEYS, {"file": file, "pass_phrase": "open sesame"})

    assert (key["subject"], key["is_self_signed"]) == ("CN=Issued seal", False)
    listed = lab.admin.get(KEYS)["items"]
    assert [each["id"] for each in listed if not each["retired_at"]] == [key["id"]]
    shown = str([listed, lab.admin.get("/audit")])
    assert "PRIVATE KEY" not in shown
    assert "open sesame" not in shown

    later = dataclasses.replace(lab.laboratory, clock=lambda: NOW + datetime.timedelta(days=366))
    run_job(later, approved["job"]["id"])
    address = f"/certificates/{approved['certificate_id']}/pdf"
    assert "seal has expired" in lab.technician.refused(409, "GET", address)["detail"]

    pdf = lab.pdf(approved | {"job": lab.technician.post(address)})
    assert_sealed(pdf)
    assert "Common Name: Issued seal" in pdfsig(pdf)
    assert "self-signed" not in words_of(pdf)
    assert verify(tmp_path, pdf)[0] == 0


def test_a_key_that_cannot_be_used_leaves_the_present_one(lab):
    present = lab.admin.post(KEYS, {})

    for file, pass_phrase, cause in (
        (key_file(), "wrong", "the pass phrase is wrong"),
        (key_file(), "", "the pass phrase is wrong"),
        (upload(b"junk"), "open sesame", "is no PKCS#12 file"),
        (key_file(days_left=-1), "open sesame", "not valid today"),
        (key_file(rsa.generate_private_key(65537, 1024)), "open sesame", "too short"),
        (None, "open sesame", "is required with a pass phrase"),
    ):
        assert cause in lab.admin.faults("POST", KEYS, {"file": file, "pass_phrase": pass_phrase})["file"]

    lab.approver.refused(403, "POST", KEYS, {})
    assert lab.admin.get(KEYS)["items"] == [present]
