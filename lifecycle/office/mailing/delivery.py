"""Draining the outbox. A notice is sent at least once, and periods run only from a recorded dispatch."""

import datetime
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract import engine
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import TIMED_NOTICES, Notice
from lifecycle.contract.core.facts import NoticeDispatched
from lifecycle.letters.transports import Letter, PermanentFailure, Transport
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.entering import recording
from lifecycle.office.mailing import rendering
from lifecycle.office.reports import views
from lifecycle.store import contracts, effects, outbox
from lifecycle.store.contracts import Stored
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
            owners, stop_at = owners_of(transaction, rows), monotonic() + BATCH_SECONDS
            for row in rows:
                try:
                    result = _send(transaction, row, owners[row.contract], transport)
                    failures = failures + 1 if result == "deferred" else 0
                except Exception as error:  # this contract's trouble, which must not undo the batch
                    result = _defer(transaction, row, error)
                counts[result] += 1
                position = (row.contract, row.seq)
                if monotonic() > stop_at or failures == FAILURES_IN_A_ROW:
                    break


def owners_of(transaction: Transaction, rows: Sequence[OutboxLetter]) -> dict[str, Stored]:
    """Those whose periods run from these notices are locked now, while nothing has been sent."""
    if timed := {row.contract for row in rows if row.kind in TIMED_NOTICES}:
        contracts.lock_ids(transaction.connection, timed)
    owners = contracts.by_id(transaction.connection, {row.contract for row in rows})
    return {stored.id: stored for stored in owners}


def _send(transaction: Transaction, row: OutboxLetter, stored: Stored, transport: Transport) -> str:
    if row.channel == "email" and not (stored.contract.contact == "email" and stored.customer.email):
        outbox.mark(transaction.connection, row, channel="post", error="no consent to email, or no address")
        return "moved_to_post"
    letter = letter_for(transaction, row, stored, transaction.today)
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
    record_dispatch(transaction, row, transaction.today)
    changes = outbox.Changes(status="sent", dispatched=transaction.today)
    if letter.body != row.body:
        changes |= {"subject": letter.subject, "body": letter.body}
    outbox.mark(transaction.connection, row, **changes)
    return "sent"


def _defer(transaction: Transaction, row: OutboxLetter, error: Exception) -> str:
    if isinstance(error, DatabaseError):
        raise error  # the database's trouble, not this notice's
    retry_at = transaction.now + FIRST_RETRY * 2 ** min(row.attempts, MAX_ATTEMPTS - 1)
    outbox.mark(
        transaction.connection, row, attempts=row.attempts + 1, retry_at=retry_at, error=_noted(row, error)
    )
    return "deferred"


def _noted(row: OutboxLetter, error: Exception) -> str:
    """Log a failure, and return what to store of it. The words of one not ours may hold personal data."""
    log.warning("notice %s/%d was not sent: %s", row.contract, row.seq, type(error).__name__)
    return str(error) if isinstance(error, LifecycleError) else type(error).__name__


def letter_for(
    transaction: Transaction, row: OutboxLetter, stored: Stored, day: datetime.date
) -> Letter | None:
    """The letter as it goes out on `day`. One that has been overtaken is dropped from the outbox."""
    subject, body = row.subject, row.body
    if row.kind in TIMED_NOTICES:
        stored = views.find(transaction, row.contract, lock=True)
        contract, rules = stored.contract, transaction.rules_to_apply(stored.pack)
        notice = engine.as_dispatched(
            contract, _notice(transaction, row), rules=rules, day=day, channel=row.channel
        )
        if notice is None:
            outbox.mark(transaction.connection, row, status="dropped", dispatched=None)
            return None
        text = rendering.render(transaction, stored, notice, supply_point=contract.supply_point)
        subject, body = text.subject, text.body
    elif row.kind == "termination_withdrawn" and _warning_never_went(transaction, row):
        outbox.mark(transaction.connection, row, status="dropped", dispatched=None)
        return None
    return Letter(
        id=f"{row.contract}.{row.seq}.{transaction.identity}",
        contract_id=row.contract,
        kind=row.kind,
        channel=row.channel,
        date=day,
        subject=subject,
        body=body,
        customer=stored.customer,
        issuer=transaction.deployment.issuer_for(stored.pack),
    )


def _warning_never_went(transaction: Transaction, row: OutboxLetter) -> bool:
    """Then the customer never heard of it, and need not hear that it is withdrawn."""
    last = outbox.last_before(transaction.connection, row, kinds=("termination_warning", "cancellation"))
    # One that is still pending has been overtaken, and will be dropped when its turn comes.
    return last is not None and last.kind == "termination_warning" and last.status in ("pending", "dropped")


def _notice(transaction: Transaction, row: OutboxLetter) -> Notice:
    (notice,) = effects.between(transaction.connection, row.contract, row.seq, row.seq)
    assert isinstance(notice, Notice)
    return notice


def record_dispatch(transaction: Transaction, row: OutboxLetter, day: datetime.date) -> None:
    if row.kind in TIMED_NOTICES:
        fact = NoticeDispatched(date=day, notice=_notice(transaction, row).key, channel=row.channel)
        recording.record(transaction, recording.Submission(row.contract, fact, by="delivery"))
        transaction.writer.flush()
