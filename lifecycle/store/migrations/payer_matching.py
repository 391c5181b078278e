"""Part of format 2: the indexes by which a receipt finds its payer, and receipts that are split."""

from contextlib import suppress

import sqlalchemy as sa
from alembic import op
from pydantic import ValidationError

from lifecycle.basics.references import code_of
from lifecycle.contract.core.customer import Customer
from lifecycle.store import payers
from lifecycle.store import tables as t
from lifecycle.store.bulk import update_many

BATCH_SIZE = 1000
_BYTE_ORDERED = sa.String().with_variant(sa.String(collation="C"), "postgresql")
_INDEXED = (
    ("contracts", "payer_code", sa.String()),
    ("customers", "payer_name", _BYTE_ORDERED),
    ("customers", "account_name", sa.String()),
    ("receipts", "part_of", sa.BigInteger()),
    ("receipts", "payer_tag", sa.String()),
)


def upgrade() -> None:
    for table, column, type in _INDEXED:
        op.add_column(f"lifecycle_{table}", sa.Column(column, type))
    op.add_column("lifecycle_receipts", sa.Column("received", sa.BigInteger()))
    op.add_column("lifecycle_receipts", sa.Column("customer_id", sa.String()))
    op.execute("UPDATE lifecycle_receipts SET received = yen")
    _fill(op.get_bind())
    for table, column, *_ in (*_INDEXED, ("receipts", "contract"), ("dues", "yen")):
        op.create_index(f"ix_lifecycle_{table}_{column}", f"lifecycle_{table}", [column])


def _fill(connection: sa.Connection) -> None:
    batch = sa.text(
        "SELECT id, details FROM lifecycle_contracts LEFT JOIN lifecycle_customers ON contract = id "
        f"WHERE id > :after ORDER BY id LIMIT {BATCH_SIZE}"
    )
    after = ""
    while rows := connection.execute(batch, {"after": after}).all():
        after, names = rows[-1][0], []
        for id, details in rows:
            with suppress(ValidationError):  # it was damaged already, which `verify` reports
                names.append(
                    {"contract": id, **payers.names_of(Customer.model_validate_json(details or "{}"))}
                )
        codes = [{"id": id, "payer_code": code_of(id)} for id, _ in rows]
        update_many(connection, t.contracts, codes, key="id")
        update_many(connection, t.customers, names, key="contract")
