"""Receipts that match no contract (仮受金). Each waits, with a task, to be assigned or sent back."""

import datetime
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, insert, select, update

from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.money import show_yen
from lifecycle.contract.core.customer import PaymentMethod
from lifecycle.contract.core.effects import Task
from lifecycle.contract.core.facts import Payment
from lifecycle.contract.core.words import PAYMENT_METHODS
from lifecycle.office.book import Transaction
from lifecycle.office.entering import recording
from lifecycle.office.reports import views
from lifecycle.store import tables as t

_receipt = t.receipts.c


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
    row = {"key": key, "date": payment.date, "yen": payment.yen, "method": payment.method}
    adding = insert(t.receipts).values(**row, entered=transaction.today, payer=payer, quoted=quoted)
    id = transaction.connection.execute(adding.returning(_receipt.id)).scalar_one()
    text = (
        f"{payment.date} の入金 {show_yen(payment.yen)}（{PAYMENT_METHODS[payment.method]}）は契約を"
        f"特定できないため、仮受金 {id} としています。契約に充当するか、返金してください。"
    )
    transaction.writer.open_task("", Task(f"suspense:{id}", transaction.today, "", text, "suspense"))


def waiting(transaction: Transaction) -> list[Receipt]:
    """The oldest first."""
    query = select(t.receipts).where(_receipt.closed.is_(None)).order_by(_receipt.date, _receipt.id)
    return [
        Receipt(row.id, row.date, row.yen, row.method, row.payer, row.quoted)
        for row in transaction.connection.execute(query)
    ]


def assign(
    transaction: Transaction, receipt_id: int, contract: str, by: str | None = None
) -> recording.Recorded:
    """Record the receipt as that contract's payment, on the day it came, so that no interest ran since."""
    receipt = _still_waiting(transaction, receipt_id)
    day = max(receipt.date, views.find(transaction, contract).contract.opened)
    payment = Payment(date=day, yen=receipt.yen, method=receipt.method, note=receipt.payer or None)
    done = recording.record(transaction, recording.Submission(contract, payment, by=by))
    _close(transaction, receipt_id, closed_by=by, contract=contract, entry=f"payment#{done.number}")
    return done


def dismiss(transaction: Transaction, receipt_id: int, by: str | None = None) -> None:
    """The money has been returned to the payer."""
    _still_waiting(transaction, receipt_id)
    _close(transaction, receipt_id, closed_by=by)


def _still_waiting(transaction: Transaction, id: int) -> Row[*tuple[Any, ...]]:
    query = select(t.receipts).where(_receipt.id == id).with_for_update()
    receipt = transaction.connection.execute(query).first() if 0 < id < 2**63 else None
    if receipt is None:
        raise NotFoundError(f"there is no receipt {id}")
    if receipt.closed:
        went = f"assigned to {receipt.contract}" if receipt.contract else "returned to the payer"
        raise ConflictError(f"receipt {id} was {went} on {receipt.closed}")
    return receipt


def _close(transaction: Transaction, id: int, **values: str | None) -> None:
    closing = update(t.receipts).where(_receipt.id == id)
    transaction.connection.execute(closing.values(closed=transaction.today, payer="", **values))
    transaction.writer.close_task("", f"suspense:{id}")
