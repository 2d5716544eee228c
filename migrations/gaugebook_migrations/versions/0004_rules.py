"""Rules"""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column(
        "settings", sa.Column("requires_order", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.add_column("settings", sa.Column("idle_minutes", sa.Integer(), server_default="120", nullable=False))
    op.add_column("equipment_events", sa.Column("withdrawal_reason", sa.Text()))
    op.add_column("calibrations", sa.Column("opinions", sa.Text(), server_default="", nullable=False))
    op.add_column(
        "calibrations", sa.Column("reference_judgement", sa.Text(), server_default="", nullable=False)
    )
    op.add_column("cases", sa.Column("notification", sa.Text(), server_default="", nullable=False))
    op.add_column(
        "external_certificates", sa.Column("entered_by", sa.Text(), server_default="", nullable=False)
    )
    op.add_column("external_certificates", sa.Column("checked_by", sa.Text()))
    op.add_column("external_certificates", sa.Column("checked_on", sa.Date()))
    op.add_column(
        "settings",
        sa.Column("requires_checked_entries", sa.Boolean(), server_default=sa.false(), nullable=False),
    )
    with op.batch_alter_table("chart_points") as points:
        points.add_column(sa.Column("withdrawal_reason", sa.Text()))
        points.add_column(sa.Column("event_id", sa.Integer()))
        points.create_foreign_key(op.f("fk_chart_points_event_id"), "equipment_events", ["event_id"], ["id"])
