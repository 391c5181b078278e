"""Erasing a finished contract's personal data. Its journal and ledger hold none, and stay whole."""

from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.state import UNDONE
from lifecycle.office.book import Transaction
from lifecycle.office.entering import customers
from lifecycle.office.reports import views
from lifecycle.store import journal, mandates, outbox
from lifecycle.store.database import overwrite_deleted_text


def erase(transaction: Transaction, id: str) -> None:
    connection, stored = transaction.connection, views.find(transaction, id, lock=True)
    contract = stored.contract
    if contract.state not in ("closed", *UNDONE):
        raise ConflictError(Message("erase_unfinished", id=id, state=contract.state))
    if contract.account.balance or contract.account.deposit or contract.debits:
        raise ConflictError(Message("erase_unsettled", id=id))
    if outbox.has_unsent(connection, id):
        raise ConflictError(Message("erase_undelivered", id=id))
    overwrite_deleted_text(connection)
    customers.erase(transaction, stored)
    outbox.erase_texts(connection, id)
    journal.erase_notes(connection, id)
    mandates.set_accounts(connection, {id: ""})
