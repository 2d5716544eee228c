"""Replacing and withdrawing a certificate, and what its public page says of that."""

import re

from tests.support.dcc import find
from tests.support.issued import assert_well_issued
from tests.support.paper import words_of


def public_page(lab, approved, file=None):
    """Its text, as a stranger gets it."""
    address = lab.admin.get(f"/certificates/{approved['certificate_id']}/record")["verification_url"]
    answer = lab.client.post(address, files={"file": ("a.pdf", file)}) if file else lab.client.get(address)
    assert answer.status_code == 200
    return " ".join(re.sub("<[^>]*>", " ", answer.text.partition("<body>")[2]).split())


def test_a_certificate_is_valid_then_superseded_and_its_replacement_withdrawn(lab):
    customer = lab.admin.post("/customers", {"name": "Private customer"})["id"]
    inputs = lab.inputs(lab.register(customer_id=customer))
    old = lab.approved(inputs)
    pdf, number, address = lab.pdf(old), old["certificate_number"], f"/certificates/{old['certificate_id']}"
    record = lab.admin.get(f"{address}/record")
    assert record["verification_url"] in words_of(pdf).replace(" ", "")
    # All of it, so that there is no room for a result or a customer.
    assert public_page(lab, old) == (
        f"Gaugebook Calibration certificate {number} Valid. It has been neither replaced nor withdrawn."
        f" Issued on {record['issued_on']} by Test laboratory. Check your PDF of it Check the file"
    )
    assert "is this document, byte for byte" in public_page(lab, old, pdf)
    assert "is not this document" in public_page(lab, old, pdf + b"\n")
    for unknown in (record["verification_url"][:-1], "/verify/1", "/verify/%00"):
        assert lab.client.get(unknown).status_code == 404

    assert "reason" in lab.technician.faults("POST", f"{address}/amend", {"reason": " "})
    draft = lab.technician.post(f"{address}/amend", {"reason": "A <b>slip</b> in row 1"})
    assert (
        "already in preparation"
        in lab.technician.refused(409, "POST", f"{address}/amend", {"reason": "x"})["detail"]
    )
    inputs["points"][0]["indication"]["value"] = 10.02
    lab.evaluated(lab.technician.patch(f"/calibrations/{draft['id']}", {"inputs": inputs}))
    submitted = lab.technician.post(f"/calibrations/{draft['id']}/submit")
    assert "Valid." in public_page(lab, old)
    new = lab.approve(submitted)
    lab.finish(new["job"])

    text = words_of(replacement := assert_well_issued(lab.admin, new["certificate_id"]))
    assert new["certificate_number"] != number
    assert f"No. {new['certificate_number']} It replaces {number} of {record['issued_on']}" in text
    assert "Correctedindication,no.1:10.0100Pa→10.0200Pa" in text.replace(" ", "")
    changes = text.partition("Reason: A <b>slip</b> in row 1")[2].partition("Method")[0]
    # 10.01 Pa and then 10.02 Pa, against 10 Pa.
    assert re.findall(r"no\. (\d): \((0\.\d+) ±.*?→ \((0\.\d+) ±", changes) == [("1", "0.100", "0.200")]
    xml = lab.admin.get(f"/certificates/{new['certificate_id']}/dcc")
    assert find(xml, "//dcc:reportAmendedSubstituted/*/text()") == ["substituted", number]
    assert (lab.admin.get(address)["status"], lab.admin.get(f"{address}/pdf")) == ("superseded", pdf)
    assert f"Superseded by {new['certificate_number']}." in public_page(lab, old)
    assert "is not this document" in public_page(lab, old, replacement)
    lab.technician.refused(409, "POST", f"{address}/amend", {"reason": "Once more"})

    assert "reason" in lab.approver.faults("POST", f"/calibrations/{new['id']}/withdraw", {})
    lab.approver.post(f"/calibrations/{new['id']}/withdraw", {"reason": "Private cause"})
    withdrawn = public_page(lab, new, replacement)
    assert "Withdrawn." in withdrawn
    assert "Private" not in withdrawn
    assert "That one is no longer valid either" in public_page(lab, old)
    assert lab.admin.get(f"/certificates/{new['certificate_id']}/pdf") == replacement


def test_another_tolerance_is_a_change_even_if_the_verdict_stays(sqlite_lab):
    lab, inputs = sqlite_lab, sqlite_lab.inputs()
    old = lab.approved(inputs | {"tolerance": {"upper": 1, "rule": "simple"}})
    draft = lab.technician.post(f"/certificates/{old['certificate_id']}/amend", {"reason": "A slip"})
    address = f"/calibrations/{draft['id']}"
    lab.evaluated(
        lab.technician.patch(address, {"inputs": inputs | {"tolerance": {"upper": 2, "rule": "simple"}}})
    )

    new = lab.approve(lab.admin.post(f"{address}/submit"))

    record = lab.admin.get(f"/certificates/{new['certificate_id']}/record")
    assert record["operators"] == ["Technician"]
    assert record["amendment"]["changes"] == ["Tolerance: ≤\u00a01\u00a0% → ≤\u00a02\u00a0%"]


def test_an_amendment_cannot_revive_a_withdrawn_certificate(lab):
    old = lab.approved()
    draft = lab.evaluated(
        lab.technician.post(f"/certificates/{old['certificate_id']}/amend", {"reason": "A slip"})
    )

    lab.approver.post(f"/calibrations/{old['id']}/withdraw", {"reason": "A leak"})

    refusal = lab.technician.refused(409, "POST", f"/calibrations/{draft['id']}/submit")
    assert "withdrawn meanwhile" in refusal["detail"]
