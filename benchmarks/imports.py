"""Whether the time to import a register grows in step with its rows."""

import gc
import statistics
import tempfile
import time
from collections.abc import Iterator

from benchmarks.timing import report
from gaugebook.formats.tables.writing import write_table
from gaugebook.lab.database import Database
from gaugebook.lab.imports.operations import import_now
from gaugebook.lab.imports.schemas import ImportRequest, as_upload
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.upgrading import migrate

SMALL, LARGE = 5000, 50_000
_HEADINGS = (
    *("Asset number", "Kind", "Name", "Manufacturer", "Serial number", "Owner", "Part of"),
    *("Interval", "Last calibrated", "Full scale / mbar", "Nominal value / g"),
)


def _row(number: int) -> tuple[object, ...]:
    kind = ("diaphragm-gauge", "part", "weight", "measuring-instrument")[number % 4]
    return (
        *(f"A-{number}", kind, f"Item {number}", "Imaginary Instruments", f"{number:07d}"),
        *(f"Customer {number // 100}", f"A-{number - 1}" if kind == "part" else None, 12),
        f"{number % 28 + 1}.{number % 12 + 1}.2024",
        *(13.33 if kind == "diaphragm-gauge" else None, 500 if kind == "weight" else None),
    )


def _seconds(rows: int) -> float:
    """From the bytes of a CSV file to the commit, in a new SQLite laboratory."""
    file = as_upload("register.csv", write_table(_HEADINGS, map(_row, range(rows)), "csv"))
    request = ImportRequest.model_validate({"kind": "equipment", "file": file})
    with tempfile.TemporaryDirectory() as folder:
        database = Database(f"sqlite:///{folder}/bench.sqlite3")
        migrate(database)
        gc.collect()
        start = time.process_time()
        outcome = import_now(Laboratory(database).actor(), request)
        seconds = time.process_time() - start
        database.engine.dispose()
    assert (outcome.created, outcome.problems) == (rows, []), outcome
    return seconds


def growth() -> Iterator[bool]:
    _seconds(100)
    # The small one runs before and after the large one, so that a busy spell hits both.
    before, large, after = (
        [_seconds(SMALL), _seconds(SMALL)],
        _seconds(LARGE),
        [_seconds(SMALL), _seconds(SMALL)],
    )
    small = statistics.median(before + after)
    yield report("Importing a register", {f"{SMALL} rows": small, f"{LARGE} rows": large}, large / small, 12)
