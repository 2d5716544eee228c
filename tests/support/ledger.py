"""Work on a laboratory under faults, with a note of all that its server acknowledged."""

import re
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import httpx

from gaugebook.lab.audit.integrity import check_integrity
from tests.support.laboratory import PASSWORD
from tests.support.processes import eventually


class Ledger:
    def __init__(self, lab):
        self.lab, self.inputs = lab, lab.inputs(points=1)
        self.items, self.drafts, self.certificates = {}, set(), {}

    def register(self):
        name = uuid.uuid4().hex
        body = {"kind": "diaphragm-gauge", "name": name}
        answer = self.lab.technician.request("POST", "/equipment", body)
        if _is_acknowledged(answer):
            self.items[answer.json()["id"]] = name
        return answer

    def draft(self, **inputs):
        body = {"method": "vacuum-direct-comparison", "inputs": self.inputs | inputs}
        answer = self.lab.technician.request("POST", "/calibrations", body)
        if _is_acknowledged(answer):
            self.drafts.add(answer.json()["id"])
        return answer.json()

    def submitted(self, **inputs):
        draft = self.lab.evaluated(self.draft(**inputs))
        return self.lab.technician.post(f"/calibrations/{draft['id']}/submit")

    def approve(self, calibration, approver=None):
        body = {"password": PASSWORD, "acknowledged": [check["id"] for check in calibration["checks"]]}
        address = f"/calibrations/{calibration['id']}/approve"
        answer = (approver or self.lab.approver).request("POST", address, body)
        if answer.status_code != 409 and _is_acknowledged(answer):
            self.certificates[calibration["id"]] = answer.json()["certificate_number"]
        return answer

    def approve_at_once(self, calibrations, approvers):
        """Each of the approvers signs each of them."""
        attempts = [(calibration, approver) for calibration in calibrations for approver in approvers]
        all_ready = threading.Barrier(len(attempts))

        def sign(attempt):
            all_ready.wait()
            return self.approve(*attempt).status_code

        with ThreadPoolExecutor(len(attempts)) as pool:
            return list(pool.map(sign, attempts))

    @contextmanager
    def writing_meanwhile(self, *also):
        ended, before = threading.Event(), len(self.items)

        def repeat(step):
            while not ended.wait(0.05):
                with suppress(httpx.TransportError):
                    step()

        with ThreadPoolExecutor(8) as pool:
            writers = [pool.submit(repeat, step) for step in (self.register, self.register, *also)]
            try:
                eventually(lambda: len(self.items) > before)
                yield
            finally:
                ended.set()
        for writer in writers:
            writer.result()

    def assert_nothing_is_lost(self):
        admin = self.lab.admin
        for status in ("queued", "running"):
            while waiting := admin.get(f"/jobs?status={status}")["items"]:
                self.lab.finish(waiting[0])
        items = {each["id"]: each["name"] for each in _all(admin, "/equipment")}
        calibrations, certificates = _all(admin, "/calibrations"), _all(admin, "/certificates")
        numbers = {each["calibration_id"]: each["number"] for each in certificates}

        assert self.items.items() <= items.items()
        assert self.drafts <= {each["id"] for each in calibrations}
        assert self.certificates.items() <= numbers.items()
        approved = [each["id"] for each in calibrations if each["status"] == "approved"]
        assert sorted(each["calibration_id"] for each in certificates) == sorted(approved)
        serials = sorted(int(re.search(r"\d+$", number)[0]) for number in numbers.values())
        assert serials == list(range(1, len(approved) + 1))
        for each in certificates:
            assert admin.get(f"/certificates/{each['id']}/pdf").startswith(b"%PDF")
        assert check_integrity(self.lab.laboratory.actor()).faults == []


def _is_acknowledged(answer):
    assert answer.is_success or answer.status_code == 503, answer.text
    return answer.is_success


def _all(caller, address):
    page = caller.get(f"{address}?limit=500")
    items = page["items"]
    while page["next"]:
        page = caller.get(page["next"].partition("/api/v1")[2])
        items += page["items"]
    return items
