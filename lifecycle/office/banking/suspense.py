"""Receipts that match no contract (仮受金). Each waits, with a task, to be assigned or sent back."""

import datetime
from dataclasses import dataclass

from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.customer import PaymentMethod
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.office.book import Transaction
from lifecycle.office.entering import follow_ups, recording
from lifecycle.office.reports import views
from lifecycle.store import receipts


@dataclass(frozen=True)
class Receipt:
    """`quoted` is the contract id, supply point or customer number that came with the money."""

    id: int
    date: datetime.date
    yen: int
    method: PaymentMethod
    payer: str
    quoted: str


def add(transaction: Transaction, payment: Payment, *, key: str, payer: str, quoted: str) -> None:
    id = receipts.add(
        transaction.connection,
        key=key,
        day=payment.date,
        yen=payment.yen,
        method=payment.method,
        payer=payer,
        quoted=quoted,
        entered=transaction.today,
    )
    follow_ups.announce(transaction, id, payment.date, payment.yen, payment.method)


def waiting(transaction: Transaction) -> list[Receipt]:
    """The oldest first."""
    return [
        Receipt(row.id, row.date, row.yen, row.method, row.payer, row.quoted)
        for row in receipts.waiting(transaction.connection)
    ]


def assign(
    transaction: Transaction, receipt_id: int, contract: str, by: str | None = None
) -> recording.Recorded:
    """Record the receipt as that contract's payment, on the day it came, so that no interest ran since."""
    receipt = _still_waiting(transaction, receipt_id)
    day = max(receipt.date, views.find(transaction, contract).contract.opened)
    payment = Payment(date=day, yen=receipt.yen, method=receipt.method, note=receipt.payer or None)
    done = recording.record(transaction, recording.Submission(contract, payment, by=by))
    _close(transaction, receipt_id, by=by, contract=contract, entry=f"payment#{done.number}")
    transaction.writer.flush()
    receipts.tie_to_ledger(transaction.connection, contract, f"payment#{done.number}")
    return done


def dismiss(transaction: Transaction, receipt_id: int, by: str | None = None) -> None:
    """The money has been returned to the payer."""
    _still_waiting(transaction, receipt_id)
    _close(transaction, receipt_id, by=by)


def _still_waiting(transaction: Transaction, id: int) -> receipts.StoredReceipt:
    receipt = receipts.lock(transaction.connection, id)
    if receipt is None:
        raise NotFoundError(Message("no_receipt", id=id))
    if receipt.closed and receipt.contract:
        raise ConflictError(Message("receipt_assigned", id=id, contract=receipt.contract, day=receipt.closed))
    if receipt.closed:
        raise ConflictError(Message("receipt_returned", id=id, day=receipt.closed))
    return receipt


def _close(
    transaction: Transaction,
    id: int,
    *,
    by: str | None,
    contract: str | None = None,
    entry: str | None = None,
) -> None:
    receipts.close(transaction.connection, id, day=transaction.today, by=by, contract=contract, entry=entry)
    transaction.writer.close_task("", f"suspense:{id}")
