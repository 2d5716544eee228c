"""One process on SQLite, as `gaugebook serve` runs by default."""

import random
import resource
import time

from tests.support.browsing import served_lab
from tests.support.ledger import Ledger


def test_nothing_is_lost_to_a_rush_of_approvals_to_kills_or_to_a_full_disk(processes):
    (processes.folder / "templates").mkdir()
    (processes.folder / "templates/certificate.html").write_text("<title>Quick to render</title>")
    lab = served_lab(processes)
    ledger, moments = Ledger(lab), random.Random(1)
    waiting = [ledger.submitted() for _ in range(23)]

    assert ledger.approve_at_once(waiting[:20], [lab.approver]) == [202] * 20

    # Meanwhile the server is rendering those certificates.
    for calibration in waiting[20:22]:
        with ledger.writing_meanwhile(ledger.draft, lambda it=calibration: ledger.approve(it)):
            time.sleep(moments.uniform(0, 1))
            lab.server.kill()
        lab.server = processes.start("serve", "--port", "0")
        lab.client.base_url = lab.server.url

    # No file may grow beyond this size, which the database's log has passed or soon will.
    unlimited = resource.prlimit(lab.server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(lab.server.process.pid, resource.RLIMIT_FSIZE, (100_000, unlimited[1]))
    refusal = next(answer for _ in range(50) if not (answer := ledger.register()).is_success)
    assert "its disk may be full. Nothing was saved." in refusal.json()["detail"]
    assert ledger.approve(waiting[22]).status_code == 503
    assert lab.technician.get(f"/calibrations/{waiting[22]['id']}")["status"] == "submitted"
    resource.prlimit(lab.server.process.pid, resource.RLIMIT_FSIZE, unlimited)

    assert ledger.approve(waiting[22]).is_success
    ledger.assert_nothing_is_lost()
    assert lab.admin.get("/jobs?status=failed")["items"] == []
