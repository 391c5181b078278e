"""Receipts in suspense, and direct debits."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "lifecycle_receipts",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("entered", sa.Date(), nullable=False),
        sa.Column("yen", sa.BigInteger(), nullable=False),
        sa.Column("method", sa.String(), nullable=False),
        sa.Column("payer", sa.String(), nullable=False),
        sa.Column("quoted", sa.String(), nullable=False),
        sa.Column("closed", sa.Date()),
        sa.Column("closed_by", sa.String()),
        sa.Column("contract", sa.String()),
        sa.Column("entry", sa.String()),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("key", name="uq_lifecycle_receipts_key"),
    )
    op.create_table(
        "lifecycle_mandates",
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("customer_number", sa.String(), nullable=False),
        sa.Column("account", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("contract"),
        sa.UniqueConstraint("customer_number", name="uq_lifecycle_mandates_customer_number"),
    )
    op.create_table(
        "lifecycle_debits",
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("invoice", sa.String(), nullable=False),
        sa.Column("yen", sa.BigInteger(), nullable=False),
        sa.Column("new_code", sa.String(), nullable=False),
        sa.Column("result", sa.String()),
        sa.PrimaryKeyConstraint("contract", "day", "invoice"),
    )
    op.create_index("ix_lifecycle_debits_day", "lifecycle_debits", ["day", "contract"])
