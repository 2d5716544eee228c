"""The audit trail and the migrations."""

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from gaugebook.lab.audit.integrity import check_integrity
from gaugebook.lab.list_indexes import is_in_migrations
from gaugebook.lab.tables import all_tables
from tests.support.laboratory import PASSWORD


def execute(lab, statement):
    with lab.laboratory.database.transaction(writing=True) as connection:
        connection.exec_driver_sql(statement)


def faults(lab):
    return check_integrity(lab.laboratory.actor()).faults


def test_the_migrations_match_the_tables(database):
    with database.transaction(writing=False) as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_in_migrations})
        assert compare_metadata(context, all_tables()) == []


def test_every_change_has_its_entry_with_both_values(lab):
    gauge = lab.register(location="Shelf 1", properties={"resolution": 0.1})
    lab.approver.patch(f"/equipment/{gauge}", {"location": None, "properties": {"resolution": 1e-5}})

    changed, created = lab.admin.get(f"/audit?subject=equipment&subject_id={gauge}")["items"]

    assert (created["username"], created["action"]) == ("technician", "equipment.create")
    assert changed["username"] == "approver"
    assert changed["changes"] == {
        "location": {"before": "Shelf 1", "after": ""},
        "properties.resolution": {"before": 0.1, "after": 1e-5},
    }
    assert faults(lab) == []


def test_the_trail_holds_no_secret(lab):
    token = lab.technician.post("/account/tokens", {"name": "Bench"})["token"]

    trail = lab.admin.request("GET", "/audit").text

    assert not any(secret in trail for secret in (PASSWORD, token, "argon2"))


def test_a_change_whose_entry_cannot_be_written_does_not_happen(lab):
    technician = lab.technician
    execute(lab, "ALTER TABLE audit_entries RENAME TO elsewhere")

    with pytest.raises(Exception, match="audit_entries"):
        technician.post("/customers", {"name": "Unrecorded"})

    assert technician.get("/customers")["items"] == []
