"""Operating"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("request_id", sa.Text(), nullable=False, server_default="-"))
    op.add_column("jobs", sa.Column("started_at", sa.DateTime()))
    op.add_column("jobs", sa.Column("finished_at", sa.DateTime()))
