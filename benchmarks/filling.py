"""A large laboratory, from copies of records that the real operations made. Those would take a week."""

import datetime
import itertools
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sqlalchemy import Connection

from benchmarks.register import FIRST_ID, TECHNICIANS, Original, Register, Row
from gaugebook.lab.guards import install_guards, remove_guards
from gaugebook.lab.list_indexes import install_list_indexes, remove_list_indexes
from gaugebook.lab.tables import all_tables
from tests.support.impact import ThreeLevels
from tests.support.laboratory import Lab, day

_TYPES = {int: "INTEGER", str: "TEXT", bool: "BOOLEAN", datetime.date: "DATE"}


def fill(lab: Lab, size: int) -> list[Original]:
    database, originals = lab.laboratory.database, _originals(lab)
    register = Register(size, originals, datetime.date.fromisoformat(day()))
    with database.transaction(writing=True) as connection, _checking_keys_last(connection):
        remove_guards(connection)
        remove_list_indexes(connection)
        staff = [{"id": FIRST_ID + n, "username": f"technician-{n}"} for n in range(TECHNICIANS)]
        _plan(connection, "staff", staff)
        _plan(connection, "customers", register.customers)
        _plan(connection, "items", register.items)
        _plan(connection, "orders", register.orders())
        _plan(connection, "calibrations", register.calibrations())
        _copy_register(connection)
        _copy_work(connection)
        install_list_indexes(connection)
        install_guards(connection)
    if not database.is_sqlite:
        with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            connection.exec_driver_sql("VACUUM ANALYZE")  # As autovacuum would have, over the years.
    return originals


def _originals(lab: Lab) -> list[Original]:
    """A kilogram two levels below its standard, and a gauge that came and went with an order."""
    chain, post = ThreeLevels(lab), lab.technician.post
    lab.pdf(chain.bottom)
    gauge = lab.register(customer_id=chain.customer, interval_months=12)
    post("/orders", {"customer_id": chain.customer, "items": [{"equipment_id": gauge}]})
    lab.approver.post("/orders/1/accept", {"is_able": True})
    post("/orders/1/receipt", {"condition_on_receipt": "Undamaged"})
    draft = post("/order-items/1/calibration")
    lab.evaluated(lab.technician.patch(f"/calibrations/{draft['id']}", {"inputs": lab.inputs(gauge)}))
    lab.pdf(lab.approve(post(f"/calibrations/{draft['id']}/submit")))
    lab.finish(post("/orders/1/deliveries", {"carrier": "Pretend Couriers"})["job"])
    post(f"/equipment/{gauge}/history", {"kind": "maintenance", "date": day(), "description": "New seal"})
    return [
        Original("weight", chain.kilogram, chain.bottom["id"]),
        Original("diaphragm-gauge", gauge, draft["id"]),
    ]


def _copy_register(connection: Connection) -> None:
    _copy(connection, "users", "staff", "old.username = 'technician'")
    _copy(connection, "customers", "customers", "old.id = 1")
    _copy(connection, "equipment", "items", "old.id = new.original_item")
    of_item = {"id": None, "equipment_id": "new.id"}
    _copy(
        connection,
        "equipment_events",
        "items",
        "old.id = 1",
        **of_item,
        status="old.status",
        date="new.calibrated_on",
    )
    is_due = "old.id = 1 AND new.due_on IS NOT NULL"
    _copy(connection, "due_dates", "items", is_due, **of_item, last_done_on="new.calibrated_on")
    _copy(connection, "orders", "orders", "old.id = 1")
    registered = "old.action = 'equipment.create' AND old.subject_id = new.original_item"
    _copy(connection, "audit_entries", "items", registered, subject_id="new.id")


def _copy_work(connection: Connection) -> None:
    def copy(table: str, match: str, **columns: str | None) -> None:
        _copy(connection, table, "calibrations", match, **columns)

    def if_complete(column: str) -> str:
        return f"CASE WHEN new.is_complete THEN old.{column} ELSE '{{}}' END"

    same, approved = "old.calibration_id = new.original", "new.status = 'approved'"
    own = {"id": None, "calibration_id": "new.id"}
    copy("calibrations", "old.id = new.original", uuid="'copy-' || new.id", measurement_start_date="new.day")
    copy(
        "certificates",
        f"{same} AND {approved}",
        calibration_id="new.id",
        issued_on="new.day",
        token="'token-' || new.id",
        record=if_complete("record"),
    )
    copy(
        "calibration_equipment",
        same,
        **own,
        equipment_id="CASE WHEN old.role = 'item' THEN new.equipment_id ELSE old.equipment_id END",
    )
    copy(
        "certified_results",
        f"{same} AND {approved}",
        **own,
        measured_on="new.day",
        content=if_complete("content"),
    )
    copy(
        "order_items",
        "old.id = 1 AND new.order_id IS NOT NULL",
        **own,
        assignee_id="new.operator_id",
        delivery_id=f"CASE WHEN {approved} THEN old.delivery_id END",
    )
    copy("jobs", "old.id = 1", id=None, status="old.status", subject_id="new.id")
    step = "CASE old.action WHEN 'calibration.create' THEN 1 WHEN 'calibration.submit' THEN 2 ELSE 3 END"
    copy(
        "audit_entries",
        "old.subject = 'calibrations' AND old.subject_id = new.original"
        " AND old.action <> 'calibration.update'",
        id=f"1000000 + 3 * new.id + {step}",
        subject_id="new.id",
        user_id="new.operator_id",
        username=f"'technician-' || (new.operator_id - {FIRST_ID})",
        reason="CASE WHEN new.is_complete THEN 'As agreed for ' || new.number ELSE '' END",
    )


def _plan(connection: Connection, name: str, rows: Iterable[Row]) -> None:
    remaining = iter(rows)
    first = list(itertools.islice(remaining, 1000))
    kinds = {
        column: next(type(row[column]) for row in first if row[column] is not None) for column in first[0]
    }
    columns = ", ".join(f"{column} {_TYPES[kind]}" for column, kind in kinds.items())
    connection.exec_driver_sql(f"CREATE TEMPORARY TABLE new_{name} ({columns})")
    values, cursor = (
        (tuple(row.values()) for row in itertools.chain(first, remaining)),
        connection.connection.cursor(),
    )
    if connection.dialect.name == "sqlite":
        cursor.executemany(f"INSERT INTO new_{name} VALUES ({', '.join('?' * len(kinds))})", values)
        return
    with cursor.copy(f"COPY new_{name} FROM STDIN") as stream:
        for each in values:
            stream.write_row(each)
    connection.exec_driver_sql(f"ANALYZE new_{name}")


def _copy(connection: Connection, table: str, plan: str, match: str, **columns: str | None) -> None:
    """For each planned row `new`, a copy of each original `old` that matches it.

    A column is as given here, or else as planned, or else as in the original. None leaves it to the database.
    """
    run = connection.exec_driver_sql
    planned = run(f"SELECT * FROM new_{plan} LIMIT 0").keys()
    values = {
        name: columns.get(name, f'{"new" if name in planned else "old"}."{name}"')
        for name in all_tables().tables[table].columns.keys()  # noqa: SIM118
    }
    values = {f'"{name}"': value for name, value in values.items() if value}
    run(f"CREATE TEMPORARY TABLE originals AS SELECT * FROM {table} WHERE id < {FIRST_ID}")
    run("ANALYZE originals" if connection.dialect.name == "postgresql" else "SELECT 1")
    copied = run(
        f"INSERT INTO {table} ({', '.join(values)}) SELECT {', '.join(values.values())}"
        f" FROM new_{plan} AS new CROSS JOIN originals AS old WHERE {match}"
    )
    assert copied.rowcount, f"no original in {table}"
    run("DROP TABLE originals")
    if connection.dialect.name == "postgresql":
        run(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}")


@contextmanager
def _checking_keys_last(connection: Connection) -> Iterator[None]:
    """PostgreSQL checks a whole table much faster than row by row."""
    run = connection.exec_driver_sql
    if connection.dialect.name == "sqlite":
        run("PRAGMA cache_size = -500000")
        yield
        run("PRAGMA cache_size = -2000")
        return
    keys = run(
        "SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid)"
        " FROM pg_constraint WHERE contype = 'f'"
    ).all()
    for table, name, _ in keys:
        run(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
    yield
    for table, name, definition in keys:
        run(f"ALTER TABLE {table} ADD CONSTRAINT {name} {definition}")
