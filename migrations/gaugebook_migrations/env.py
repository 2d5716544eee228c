from typing import Any, Literal

from alembic import context
from sqlalchemy import TypeDecorator

from gaugebook.lab.list_indexes import is_in_migrations
from gaugebook.lab.tables import all_tables


def _render_item(kind: str, item: Any, _: Any) -> str | Literal[False]:
    # A migration names only SQLAlchemy's own types, so that it outlives changes to ours.
    return f"sa.{item.impl!r}" if kind == "type" and isinstance(item, TypeDecorator) else False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=all_tables(),
    include_name=is_in_migrations,
    render_as_batch=True,
    render_item=_render_item,
)
with context.begin_transaction():
    context.run_migrations()
