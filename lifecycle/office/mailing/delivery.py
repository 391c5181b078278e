"""Draining the outbox. A notice is sent at least once, and periods run only from a recorded dispatch."""

import datetime
import logging
from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from time import monotonic

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import Task
from lifecycle.letters.transports import FileTransport, Letter, PermanentFailure, SenderFailure, Transport
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.mailing import filing, guards
from lifecycle.office.mailing.dispatching import Dispatcher, Drafts, record_dispatch
from lifecycle.office.mailing.drafting import DraftsAhead
from lifecycle.store import outbox, tasks
from lifecycle.store.outbox import OutboxLetter
from lifecycle.store.sql import DatabaseError

# A crash can repeat what one transaction had sent, so a transaction is kept small and short.
BATCH_SIZE = 50
BATCH_SECONDS = 0.25
FILE_BATCH_SIZE = 2000  # a file that is sent again replaces itself
FIRST_RETRY = datetime.timedelta(minutes=1)  # doubling each time
MAX_ATTEMPTS = 10  # about eight and a half hours, after which an email goes by post
FAILURES_IN_A_ROW = 3  # the server is taken to be down, and the rest wait for the next delivery
REFUSED_RETRY = datetime.timedelta(minutes=30)  # meanwhile the notices behind it get their turn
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
    # The post is second, so that it takes along the emails that failed for good.
    transports: dict[Channel, Transport | None] = {"email": email, "post": post}
    for channel, transport in transports.items():
        if transport is not None:
            with closing(DraftsAhead(book, channel, retry_now=retry_now)) as ahead:
                _drain(book, channel, transport, ahead, counts, retry_now)
    return DeliveryReport(**counts)


@again_after_deadlock
def _drain(
    book: Book,
    channel: Channel,
    transport: Transport,
    ahead: DraftsAhead,
    counts: Counter[str],
    retry_now: bool,
) -> None:
    files = transport.folder if type(transport) is FileTransport else None  # a subclass may do more in `send`
    position = filed_through = ("", 0)
    failures, was_refused, any_went = 0, False, False
    while failures < FAILURES_IN_A_ROW:
        batch = Counter[str]()  # it counts only once it is committed
        folder = files if position >= filed_through else None
        drafts = {} if files else ahead.at_least(BATCH_SIZE)
        with book.transaction(write=True) as transaction:
            limit = FILE_BATCH_SIZE if folder and any_went else BATCH_SIZE
            retry_by = None if retry_now else transaction.now
            rows = outbox.to_send(
                transaction.connection, channel, after=position, retry_by=retry_by, limit=limit, lock=True
            )
            if not rows:
                if not was_refused:
                    _close_refusal(transaction, channel, any_went=any_went)
                return
            guards.require_own_issuer(transaction, rows)
            if folder:
                left, tried = filing.file_routine(book, transaction, rows, folder)
                batch["sent"], filed_through = tried - len(left), rows[tried - 1].place
                rows, position = left[:BATCH_SIZE], position if left else filed_through
                failures = 0 if batch["sent"] else failures
            sender, stop_at = _Sender(transaction, rows, drafts, transport), monotonic() + BATCH_SECONDS
            for row in rows:
                result, position = sender.send(row), row.place
                drafts.pop(position, None)
                batch["deferred" if result in ("held", "refused", "failed") else result] += 1
                was_refused |= result == "refused"
                if result not in ("held", "deferred"):
                    failures = failures + 1 if result in ("refused", "failed") else 0
                if failures >= FAILURES_IN_A_ROW or monotonic() > stop_at:
                    break
            sender.record()
            batch.update(sent=-sender.unrecorded, deferred=sender.unrecorded)
        counts.update(batch)
        any_went |= batch["sent"] > 0


class _Sender:
    """For one transaction's letters. Those that have gone are recorded together, before it commits."""

    def __init__(
        self, transaction: Transaction, rows: list[OutboxLetter], drafts: Drafts, transport: Transport
    ) -> None:
        self._transaction, self._transport = transaction, transport
        self._ahead = guards.worked_past_today(transaction, rows)
        self._dispatcher = Dispatcher(transaction, rows, drafts)
        self._gone: list[tuple[OutboxLetter, Letter]] = []
        self.unrecorded = 0  # they went, and will go again, since their dispatch could not be recorded

    def send(self, row: OutboxLetter) -> str:
        """What became of it. The transport "failed" or "refused"; one "deferred" has its own trouble."""
        if self._gone and self._gone[-1][0].contract == row.contract:
            self.record()  # a contract's second letter may depend on its first having gone
        if row.contract in self._ahead:
            return "held"
        try:
            letter = _letter(self._transaction, row, self._dispatcher)
        except Exception as error:  # this contract's trouble, which must not undo the batch
            return _defer(self._transaction, row, error)
        if not isinstance(letter, Letter):
            return letter
        try:
            self._transport.send(letter)
        except Exception as error:
            return _failed(self._transaction, row, error)
        self._gone.append((row, letter))
        return "sent"

    def record(self) -> None:
        gone, self._gone = self._gone, []
        self._dispatcher.copies(gone, status="sent").write(self._transaction.connection)
        for row, _ in gone:
            try:
                record_dispatch(self._transaction, row, self._transaction.today)
            except Exception as error:
                _defer(self._transaction, row, error)
                self.unrecorded += 1


def _letter(transaction: Transaction, row: OutboxLetter, dispatcher: Dispatcher) -> Letter | str:
    """Or why there is none to send."""
    if row.channel == "email" and not dispatcher.may_email(row):
        outbox.mark(transaction.connection, row, channel="post", error="no consent to email, or no address")
        return "moved_to_post"
    letter = dispatcher.letter(row, transaction.today)
    if letter is None:
        return "dropped"
    return letter if guards.is_addressed(transaction, row, letter) else "held"


def _failed(transaction: Transaction, row: OutboxLetter, error: Exception) -> str:
    if isinstance(error, SenderFailure):
        return _refused(transaction, row, error)
    if row.channel == "email" and (isinstance(error, PermanentFailure) or row.attempts + 1 >= MAX_ATTEMPTS):
        noted = _noted(row, error)
        outbox.mark(transaction.connection, row, channel="post", attempts=0, retry_at=None, error=noted)
        return "moved_to_post"
    _defer(transaction, row, error)
    return "failed"


def _refused(transaction: Transaction, row: OutboxLetter, refusal: SenderFailure) -> str:
    """The fault is not this notice's, so it counts as one attempt at most, and an email stays an email."""
    words, key = str(refusal), f"mail_refused:{row.channel}"
    log.warning("notice %s/%d was not sent: %s", row.contract, row.seq, words)
    retry_at = transaction.now + REFUSED_RETRY
    outbox.mark(transaction.connection, row, attempts=row.attempts or 1, retry_at=retry_at, error=words)
    text = f"送信元の設定または送信制限のため、通知を送信できません。送信先サーバーの応答: {words}"
    if all(task.text != text for task in tasks.still_open(transaction.connection, code="mail_refused")):
        transaction.writer.open_task("", Task(key, transaction.today, "", text, "mail_refused", urgent=True))
    return "refused"


def _close_refusal(transaction: Transaction, channel: Channel, *, any_went: bool) -> None:
    key = f"mail_refused:{channel}"
    if key in tasks.open_keys(transaction.connection, "") and (
        any_went or not outbox.count_unsent(transaction.connection, channel)[0]
    ):
        transaction.writer.close_task("", key)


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
