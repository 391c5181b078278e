"""Part of format 2: the accounts by month, what is due, the search index and notes of calls.

What a book already holds stays booked on its posting day, by which its journal has been exported.
"""

from contextlib import suppress

import msgspec
import sqlalchemy as sa
from alembic import op
from pydantic import ValidationError

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.state import Contract
from lifecycle.store import dues, searching
from lifecycle.store import tables as t
from lifecycle.store.bulk import insert_many, update_many
from lifecycle.store.contracts import bill_month_of

BATCH_SIZE = 1000


def upgrade() -> None:
    _months()
    _lists()
    _copy_out(op.get_bind())
    op.create_index("ix_lifecycle_contracts_bill_month", "lifecycle_contracts", ["bill_month", "id"])
    op.drop_index("ix_lifecycle_contracts_state", "lifecycle_contracts")
    op.create_index("ix_lifecycle_contracts_state", "lifecycle_contracts", ["state", "last_supply_day", "id"])
    op.create_index("ix_lifecycle_dues_due", "lifecycle_dues", ["due", "contract", "yen", "balance"])
    op.create_index("ix_lifecycle_search_terms_term", "lifecycle_search_terms", ["term", "contract"])
    op.create_index(
        "ix_lifecycle_customers_texts",
        "lifecycle_customers",
        ["contract", "search"],
        postgresql_where=sa.false(),
    )


def _months() -> None:
    op.add_column("lifecycle_ledger", sa.Column("booked", sa.Date()))
    op.execute("UPDATE lifecycle_ledger SET booked = posted")
    op.create_index("ix_lifecycle_ledger_booked", "lifecycle_ledger", ["booked", "kind", "contract", "seq"])
    op.add_column("lifecycle_effects", sa.Column("booked", sa.Date()))
    op.execute("UPDATE lifecycle_effects SET booked = posted WHERE type IN ('invoice', 'withdrawal')")
    taxed = sa.text("booked IS NOT NULL")
    op.create_index(
        "ix_lifecycle_effects_booked",
        "lifecycle_effects",
        ["booked"],
        sqlite_where=taxed,
        postgresql_where=taxed,
    )
    op.create_table(
        "lifecycle_totals",
        sa.Column("month", sa.Date(), primary_key=True),
        sa.Column("kind", sa.String(), primary_key=True),
        sa.Column("writer", sa.Integer(), primary_key=True),
        sa.Column("yen", sa.BigInteger(), nullable=False),
    )
    is_postgres = op.get_bind().dialect.name == "postgresql"
    month = "CAST(date_trunc('month', posted) AS date)" if is_postgres else "date(posted, 'start of month')"
    kind = "CASE WHEN substr(key, 1, 13) = 'open_invoice#' THEN 'brought_forward' ELSE kind END"
    op.execute(
        "INSERT INTO lifecycle_totals "
        f"SELECT {month}, {kind}, 0, sum(yen) FROM lifecycle_ledger GROUP BY 1, 2"
    )
    op.create_table(
        "lifecycle_closings",
        sa.Column("month", sa.Date(), primary_key=True),
        sa.Column("closed", sa.Date(), nullable=False),
        sa.Column("closed_by", sa.String()),
        sa.Column("last_receipt", sa.BigInteger(), nullable=False),
        sa.Column("journal", sa.Text()),
    )


def _lists() -> None:
    op.add_column("lifecycle_contracts", sa.Column("bill_month", sa.Date()))
    op.create_table(
        "lifecycle_dues",
        sa.Column("contract", sa.String(), primary_key=True),
        sa.Column("due", sa.Date(), primary_key=True),
        sa.Column("yen", sa.BigInteger(), nullable=False),
        sa.Column("balance", sa.BigInteger()),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "lifecycle_search_terms",
        sa.Column("contract", sa.String(), primary_key=True),
        sa.Column("term", sa.String().with_variant(sa.String(collation="C"), "postgresql"), primary_key=True),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "lifecycle_calls",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        sa.Column("customer_id", sa.String(), nullable=False, index=True),
        sa.Column("contract", sa.String(), nullable=False, index=True),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("by", sa.String()),
        sa.Column("text", sa.Text(), nullable=False),
    )


def _copy_out(connection: sa.Connection) -> None:
    """A row that cannot be read was damaged already, which `verify` reports."""
    batch = sa.text(
        "SELECT id, snapshot, details FROM lifecycle_contracts "
        "LEFT JOIN lifecycle_customers ON contract = id "
        f"WHERE id > :after ORDER BY id LIMIT {BATCH_SIZE}"
    )
    after = ""
    while rows := connection.execute(batch, {"after": after}).all():
        after, months, unpaid, texts, terms = rows[-1][0], [], [], [], []
        for id, snapshot, details in rows:
            with suppress(msgspec.DecodeError):
                contract = Contract.from_json(snapshot)
                months.append({"id": id, "bill_month": bill_month_of(contract)})
                unpaid += dues.rows_of(id, contract.account)
            with suppress(ValidationError):
                customer = Customer.model_validate_json(details or "{}")
                texts.append({"contract": id, "search": searching.text_of(customer, None)})
                terms += searching.rows_of(id, customer, None)
        update_many(connection, t.contracts, months, key="id")
        insert_many(connection, t.dues, unpaid)
        update_many(connection, t.customers, texts, key="contract")
        insert_many(connection, t.search_terms, terms)
