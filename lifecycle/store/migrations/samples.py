"""Part of format 2: the samples against which texts are squeezed. What is already stored stays as it is."""

import sqlalchemy as sa
from alembic import op


def upgrade() -> None:
    op.create_table(
        "lifecycle_samples",
        sa.Column("id", sa.String(), primary_key=True),
        sa.Column("topic", sa.String(), nullable=False, index=True),
        sa.Column("text", sa.Text(), nullable=False),
    )
