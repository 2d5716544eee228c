"""Give a thing one name in every table"""

from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.alter_column("calibrations", "outside_results", new_column_name="external_results")
    op.alter_column("charts", "deviation", new_column_name="standard_deviation")
    op.alter_column("imports", "user_name", new_column_name="imported_by")
    op.alter_column("order_items", "condition", new_column_name="condition_on_receipt")
    op.alter_column("order_items", "deviation", new_column_name="receipt_deviation")
