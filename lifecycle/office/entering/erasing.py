"""Erasing a finished contract's personal data. Its journal and ledger hold none, and stay whole."""

from sqlalchemy import select, update

from lifecycle.basics.errors import ConflictError
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.state import UNDONE
from lifecycle.office.book import Transaction
from lifecycle.office.reports import views
from lifecycle.store import tables as t
from lifecycle.store.database import is_postgres


def erase(transaction: Transaction, id: str) -> None:
    connection, stored = transaction.connection, views.find(transaction, id, lock=True)
    contract, o = stored.contract, t.outbox.c
    if contract.state not in ("closed", *UNDONE):
        raise ConflictError(f"contract {id} is {contract.state}: only a finished one can be erased")
    if contract.account.balance or contract.account.deposit:
        raise ConflictError(
            f"contract {id} still has money to settle, for which its customer must be reachable"
        )
    if connection.scalar(select(o.seq).where(o.contract == id, o.status.in_(["pending", "printed"]))):
        raise ConflictError(f"contract {id} still has notices to deliver")
    if not is_postgres(connection):
        connection.exec_driver_sql("PRAGMA secure_delete = ON")  # or the old text lingers in the file
    transaction.writer.customer(stored, Customer())
    connection.execute(update(t.outbox).where(o.contract == id).values(body="", error=None))
    connection.execute(update(t.journal).where(t.journal.c.contract == id).values(note=None))
    connection.execute(update(t.mandates).where(t.mandates.c.contract == id).values(account=""))
