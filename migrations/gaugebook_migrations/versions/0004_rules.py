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
