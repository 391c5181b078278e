"""Erasing a finished contract's personal data. Its journal and ledger hold none, and stay whole."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import cast

from lifecycle.basics.days import month_end
from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.effects import NoticeKind, Task, in_force
from lifecycle.contract.core.state import UNDONE
from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering import customers
from lifecycle.office.reports import views
from lifecycle.store import erasing, journal, outbox, sweeps, tasks
from lifecycle.store.contracts import Stored
from lifecycle.store.database import overwrite_deleted_text, scrub

INVOICE_KINDS = ("invoice", "correction", "credit_note")  # 適格請求書, its corrections, and 適格返還請求書
# Seven years run from two months after the tax year in which a copy was issued (消費税法施行令 第70条の13).
# The book does not know the retailer's tax year, which ends at most eleven months after the month of issue.
MONTHS_KEPT = 11 + 2 + 7 * 12


@dataclass(frozen=True)
class Erased:
    """Unless it `is_scrubbed`, old text lingers in a SQLite file's free space or WAL until a `purge`."""

    copies_kept: int
    kept_until: date | None
    is_scrubbed: bool


@dataclass(frozen=True)
class Purged:
    copies: int
    is_scrubbed: bool


def kept_until(issued: date) -> date:
    return month_end(issued, MONTHS_KEPT)


def erase(book: Book, id: str) -> Erased:
    with book.transaction(write=True) as transaction:
        connection, stored = transaction.connection, views.find(transaction, id, lock=True)
        _require_finished(transaction, stored)
        overwrite_deleted_text(connection)
        customers.erase(transaction, stored)
        kept = INVOICE_KINDS if transaction.deployment.safeguards.invoice_copies else ()
        kinds = {letter.kind for letter in outbox.of_contract(connection, id)}
        erasing.letters(connection, id, but=kept, titles=_titles(transaction, kinds))
        # A task that the terms raised is an effect, and effects hold no personal data.
        erasing.task_texts(connection, id, but=in_force(journal.history(connection, id).effects, Task))
        erasing.bank_details(connection, id)
        journal.erase_notes(connection, id)
        count, last = erasing.copies(connection, id, kept)
    return Erased(count, last and kept_until(last), scrub(book.bind))


def purge(book: Book) -> Purged:
    """Remove the invoice copies of erased contracts whose time is up."""
    with book.transaction(write=True) as transaction:
        connection = transaction.connection
        overwrite_deleted_text(connection)
        days = erasing.days_of_copies(connection, INVOICE_KINDS)
        through = max((day for day in days if kept_until(day) < transaction.today), default=date.min)
        count = erasing.purge_copies(connection, _titles(transaction, INVOICE_KINDS), through=through)
    return Purged(count, scrub(book.bind))


def _titles(transaction: Transaction, kinds: Iterable[str]) -> dict[str, str]:
    return {kind: transaction.cache.renderer.title(cast(NoticeKind, kind)) for kind in kinds}


def _require_finished(transaction: Transaction, stored: Stored) -> None:
    connection, id, contract = transaction.connection, stored.id, stored.contract
    if contract.state not in ("closed", *UNDONE):
        raise ConflictError(Message("erase_unfinished", id=id, state=contract.state))
    if contract.account.balance or contract.account.deposit or contract.debits:
        raise ConflictError(Message("erase_unsettled", id=id))
    if transaction.deployment.safeguards.last_bill:
        meter = contract.metering
        if contract.state == "closed" and meter.open and meter.billing != "external":
            raise ConflictError(Message("erase_unbilled", id=id, start=meter.open[0].period.start))
        may_be_corrected = stored.stale or sweeps.unfinished(connection)
        if may_be_corrected or tasks.still_open(connection, contract=id, code="pay_refund"):
            raise ConflictError(Message("erase_unsettled", id=id))
    if outbox.has_unsent(connection, id):
        raise ConflictError(Message("erase_undelivered", id=id))
