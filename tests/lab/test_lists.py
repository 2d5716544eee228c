"""Lists find the right rows whichever way they take, with no more queries for many than for few."""

import datetime
import itertools
import random

import pytest
from sqlalchemy import event, insert, select, update

from benchmarks.filling import fill
from benchmarks.register import FIRST_ID
from gaugebook.lab.equipment.operations import list_equipment
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.equipment.tables import Equipment
from tests.support.laboratory import PRIMARY, day, sign_in

NAMES = (
    "gauge",
    "Gauge",
    "Prüfgewicht",
    "ГИРЯ эталонная",
    "薄膜真空计",
    'a "50%" o_k',
    "İzmir ΣΟΦΟΣ",
    "Zero",
)
WORDS = ("", "GAUGE", "prÜf", "гиря эт", "真空", "真空计", '"50%"', "o_k", "0%", "İzmir", "ΣΟΦΟΣ", "nowhere")


def register(lab, count):
    """With many ties and blanks. Some are renamed afterwards, which the index of words has to follow."""
    pick, first = random.Random(1).choice, lab.register()
    with lab.laboratory.database.transaction(writing=True) as connection:
        original = dict(connection.execute(select(Equipment.__table__)).mappings().one())
        rows = [
            original
            | {
                "id": first + number,
                "asset_number": f"A-{number}",
                "name": pick(NAMES),
                "status": pick(("in-service", "in-service", "retired", "lost")),
                "due_on": pick((None, datetime.date(2030, 1, 1), datetime.date(2030, 1, number))),
            }
            for number in range(1, count)
        ]
        connection.execute(insert(Equipment), rows)
        connection.execute(update(Equipment).where(Equipment.id % 5 == 0).values(name="Renamed gauge"))
        return connection.execute(select(Equipment.__table__)).all()


def every_page(lab, **fields):
    ids, after = [], None
    while True:
        page = list_equipment(lab.laboratory.actor(), EquipmentQuery(limit=4, after=after, **fields))
        ids += [each.id for each in page.items]
        if not (after := page.after):
            return ids


def expected(rows, sort, q, status):
    name = sort.removeprefix("-")

    def key(row):
        value = getattr(row, name)
        return (value.lower() if isinstance(value, str) else value or datetime.date.min, row.id)

    found = [
        row
        for row in rows
        if all(word in f"{row.asset_number} {row.name}".lower() for word in q.lower().split())
        and (status is None or row.status in status.split(","))
    ]
    ordered = sorted(found, key=key, reverse=sort.startswith("-"))
    return [row.id for row in sorted(ordered, key=lambda row: getattr(row, name) is None)]


def test_pages_hold_what_sorting_and_filtering_everything_would_give(lab, monkeypatch):
    monkeypatch.setattr("gaugebook.lab.paging.BUDGETS", (4, 9))  # So that 25 rows need every way.
    rows = register(lab, 25)
    orders, statuses = ("id", "-id", "due_on", "-due_on", "-asset_number"), (None, "retired", "retired,lost")
    cases = [
        *itertools.product(orders, ("", "GAUGE", "真空计"), statuses),
        *itertools.product(("-id", "due_on"), WORDS, [None]),
    ]
    for sort, q, status in cases:
        assert every_page(lab, sort=sort, q=q, status=status) == expected(rows, sort, q, status), (sort, q)
    assert all(expected(rows, "id", q, None) for q in WORDS[:-1])


def test_a_customer_learns_nothing_from_starting_after_the_row_of_another(sqlite_lab):
    lab = sqlite_lab
    customer = lab.technician.post("/customers", {"name": "Customer", "address": "Town"})["id"]
    first, last = (lab.register(name=name, customer_id=customer) for name in ("A", "Z"))
    hidden, portal = lab.register(name="M"), lab.user("customer", customer_id=customer)

    for row in (first, hidden, 999):
        assert [each["id"] for each in portal.get(f"/equipment?sort=name&after={row}_M")["items"]] == [last]


def test_the_next_page_goes_on_where_the_last_row_was(lab):
    first, second, *rest = (lab.standard(calibrated_on=day(-360 + each)) for each in range(4))
    page = lab.technician.get("/equipment?sort=due_on&limit=2")
    assert [each["id"] for each in page["items"]] == [first, second]

    lab.certify({second: PRIMARY}, "NEW", calibrated_on=day(0))

    assert [each["id"] for each in lab.technician.get(page["next"].partition("/v1")[2])["items"]] == rest
    for place in ("x", "1_yesterday", f"{10**30}_2026-01-01"):
        refusal = lab.technician.refused(422, "GET", f"/equipment?sort=due_on&after={place}")
        assert "`next` link" in refusal["detail"]


def test_capitals_neither_hide_a_name_nor_make_a_second_number(lab):
    for name in ("DENİZ KALİBRASYON", "ΟΔΟΣΤΡΩΜΑ"):
        lab.technician.post("/customers", {"name": name})
        assert [each["name"] for each in lab.technician.get(f"/customers?q={name[:4]}")["items"]] == [name]
    item, gauge = (
        lab.register("primary-pressure-standard", asset_number="Ab-1"),
        {"kind": "diaphragm-gauge", "name": "Twin"},
    )
    lab.technician.refused(422, "POST", "/equipment", gauge | {"asset_number": "aB-1"})
    lab.certify({item: PRIMARY}, "x1", issuer="Institute")
    with pytest.raises(AssertionError, match="already entered"):
        lab.certify({item: PRIMARY}, "X1", issuer="INSTITUTE")


@pytest.fixture
def queries(sqlite_lab):
    """How many statements an address takes."""
    statements = []
    engine = sqlite_lab.laboratory.database.engine
    event.listen(engine, "before_cursor_execute", lambda *arguments: statements.append(arguments[2]))

    def count(address):
        statements.clear()
        assert sqlite_lab.client.get(address, follow_redirects=False).status_code == 200
        return sum(each.startswith(("SELECT", "WITH")) for each in statements)

    return count


def test_queries_per_page_do_not_grow_with_the_records(sqlite_lab, queries):
    _, gauge = fill(sqlite_lab, 100)
    sign_in(sqlite_lab, "technician")
    lists = {"equipment": 5, "calibrations": 4, "certificates": 4, "orders": 6, "customers": 4}
    for name, count in (lists | {"due-dates": 6, "audit": 4}).items():
        assert queries(f"/{name}?limit=2") == queries(f"/{name}?limit=50") == count, name
    assert queries("/search?q=nowhere") == queries("/search?q=gauge") == 28
    # One calibration against five, and two items against dozens.
    assert queries(f"/equipment/{gauge.equipment_id}") == queries(f"/equipment/{FIRST_ID}") == 27
    assert queries("/customers/1") == queries(f"/customers/{FIRST_ID}") == 11
    assert queries("/") == 21
    # A chain takes queries for each link upwards, but none for each of the hundreds that rest on a root.
    assert queries("/results/1") == 13
    root = sqlite_lab.technician.get("/results/1")
    assert (len(root["downstream"]["links"]), root["has_more"]) == (50, True)
