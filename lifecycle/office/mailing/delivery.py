"""Draining the outbox. A notice is sent at least once, and periods run only from a recorded dispatch."""

import datetime
import logging
from collections import Counter
from dataclasses import dataclass
from time import monotonic

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract.core.customer import Channel
from lifecycle.letters.transports import PermanentFailure, Transport
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.mailing.dispatching import Dispatcher, record_dispatch
from lifecycle.store import outbox
from lifecycle.store.outbox import OutboxLetter
from lifecycle.store.sql import DatabaseError

# A crash can repeat what one transaction had sent, so a transaction is kept small and short.
BATCH_SIZE = 50
BATCH_SECONDS = 0.25
FIRST_RETRY = datetime.timedelta(minutes=1)  # doubling each time
MAX_ATTEMPTS = 10  # about eight and a half hours, after which an email goes by post
FAILURES_IN_A_ROW = 3  # the server is taken to be down, and the rest wait for the next delivery
log = logging.getLogger("lifecycle")


@dataclass(frozen=True)
class DeliveryReport:
    """`deferred` will be tried again. `dropped` were overtaken before they went out."""

    sent: int = 0
    deferred: int = 0
    moved_to_post: int = 0
    dropped: int = 0


def deliver(
    book: Book, *, email: Transport | None, post: Transport | None, retry_now: bool = False
) -> DeliveryReport:
    counts: Counter[str] = Counter()
    if email:
        _drain(book, "email", email, counts, retry_now)
    if post:  # second, so that it takes along the emails that failed for good
        _drain(book, "post", post, counts, retry_now)
    return DeliveryReport(**counts)


@again_after_deadlock
def _drain(book: Book, channel: Channel, transport: Transport, counts: Counter[str], retry_now: bool) -> None:
    position, failures = ("", 0), 0
    while failures < FAILURES_IN_A_ROW:
        with book.transaction(write=True) as transaction:
            retry_by = None if retry_now else transaction.now
            rows = outbox.lock_to_send(
                transaction.connection, channel, after=position, retry_by=retry_by, limit=BATCH_SIZE
            )
            if not rows:
                return
            dispatcher, stop_at = Dispatcher(transaction, rows), monotonic() + BATCH_SECONDS
            for row in rows:
                try:
                    result = _send(transaction, row, dispatcher, transport)
                    failures = failures + 1 if result == "deferred" else 0
                except Exception as error:  # this contract's trouble, which must not undo the batch
                    result = _defer(transaction, row, error)
                counts[result] += 1
                position = (row.contract, row.seq)
                if monotonic() > stop_at or failures == FAILURES_IN_A_ROW:
                    break


def _send(transaction: Transaction, row: OutboxLetter, dispatcher: Dispatcher, transport: Transport) -> str:
    if row.channel == "email" and not dispatcher.may_email(row):
        outbox.mark(transaction.connection, row, channel="post", error="no consent to email, or no address")
        return "moved_to_post"
    letter = dispatcher.letter(row, transaction.today)
    if letter is None:
        return "dropped"
    try:
        transport.send(letter)
    except Exception as error:
        given_up = isinstance(error, PermanentFailure) or row.attempts + 1 >= MAX_ATTEMPTS
        if row.channel == "email" and given_up:
            outbox.mark(
                transaction.connection,
                row,
                channel="post",
                attempts=0,
                retry_at=None,
                error=_noted(row, error),
            )
            return "moved_to_post"
        return _defer(transaction, row, error)
    copy = outbox.Changes(
        status="sent", dispatched=transaction.today, subject=letter.subject, body=letter.body
    )
    outbox.mark(transaction.connection, row, **copy)
    record_dispatch(transaction, row, transaction.today)
    return "sent"


def _defer(transaction: Transaction, row: OutboxLetter, error: Exception) -> str:
    if isinstance(error, DatabaseError):
        raise error  # the database's trouble, not this notice's
    retry_at = transaction.now + FIRST_RETRY * 2 ** min(row.attempts, MAX_ATTEMPTS - 1)
    waiting = outbox.Changes(status="pending", dispatched=None, attempts=row.attempts + 1, retry_at=retry_at)
    outbox.mark(transaction.connection, row, **waiting | {"error": _noted(row, error)})
    return "deferred"


def _noted(row: OutboxLetter, error: Exception) -> str:
    """Log a failure, and return what to store of it. The words of one not ours may hold personal data."""
    log.warning("notice %s/%d was not sent: %s", row.contract, row.seq, type(error).__name__)
    return str(error) if isinstance(error, LifecycleError) else type(error).__name__
