"""The first format."""

from uuid import uuid4

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    book = op.create_table(
        "lifecycle_book",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("identity", sa.String(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("sandbox_today", sa.Date()),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "lifecycle_contracts",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("pack", sa.String(), nullable=False),
        sa.Column("supply_point", sa.String()),
        sa.Column("claimed_point", sa.String()),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("plan", sa.String(), nullable=False),
        sa.Column("contact", sa.String(), nullable=False),
        sa.Column("balance", sa.BigInteger(), nullable=False),
        sa.Column("last_supply_day", sa.Date()),
        sa.Column("next_due", sa.Date()),
        sa.Column("stale", sa.Boolean(), nullable=False),
        sa.Column("parked", sa.Boolean(), nullable=False),
        sa.Column("effect_count", sa.Integer(), nullable=False),
        sa.Column("seal", sa.String(), nullable=False),
        sa.Column("snapshot", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("claimed_point", name="uq_lifecycle_contracts_claimed_point"),
    )
    op.create_index("ix_lifecycle_contracts_due", "lifecycle_contracts", ["next_due", "id"])
    op.create_index("ix_lifecycle_contracts_state", "lifecycle_contracts", ["state", "last_supply_day"])
    op.create_index("ix_lifecycle_contracts_supply_point", "lifecycle_contracts", ["supply_point"])
    op.create_table(
        "lifecycle_customers",
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("search", sa.Text(), nullable=False),
        sa.Column("details", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("contract"),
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
    op.create_table(
        "lifecycle_effects",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("seq", sa.Integer(), nullable=False),
        sa.Column("posted", sa.Date(), nullable=False),
        sa.Column("type", sa.String(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_lifecycle_effects_contract", "lifecycle_effects", ["contract", "seq"], unique=True)
    op.create_table(
        "lifecycle_figures",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("entered", sa.Date(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "lifecycle_fingerprints",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("pack", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("since", sa.Date(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("entered", sa.Date(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "lifecycle_journal",
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("entered", sa.Date(), nullable=False),
        sa.Column("type", sa.String(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("entered_by", sa.String()),
        sa.Column("note", sa.String()),
        sa.PrimaryKeyConstraint("contract", "number"),
    )
    op.create_table(
        "lifecycle_keys",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("first_effect", sa.Integer(), nullable=False),
        sa.Column("last_effect", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("key"),
    )
    op.create_table(
        "lifecycle_ledger",
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("seq", sa.Integer(), nullable=False),
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("posted", sa.Date(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("yen", sa.BigInteger(), nullable=False),
        sa.Column("tax", sa.String(), nullable=False),
        sa.Column("tax_percent", sa.Integer(), nullable=False),
        sa.Column("reversal", sa.Boolean(), nullable=False),
        sa.Column("source", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("contract", "seq"),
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
        "lifecycle_outbox",
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("seq", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("channel", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("retry_at", sa.DateTime()),
        sa.Column("error", sa.String()),
        sa.Column("dispatched", sa.Date()),
        sa.PrimaryKeyConstraint("contract", "seq"),
    )
    op.create_index(
        "ix_lifecycle_outbox_status", "lifecycle_outbox", ["status", "channel", "contract", "seq"]
    )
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
        "lifecycle_runs",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("finished_at", sa.DateTime(), nullable=False),
        sa.Column("worked", sa.Integer(), nullable=False),
        sa.Column("parked", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "lifecycle_settings",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("pack", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.Column("since", sa.Date(), nullable=False),
        sa.Column("entered", sa.Date(), nullable=False),
        sa.Column("from_file", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "lifecycle_tasks",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("source", sa.String(), nullable=False),
        sa.Column("urgent", sa.Boolean(), nullable=False),
        sa.Column("opened", sa.Date(), nullable=False),
        sa.Column("closed", sa.Date()),
        sa.Column("closed_by", sa.String()),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_lifecycle_tasks_contract", "lifecycle_tasks", ["contract", "key"])
    op.create_index("ix_lifecycle_tasks_open", "lifecycle_tasks", ["closed", "code"])
    op.bulk_insert(book, [{"id": 1, "identity": uuid4().hex[:12], "revision": 0}])
