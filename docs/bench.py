"""Takes a bench's readings of a vacuum gauge to a certificate.

    python bench.py URL ITEM_ID REFERENCE_ID readings.csv certificate.pdf

The file has the columns p_cal, U_cal, p_ind and U_ind, in Pa, with k = 2. BENCH_TOKEN is a
technician's token. The script waits while an approver signs in the browser.
"""

import csv
import hashlib
import json
import os
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any

url, item, reference, readings, output = sys.argv[1:]


def call(path: str, body: object = None) -> Any:
    headers = {"Authorization": f"Bearer {os.environ['BENCH_TOKEN']}", "Content-Type": "application/json"}
    data = None if body is None else json.dumps(body).encode()
    if data:
        # The same request has the same key, so running the script again makes no second record.
        headers["Idempotency-Key"] = hashlib.sha256(path.encode() + data).hexdigest()
    try:
        with urllib.request.urlopen(urllib.request.Request(f"{url}/api/v1{path}", data, headers)) as answer:
            return json.load(answer) if "json" in answer.headers["Content-Type"] else answer.read()
    except urllib.error.HTTPError as refusal:
        sys.exit(json.load(refusal)["detail"])


def wait_for(job: dict[str, Any] | None) -> None:
    while job and job["status"] in ("queued", "running"):
        job = call(f"/jobs/{job['id']}?wait=30")


points = [
    {
        "calibration_pressure": {"value": row["p_cal"], "U": row["U_cal"], "k": 2},
        "indication": {"value": row["p_ind"], "U": row["U_ind"], "k": 2},
    }
    for row in csv.DictReader(Path(readings).read_text().splitlines())
]
inputs = {
    "item": {"equipment_id": int(item)},
    "reference": {"equipment_id": int(reference)},
    "points": points,
    # Put in what your bench measured.
    "gas_temperature": 23.0,
    "lowest_room_temperature": 22.8,
    "highest_room_temperature": 23.2,
    "warm_up_time": 12,
    "base_pressure": 1e-6,
}
draft = call("/calibrations", {"method": "vacuum-direct-comparison", "inputs": inputs})
if draft["problems"]:
    sys.exit("\n".join(f"{each['field']}: {each['message']}" for each in draft["problems"]))
wait_for(draft["job"])
address = f"/calibrations/{draft['id']}"
call(f"{address}/submit", {})

print(f"Waiting for an approver at {url}{address}", flush=True)
while (calibration := call(address))["status"] == "submitted":
    time.sleep(1)
if calibration["status"] != "approved":
    sys.exit(f"It was not approved: {calibration['status_reason']}")
wait_for(calibration["job"])
Path(output).write_bytes(call(f"/certificates/{calibration['certificate_id']}/pdf"))
