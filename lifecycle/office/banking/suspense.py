"""Receipts that match no contract (仮受金). Each waits, with a task, to be assigned or sent back."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from lifecycle.basics.errors import ConflictError, InputError, NotFoundError, Problem
from lifecycle.basics.messages import Message
from lifecycle.basics.payer_names import name_key
from lifecycle.contract.core.customer import PaymentMethod
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.office.banking.matching import Clues, Matcher, Suggestion
from lifecycle.office.book import Transaction
from lifecycle.office.entering import follow_ups, recording
from lifecycle.office.reports import views
from lifecycle.store import payers, receipts


@dataclass(frozen=True)
class Receipt:
    """`quoted` is the contract id, supply point or customer number that came with the money.

    It is `part_of` another receipt if it was split off that one, and then its payment was voided.
    """

    id: int
    date: datetime.date
    yen: int
    method: PaymentMethod
    payer: str
    quoted: str
    part_of: int | None = None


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
        Receipt(row.id, row.date, row.yen, row.method, row.payer, row.quoted, row.part_of)
        for row in receipts.waiting(transaction.connection)
    ]


def suggestions(transaction: Transaction, receipt_id: int, *, limit: int) -> list[Suggestion]:
    receipt = _still_waiting(transaction, receipt_id, lock=False)
    clues = Clues(receipt.date, receipt.yen, receipt.payer, receipt.quoted)
    return Matcher(transaction, [clues]).suggestions(clues, limit=limit)


def assign(
    transaction: Transaction, receipt_id: int, contract: str, by: str | None = None, *, remember: bool = True
) -> recording.Recorded:
    """Record the receipt as that contract's payment, on the day it came, so that no interest ran since."""
    receipt, stored = _still_waiting(transaction, receipt_id), views.find(transaction, contract)
    day = max(receipt.date, stored.contract.opened)
    payment = Payment(date=day, yen=receipt.yen, method=receipt.method, note=receipt.payer or None)
    done = recording.record(transaction, recording.Submission(contract, payment, by=by))
    _close(transaction, receipt_id, by=by, contract=contract, entry=f"payment#{done.number}")
    transaction.writer.flush()
    receipts.tie_to_ledger(transaction.connection, contract, f"payment#{done.number}")
    if remember and (key := name_key(receipt.payer)):
        payers.remember(transaction.connection, receipt_id, key=key, customer_id=stored.customer_id)
    return done


def split(
    transaction: Transaction,
    receipt_id: int,
    parts: Mapping[str, int],
    by: str | None = None,
    *,
    remember: bool = True,
) -> list[recording.Recorded]:
    """Each part becomes a receipt of its own, so that it can be voided alone."""
    receipt = _still_waiting(transaction, receipt_id)
    left, are_yen = receipt.yen, all(type(yen) is int and yen > 0 for yen in parts.values())
    if not (parts and are_yen and sum(parts.values()) <= left):
        raise InputError(Problem(Message("bad_split", id=receipt_id, yen=left), field="parts"))
    done = []
    for contract, yen in parts.items():
        left -= yen
        id = receipts.split_off(transaction.connection, receipt, yen) if left else receipt_id
        done.append(assign(transaction, id, contract, by, remember=remember))
    if left:
        follow_ups.announce(transaction, receipt_id, receipt.date, left, receipt.method)
    return done


def dismiss(transaction: Transaction, receipt_id: int, by: str | None = None) -> None:
    """The money has been returned to the payer."""
    _still_waiting(transaction, receipt_id)
    _close(transaction, receipt_id, by=by)


def _still_waiting(transaction: Transaction, id: int, *, lock: bool = True) -> receipts.StoredReceipt:
    receipt = (receipts.lock if lock else receipts.find)(transaction.connection, id)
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
