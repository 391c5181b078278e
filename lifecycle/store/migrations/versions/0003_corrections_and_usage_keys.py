"""How far a correction has got and reaches back, and until when half-hours may be keyed by their text."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "lifecycle_sweeps",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        sa.Column("pack", sa.String()),
        sa.Column("figures", sa.Text(), nullable=False),
        sa.Column("after", sa.String(), nullable=False),
    )
    op.add_column("lifecycle_contracts", sa.Column("stale_from", sa.Date()))
    op.add_column("lifecycle_memory", sa.Column("keyed_by_text_through", sa.Date()))
    op.execute(
        "UPDATE lifecycle_memory SET keyed_by_text_through = "
        "(SELECT max(entered) FROM lifecycle_journal WHERE type = 'usage')"
    )
