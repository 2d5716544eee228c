"""Index the uses of a standard"""

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    uses = "calibration_equipment"
    for first, second in (("equipment_id", "role"), ("result_id", "calibration_id")):
        op.drop_index(f"ix_{uses}_{first}", uses)
        op.create_index(f"ix_{uses}_{first}_{second}", uses, [first, second])
