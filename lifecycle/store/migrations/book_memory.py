"""Part of format 2: what the book remembers of its deployment, its last working day and its shadow mode."""

import sqlalchemy as sa
from alembic import op


def upgrade() -> None:
    op.create_table(
        "lifecycle_memory",
        sa.Column("id", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("deployment", sa.Text()),
        sa.Column("last_active", sa.Date()),
        sa.Column("shadow", sa.Boolean()),
        sa.Column("last_shadow_effect", sa.BigInteger()),
    )
    op.execute(
        "INSERT INTO lifecycle_memory (id, last_active) SELECT 1, max(day) FROM "
        "(SELECT max(day) AS day FROM lifecycle_runs UNION SELECT max(entered) FROM lifecycle_journal) days"
    )
