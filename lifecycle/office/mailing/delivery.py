"""Draining the outbox. A notice is sent at least once, and periods run only from a recorded dispatch."""

import datetime
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic
from typing import Any

from sqlalchemy import Row, or_, select, tuple_, update
from sqlalchemy.exc import DBAPIError

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract import engine
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import TIMED_NOTICES, Notice
from lifecycle.contract.core.facts import NoticeDispatched
from lifecycle.letters.transports import Letter, PermanentFailure, Transport
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.entering import recording
from lifecycle.office.mailing import outbox
from lifecycle.office.reports import views
from lifecycle.store import contracts
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored

# A crash can repeat what one transaction had sent, so a transaction is kept small and short.
BATCH_SIZE = 50
BATCH_SECONDS = 0.25
FIRST_RETRY = datetime.timedelta(minutes=1)  # doubling each time
MAX_ATTEMPTS = 10  # about eight and a half hours, after which an email goes by post
FAILURES_IN_A_ROW = 3  # the server is taken to be down, and the rest wait for the next delivery
OutboxRow = Row[*tuple[Any, ...]]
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
    tally: Counter[str] = Counter()
    if email:
        _drain(book, "email", email, tally, retry_now)
    if post:  # second, so that it takes along the emails that failed for good
        _drain(book, "post", post, tally, retry_now)
    return DeliveryReport(**tally)


@again_after_deadlock
def _drain(book: Book, channel: Channel, transport: Transport, tally: Counter[str], retry_now: bool) -> None:
    o = t.outbox.c
    position, failures = ("", 0), 0
    while failures < FAILURES_IN_A_ROW:
        with book.transaction(write=True) as transaction:
            query = select(t.outbox).where(
                o.status == "pending", o.channel == channel, tuple_(o.contract, o.seq) > position
            )
            query = (
                query if retry_now else query.where(or_(o.retry_at.is_(None), o.retry_at <= transaction.now))
            )
            query = query.order_by(o.contract, o.seq).limit(BATCH_SIZE).with_for_update(skip_locked=True)
            rows = transaction.connection.execute(query).all()
            if not rows:
                return
            owners, stop_at = owners_of(transaction, rows), monotonic() + BATCH_SECONDS
            for row in rows:
                try:
                    result = _send(transaction, row, owners[row.contract], transport)
                    failures = failures + 1 if result == "deferred" else 0
                except Exception as error:  # this contract's trouble, which must not undo the batch
                    result = _defer(transaction, row, error)
                tally[result] += 1
                position = (row.contract, row.seq)
                if monotonic() > stop_at or failures == FAILURES_IN_A_ROW:
                    break


def owners_of(transaction: Transaction, rows: Sequence[OutboxRow]) -> dict[str, Stored]:
    """Those whose periods run from these notices are locked now, while nothing has been sent."""
    if timed := {row.contract for row in rows if row.kind in TIMED_NOTICES}:
        contracts.lock_where(transaction.connection, t.contracts.c.id.in_(timed))
    query = contracts.selection().where(t.contracts.c.id.in_({row.contract for row in rows}))
    return {stored.id: stored for stored in contracts.read(transaction.connection, query)}


def _send(transaction: Transaction, row: OutboxRow, stored: Stored, transport: Transport) -> str:
    if row.channel == "email" and not (stored.contract.contact == "email" and stored.customer.email):
        mark(transaction, row, channel="post", error="no consent to email, or no address")
        return "moved_to_post"
    letter = letter_for(transaction, row, stored, transaction.today)
    if letter is None:
        return "dropped"
    try:
        transport.send(letter)
    except Exception as error:
        given_up = isinstance(error, PermanentFailure) or row.attempts + 1 >= MAX_ATTEMPTS
        if row.channel == "email" and given_up:
            mark(transaction, row, channel="post", attempts=0, retry_at=None, error=_noted(row, error))
            return "moved_to_post"
        return _defer(transaction, row, error)
    record_dispatch(transaction, row, transaction.today)
    restated = {"subject": letter.subject, "body": letter.body} if letter.body != row.body else {}
    mark(transaction, row, status="sent", dispatched=transaction.today, **restated)
    return "sent"


def _defer(transaction: Transaction, row: OutboxRow, error: Exception) -> str:
    if isinstance(error, DBAPIError):
        raise error  # the database's trouble, not this notice's
    retry_at = transaction.now + FIRST_RETRY * 2 ** min(row.attempts, MAX_ATTEMPTS - 1)
    mark(transaction, row, attempts=row.attempts + 1, retry_at=retry_at, error=_noted(row, error))
    return "deferred"


def _noted(row: OutboxRow, error: Exception) -> str:
    """Log a failure, and return what to store of it. The words of one not ours may hold personal data."""
    log.warning("notice %s/%d was not sent: %s", row.contract, row.seq, type(error).__name__)
    return str(error) if isinstance(error, LifecycleError) else type(error).__name__


def mark(transaction: Transaction, row: OutboxRow, **values: object) -> None:
    o = t.outbox.c
    transaction.connection.execute(
        update(t.outbox).where(o.contract == row.contract, o.seq == row.seq), values
    )


def letter_for(transaction: Transaction, row: OutboxRow, stored: Stored, day: datetime.date) -> Letter | None:
    """The letter as it goes out on `day`. One that has been overtaken is dropped from the outbox."""
    subject, body = row.subject, row.body
    if row.kind in TIMED_NOTICES:
        stored = views.find(transaction, row.contract, lock=True)
        contract, rules = stored.contract, transaction.rules_to_apply(stored.pack)
        notice = engine.as_dispatched(
            contract, _notice(transaction, row), rules=rules, day=day, channel=row.channel
        )
        if notice is None:
            mark(transaction, row, status="dropped", dispatched=None)
            return None
        text = outbox.render(transaction, stored, notice, supply_point=contract.supply_point)
        subject, body = text.subject, text.body
    elif row.kind == "termination_withdrawn" and _warning_never_went(transaction, row):
        mark(transaction, row, status="dropped", dispatched=None)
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
        issuer=transaction.library.deployment.issuer_for(stored.pack),
    )


def _warning_never_went(transaction: Transaction, row: OutboxRow) -> bool:
    """Then the customer never heard of it, and need not hear that it is withdrawn."""
    o = t.outbox.c
    earlier = select(o.kind, o.status).where(o.contract == row.contract, o.seq < row.seq)
    earlier = earlier.where(o.kind.in_(["termination_warning", "cancellation"])).order_by(o.seq.desc())
    last = transaction.connection.execute(earlier.limit(1)).first()
    # One that is still pending has been overtaken, and will be dropped when its turn comes.
    return last is not None and last.kind == "termination_warning" and last.status in ("pending", "dropped")


def _notice(transaction: Transaction, row: OutboxRow) -> Notice:
    e = t.effects.c
    body = transaction.connection.execute(select(e.body).where(e.contract == row.contract, e.seq == row.seq))
    notice = contracts.decode_effect(body.scalar_one())
    assert isinstance(notice, Notice)
    return notice


def record_dispatch(transaction: Transaction, row: OutboxRow, day: datetime.date) -> None:
    if row.kind in TIMED_NOTICES:
        fact = NoticeDispatched(date=day, notice=_notice(transaction, row).key, channel=row.channel)
        recording.record(transaction, recording.Submission(row.contract, fact, by="delivery"))
        transaction.writer.flush()
