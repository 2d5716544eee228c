"""Fifty clients for a minute, each asking again as soon as it has its answer."""

import random
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import httpx

from benchmarks.deployment import NAMES, Deployment, deployed, is_available, megabytes, session_of
from benchmarks.timing import verdict
from gaugebook.lab.accounts import access
from gaugebook.lab.audit.integrity import check_integrity
from tests.support.laboratory import PASSWORD, Caller, day

CLIENTS, SECONDS = 50, 60
READS = (
    *("/", "/equipment", "/calibrations", "/certificates", "/search?q=gauge", "/equipment/{item}"),
    *("/api/v1/equipment?sort=name", "/api/v1/equipment/{item}/history", "/api/v1/dashboard"),
)


class Client:
    """It takes one gauge after another to its certificate, and reads something between any two steps."""

    def __init__(self, deployment: Deployment, number: int, standard: int) -> None:
        self._lab, self._name, self._standard = deployment.lab, f"technician-{number}", standard
        self._random, self._address = random.Random(number), deployment.lab.client.base_url
        self._own, self._approver = self._lab.user("technician", self._name), self._lab.approver
        self._session = session_of(self._lab.laboratory, self._name)
        self.seconds: dict[str, list[float]] = {"read": [], "write": []}
        self.errors: list[str] = []
        self.acknowledged: list[tuple[str, str, object]] = []
        """An address, one of its fields, and the value that the server said it had stored."""

    def run(self, deadline: float) -> None:
        cookies = {access.SESSION_COOKIE: self._session}
        with httpx.Client(base_url=self._address, cookies=cookies, timeout=60, verify=False) as self._http:
            while time.monotonic() < deadline:
                try:
                    for item in self._steps():
                        self._send("GET", self._random.choice(READS).format(item=item))
                        if time.monotonic() >= deadline:
                            return
                except httpx.HTTPError as error:
                    self.errors.append(f"{error.request.method} {error.request.url.path}: {error!r}")

    def _steps(self) -> Iterator[int]:
        mark = f"{self._name} {len(self.acknowledged)}"
        item = self._write("POST", "/equipment", {"kind": "diaphragm-gauge", "name": f"Gauge {mark}"})["id"]
        self.acknowledged.append((f"/equipment/{item}", "name", f"Gauge {mark}"))
        yield item
        inputs = self._lab.inputs(item, self._standard, points=self._random.randint(2, 10))
        body = {"method": "vacuum-direct-comparison", "inputs": inputs, "remarks": mark}
        draft = self._write("POST", "/calibrations", body)
        self.acknowledged.append((address := f"/calibrations/{draft['id']}", "remarks", mark))
        yield item
        self._write("PATCH", f"/equipment/{item}", {"location": mark})
        self.acknowledged.append((f"/equipment/{item}", "location", mark))
        yield item
        while draft["result_state"] == "evaluating":
            draft = self._send("GET", f"/api/v1{address}").json()
            yield item
        warnings = [check["id"] for check in self._write("POST", f"{address}/submit")["checks"]]
        yield item
        self._write(
            "POST", f"{address}/approve", {"password": PASSWORD, "acknowledged": warnings}, self._approver
        )
        self.acknowledged.append((address, "status", "approved"))
        yield item

    def _write(self, method: str, path: str, body: object = None, caller: Caller | None = None) -> dict:
        return self._send(method, f"/api/v1{path}", body, caller).json()

    def _send(self, method: str, path: str, body: object = None, caller: Caller | None = None):
        start = time.perf_counter()
        response = self._http.request(method, path, json=body, headers=(caller or self._own).headers)
        self.seconds["read" if method == "GET" else "write"].append(time.perf_counter() - start)
        return response.raise_for_status()


def mixed(engine: str, workers: str = "a worker") -> Iterator[bool]:
    if not is_available(engine, "Load"):
        return
    with deployed(engine, broker=workers != "embedded") as deployment:
        if workers != "embedded":
            deployment.start_workers(1)
        standard = deployment.lab.standard()
        clients = [Client(deployment, number, standard) for number in range(CLIENTS)]
        # So that certificates render from the first second.
        deployment.approve(deployment.submitted(20, standard))
        before, deadline = deployment.certificates_rendered(), time.monotonic() + SECONDS
        with ThreadPoolExecutor(CLIENTS) as pool:
            list(pool.map(lambda client: client.run(deadline), clients))
        meanwhile = deployment.certificates_rendered() - before
        deployment.wait_for_jobs()
        losses, peak = list(_losses(deployment, clients)), megabytes(deployment.web, "VmHWM")
        issued = deployment.certificates_rendered()
    title = f"{CLIENTS} clients, {NAMES[engine]}, {workers}"
    errors = [each for one in clients for each in one.errors]
    for kind in ("read", "write"):
        seconds = [each for client in clients for each in client.seconds[kind]]
        median, p95 = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
        print(f"{title}: {len(seconds)} {kind}s, median {median:.2f} s, p95 {p95:.2f} s")
    print(f"{title}: {issued} certificates, {meanwhile} of them rendered within the minute")
    for fault in (*errors, *losses)[:20]:
        print(f"  {fault}")
    yield verdict(f"{title}: {len(errors)} errors, {len(losses)} losses (target 0)", not errors + losses)
    yield verdict(f"{title}: the web process peaks at {peak:.0f} MB (target 350)", peak < 350)


def _losses(deployment: Deployment, clients: list[Client]) -> Iterator[str]:
    get = deployment.lab.technician.get

    def whole(path: str) -> list[dict]:
        page = get(path)
        return page["items"] + (whole(page["next"].partition("/api/v1")[2]) if page["next"] else [])

    for address, field, value in (each for client in clients for each in client.acknowledged):
        if (found := get(address)[field]) != value:
            yield f"{address} has the {field} {found!r}, not {value!r}"
    certificates = whole("/certificates?sort=id")
    approved = Counter(each["id"] for each in whole("/calibrations?status=approved"))
    if Counter(each["calibration_id"] for each in certificates) != approved:
        yield "Approved calibrations and certificates do not pair off"
    for number, each in enumerate(certificates, start=1):
        if not each["number"].endswith(f"{day()[:4]}-{number:04d}") or each["status"] != "issued":
            yield f"Certificate {number} is {each['number']}, and {each['status']}"
    yield from check_integrity(deployment.lab.laboratory.actor()).faults
