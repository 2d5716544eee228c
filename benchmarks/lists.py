"""The p95 of pages and API lists with 100,000 items and 500,000 calibrations, against 1,000 and 5,000."""

import gc
import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager

from fastapi.testclient import TestClient
from sqlalchemy import select

from benchmarks.deployment import NAMES, database_url, is_available, session_of
from benchmarks.filling import fill
from benchmarks.register import COMPLETE_EVERY, FIRST_ID, YEARS
from benchmarks.timing import report
from gaugebook.lab.accounts import access
from gaugebook.lab.accounts.operations import acting_as, create_token
from gaugebook.lab.accounts.schemas import TokenData
from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.customers.tables import Customer
from gaugebook.lab.database import Database
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.lab.upgrading import migrate
from tests.support.laboratory import Lab, day, web_for

SMALL, LARGE, ROUNDS = 1000, 100_000, 40

# Each is asked for as a page and over the API, unless it names one of the two.
ADDRESSES = {
    "List": (
        *("/equipment", "/calibrations", "/certificates", "/orders", "/customers", "/due-dates", "/audit"),
        "/calibrations?after={middle}",
    ),
    "Sorted list": (
        *(
            "/equipment?sort=name",
            "/equipment?sort=-due_on",
            "/equipment?sort=serial_number&after={item}_{serial}",
        ),
        *(
            "/calibrations?sort=-title",
            "/calibrations?sort=status&after={middle}_approved",
            "/certificates?sort=number",
        ),
        *("/orders?sort=-turnaround_days", "/customers?sort=name"),
    ),
    "Filtered list": (
        *("/equipment?status=retired", "/equipment?kind=weight&sort=name", "/calibrations?status=submitted"),
        *("/calibrations?status=draft&sort=title", "/calibrations?customer_id={largest}&sort=title"),
        *("/certificates?customer_id={largest}", "/certificates?issued_on_until={last_year}"),
        *(
            "/certificates?equipment_id={item}",
            "/orders?status=requested,accepted,in-progress,ready,dispatched",
        ),
        *("/due-dates?owner=laboratory", "/audit?subject=equipment&subject_id={item}"),
    ),
    "Search": (
        *("/search?q={serial}", "/search?q={part_of_serial}", "/search?q={number}", "/search?q={customer}"),
        *("/search?q=ГИРЯ", "/search?q=nowhere", "/equipment?q=prüfgewicht"),
        *("/calibrations?q={asset}", "/calibrations?q=вакуумметр+bench"),
        "/audit?q={number}",
    ),
    # A word that a fifth of all rows have, but none of the first tenth in the order of the list.
    "Search far along": ("/equipment?q=gauge&sort=name", "/certificates?q=C-{old_year}"),
    "Item history": ("page:/equipment/{item}", "api:/equipment/{item}/history", "page:/equipment/{standard}"),
    "Chain": ("/certificates/{certificate}/traceability", "/results/{result}", "/results/{root}"),
    "Dashboard": ("page:/", "api:/dashboard", "page:/customers/{largest}"),
}


class Visitor:
    """A technician, signed in."""

    def __init__(self, database: Database, size: int) -> None:
        self.laboratory, self.size = Laboratory(database, base_url="http://testserver"), size
        token = create_token(
            acting_as(self.laboratory.actor(), "technician-0"), TokenData(name="Bench")
        ).token
        session = session_of(self.laboratory, "technician-0")
        self._headers = {"Authorization": f"Bearer {token}", "Cookie": f"{access.SESSION_COOKIE}={session}"}

    def subjects(self, turn: int) -> dict[str, object]:
        """Another item in each turn, spread over the register."""
        item = FIRST_ID + turn * 7919 * COMPLETE_EVERY % self.size
        calibration = item + turn % (YEARS - 1) * self.size
        with self.laboratory.actor().reading() as work:
            equipment, certificate = work.get(Equipment, item), work.get(Certificate, calibration)
            results = select(CertifiedResult.id).order_by(CertifiedResult.id).limit(1)
            root = work.get(CertifiedResult, work.session.scalar(results))
            return {
                "item": item,
                "asset": equipment.asset_number,
                "serial": equipment.serial_number,
                "part_of_serial": equipment.serial_number[-6:],
                "certificate": certificate.id,
                "number": certificate.number,
                "customer": work.get(Customer, FIRST_ID + turn).name.split()[0],
                "result": work.session.scalar(results.filter_by(calibration_id=calibration)),
                "root": root.id,
                "standard": root.equipment_id,
                "middle": FIRST_ID + YEARS * self.size // 2 + turn,
                "largest": FIRST_ID,
                "last_year": day(-365),
                "old_year": day(-3 * 365)[:4],
            }

    def seconds(self, client: TestClient, address: str) -> float:
        web_for(self.laboratory)
        start = time.perf_counter()
        response = client.get(address, headers=self._headers, follow_redirects=False)
        seconds = time.perf_counter() - start
        assert response.status_code in (200, 303), (address, response.text)
        assert response.headers.get("location", "").find("sign-in") < 0
        return seconds


@contextmanager
def visiting(engine: str, size: int) -> Iterator[Visitor]:
    with database_url(engine, kept_as=str(size)) as url:
        database = Database(url)
        migrate(database)
        with database.transaction(writing=False) as connection:
            is_filled = connection.scalar(select(Equipment.id).filter_by(id=FIRST_ID))
        if not is_filled:
            print(f"Filling {NAMES[engine]} with {size:,} items")
            fill(Lab.in_process(database), size)
        try:
            yield Visitor(database, size)
        finally:
            database.engine.dispose()


def doors(address: str) -> list[str]:
    door, _, path = address.rpartition(":")
    return [prefix + path for name, prefix in (("page", ""), ("api", "/api/v1")) if door in ("", name)]


def scaling(engine: str) -> Iterator[bool]:
    if not is_available(engine, "Lists"):
        return
    with visiting(engine, SMALL) as small, visiting(engine, LARGE) as large:
        turns = [{each: each.subjects(turn) for each in (small, large)} for turn in range(ROUNDS + 1)]
        with TestClient(web_for(small.laboratory)) as client:
            for group, addresses in ADDRESSES.items():
                times = {
                    (door, each): [] for address in addresses for door in doors(address) for each in turns[0]
                }
                for subjects in turns:
                    gc.collect()
                    gc.freeze()
                    for (address, visitor), seconds in times.items():
                        seconds.append(visitor.seconds(client, address.format(**subjects[visitor])))
                yield _judged(f"{group}, {NAMES[engine]}", times)


def _judged(title: str, times: dict[tuple[str, Visitor], list[float]]) -> bool:
    """By all its requests together. A slow address could hide among them, so each is listed too."""
    by_size = {
        size: {address: each[1:] for (address, visitor), each in times.items() if visitor.size == size}
        for size in (SMALL, LARGE)
    }
    for address in by_size[SMALL]:
        small, large = (statistics.median(each[address]) for each in by_size.values())
        print(
            f"  median {1000 * small:5.1f} ms, {1000 * large:6.1f} ms, ratio {large / small:5.2f}  {address}"
        )
    small, large = (
        statistics.quantiles([seconds for each in addresses.values() for seconds in each], n=20)[-1]
        for addresses in by_size.values()
    )
    return report(f"{title}, p95", {"small": small, "large": large}, large / small, 2)
