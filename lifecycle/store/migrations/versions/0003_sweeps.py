"""Changes of figures and settings whose contracts have yet to be marked for a replay."""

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
