"""Alembic's entry point. `database.migrate` hands it the connection."""

from alembic import context

from lifecycle.store.database import VERSION_TABLE, is_ours
from lifecycle.store.tables import METADATA

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=METADATA,
    version_table=VERSION_TABLE,
    include_name=is_ours,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
