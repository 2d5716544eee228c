"""Alembic migrations. `scripts/new-migration` drafts the next one."""
