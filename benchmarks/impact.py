"""An impact analysis over 1,000 dependent calibrations, and over 10,000."""

import multiprocessing
import resource
import tempfile
import time
import uuid
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from sqlalchemy import insert, select

from benchmarks.timing import report
from gaugebook.lab.calibrations.tables import Calibration, CalibrationEquipment
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import Database
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.lab.upgrading import migrate
from tests.support.impact import ThreeLevels
from tests.support.laboratory import Lab


def scaling() -> list[bool]:
    small, large = _measured(1000), _measured(10_000)
    print(f"Impact, peak memory: {small[1]:.0f} MB for 1,000, {large[1]:.0f} MB for 10,000")
    times = {"1,000": small[0], "10,000": large[0]}
    return [report("Impact", times, large[0] / small[0], 12), large[1] <= 1.1 * small[1]]


def _measured(count: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        database = Database(url := f"sqlite:///{folder}/gaugebook.sqlite3")
        migrate(database)
        lab = Lab.in_process(database)
        chain = ThreeLevels(lab)
        _repeat(database, chain.bottom["id"], count - 2)
        analysis = lab.technician.post("/analyses", {"equipment_id": chain.top, "shift": 0.3})
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            measured = pool.submit(_analyse, url, analysis["job"]["id"]).result()
        found = lab.technician.get(f"/analyses/{analysis['id']}")
        assert (found["certificate_count"], found["flip_count"]) == (count, count - 1)
        return measured


def _analyse(url: str, job_id: int) -> tuple[float, float]:
    """CPU seconds, and the peak of resident memory in MB."""
    laboratory, start = Laboratory(Database(url)), time.process_time()
    run_job(laboratory, job_id)
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def _repeat(database: Database, calibration_id: int, times: int) -> None:
    """Copies of its rows, since approving as many would take an hour."""
    with database.engine.begin() as connection:

        def rows(table: Any, **where: int) -> list[dict[str, Any]]:
            found = connection.execute(select(table.__table__).filter_by(**where)).mappings()
            return [{name: value for name, value in row.items() if name != "id"} for row in found]

        [calibration] = rows(Calibration, id=calibration_id)
        [certificate] = rows(Certificate, calibration_id=calibration_id)
        uses, results = (
            rows(each, calibration_id=calibration_id) for each in (CalibrationEquipment, CertifiedResult)
        )
        for number in range(1000, 1000 + times):
            own = {"calibration_id": number}
            connection.execute(insert(Calibration), calibration | {"id": number, "uuid": str(uuid.uuid4())})
            connection.execute(
                insert(Certificate), certificate | own | {"number": f"C-{number}", "token": str(number)}
            )
            connection.execute(insert(CalibrationEquipment), [each | own for each in uses])
            connection.execute(insert(CertifiedResult), [each | own for each in results])
