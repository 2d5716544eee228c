"""The database's own guards, and what `check` finds when someone has taken them away."""

import pytest
from sqlalchemy.exc import IntegrityError

from gaugebook.lab.audit.integrity import check_integrity
from gaugebook.lab.guards import remove_guards
from gaugebook.lab.laboratory import Laboratory

FORBIDDEN = [
    "UPDATE audit_entries SET reason = 'x' WHERE id = 3",
    "UPDATE audit_entries SET user_id = 1 WHERE user_id IS NULL",
    "DELETE FROM audit_entries WHERE id = 3",
    "UPDATE files SET content = substr(content, 2)",
    "DELETE FROM files",
    "UPDATE certificates SET record = '{}'",
    "UPDATE certificates SET number = 'other'",
    "UPDATE certificates SET pdf_sha256 = dcc_sha256",
    "UPDATE certificates SET withdrawal_reason = NULL",
    "DELETE FROM certificates",
    "UPDATE certified_results SET content = '{}'",
    "UPDATE external_certificates SET issuer = 'other'",
    "DELETE FROM equipment",
    "DELETE FROM calibration_equipment",
    "UPDATE calibration_equipment SET result_id = NULL",
]
ONLY_ON = {
    "sqlite": ["INSERT OR REPLACE INTO files SELECT sha256, x'00' FROM files"],
    "postgresql": ["TRUNCATE audit_entries", "TRUNCATE files CASCADE"],
}
TAMPERING = {
    "UPDATE audit_entries SET username = 'other' WHERE id IN (3, 5)": "Audit entry 3 is altered.",
    "DELETE FROM audit_entries WHERE id = 3": "Audit entry 3 is missing.",
    "DELETE FROM audit_entries WHERE id = (SELECT max(id) FROM audit_entries)": "The trail was cut short",
    "UPDATE files SET content = substr(content, 2) WHERE sha256 IN (SELECT pdf_sha256 FROM certificates)": (
        "… of certificate {number} is altered."
    ),
    "UPDATE certificates SET record = '{}'": "The record of certificate {number} is altered.",
    "UPDATE certified_results SET content = '{}' WHERE id = 1": "The record of result 1 is altered.",
    "DELETE FROM certificates": "Certificate {number} is missing.",
    "UPDATE certificates SET withdrawal_reason = NULL": "The withdrawal_reason of certificate {number} is",
    "UPDATE certified_results SET measured_on = '2001-01-01'": "The measured_on of result 1 is not",
    "UPDATE equipment SET name = 'other' WHERE id = 2": "The name of equipment 2 is not",
    "DELETE FROM calibration_equipment WHERE role = 'reference'": "The links of certificate {number}",
    "UPDATE calibrations SET inputs = '{}'": "The inputs of calibration 1 is not",
}


@pytest.fixture
def withdrawn(lab):
    approved = lab.approved()
    lab.pdf(approved)
    lab.approver.post(f"/calibrations/{approved['id']}/withdraw", {"reason": "Wrong item"})
    return approved


def test_the_database_refuses_and_check_names_what_was_done_in_spite_of_it(lab, database, withdrawn):
    intact = check_integrity(lab.laboratory.actor())
    assert (intact.faults, intact.unguarded_tables) == ([], [])

    for statement in FORBIDDEN + ONLY_ON[database.engine.name]:
        with (
            pytest.raises(IntegrityError, match="keeps this record"),
            database.transaction(writing=True) as it,
        ):
            it.exec_driver_sql(statement)

    for statement, fault in TAMPERING.items():
        with database.transaction(writing=True) as connection, connection.begin_nested() as undone:
            remove_guards(connection)
            connection.exec_driver_sql(statement)
            found = check_integrity(Laboratory(database, connection=connection).actor(), intact.head)
            undone.rollback()
        assert fault.format(number=withdrawn["certificate_number"]) in found.faults[0], statement
        assert "audit_entries" in found.unguarded_tables
