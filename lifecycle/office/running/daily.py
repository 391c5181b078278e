"""The daily run: the contracts that are due, a batch to a transaction."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from lifecycle.basics.errors import InputError, LifecycleError
from lifecycle.basics.messages import Message
from lifecycle.contract import engine
from lifecycle.contract.core.effects import Task
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.processes import collector_paused
from lifecycle.office.running import ahead
from lifecycle.office.running.outcomes import days_outcome
from lifecycle.office.setup import sweeping
from lifecycle.office.sharing import can_share
from lifecycle.store import contracts, runs, tasks
from lifecycle.store.book import set_sandbox_today
from lifecycle.store.contracts import Stored
from lifecycle.store.fingerprints import packs_applied
from lifecycle.store.sql import DatabaseError
from lifecycle.store.waking import wake_parked

BATCH_SIZE = 500  # contracts in a transaction
MOST_REPLAYS = 25  # among them
log = logging.getLogger("lifecycle")


@dataclass(frozen=True)
class RunReport:
    """`blocked` says why the contracts of any pack were left alone."""

    today: date
    worked: int = 0
    parked: int = 0
    blocked: tuple[str, ...] = ()


def run(book: Book, today: date | None = None) -> RunReport:
    today = begin(book, today)
    worked = parked = 0
    if can_share(book):
        _make_ready(book)
        worked = ahead.run(book, today, batch_size=BATCH_SIZE)
    while (batch := run_batch(book, today=today, size=BATCH_SIZE)).worked or batch.parked:
        worked, parked = worked + batch.worked, parked + batch.parked
    return finish(book, RunReport(today, worked, parked, batch.blocked))


@again_after_deadlock
def begin(book: Book, today: date | None = None) -> date:
    """Settle which day is run, and give another try to whatever could have been mended since the last run."""
    with book.transaction(write=True, alone=today is not None) as transaction:
        if today and not transaction.is_sandbox:
            raise InputError(Message("not_a_sandbox"))
        if today and today > transaction.today:
            set_sandbox_today(transaction.connection, today)
        wake_parked(transaction.connection, transaction.today)
        return today or transaction.today


@again_after_deadlock
def _make_ready(book: Book) -> None:
    """What a batch does first, and one that is worked ahead cannot."""
    sweeping.finish(book)
    with book.transaction(write=True) as transaction:
        _blocked_packs(transaction)


def finish(book: Book, report: RunReport) -> RunReport:
    with book.transaction(write=True) as transaction:
        is_a_look_back = transaction.is_sandbox and report.today < transaction.today
        if not is_a_look_back:
            runs.add(
                transaction.connection, runs.Run(report.today, transaction.now, report.worked, report.parked)
            )
    log.info("run of %s: %d contracts worked, %d parked", report.today, report.worked, report.parked)
    return report


@again_after_deadlock
@collector_paused()
def run_batch(book: Book, *, today: date | None = None, size: int = BATCH_SIZE) -> RunReport:
    """Work up to `size` contracts due by `today`. Any number of processes may do so at once."""
    sweeping.finish(book)
    with book.transaction(write=True) as transaction:
        blocked = _blocked_packs(transaction)
        due_by = min(today or date.max, transaction.today)
        rows = contracts.lock_due(transaction.connection, due_by, except_packs=blocked, limit=size)
        rows = _short_of_too_many_replays(rows)
        worked = _work(transaction, rows)
        return RunReport(transaction.today, worked, len(rows) - worked, tuple(blocked.values()))


def _short_of_too_many_replays(batch: list[Stored]) -> list[Stored]:
    """A replay takes as long as many days' work, and a payment waits for the whole batch."""
    stale = [place for place, stored in enumerate(batch) if stored.stale]
    return batch[: stale[MOST_REPLAYS]] if len(stale) > MOST_REPLAYS else batch


def _blocked_packs(transaction: Transaction) -> dict[str, str]:
    """The packs that cannot be applied, with the cause. One task tells of each, not one a contract."""
    open_tasks = tasks.open_keys(transaction.connection, "")
    blocked = {}
    for pack in packs_applied(transaction.connection):
        key = f"pack_edited:{pack}"
        try:
            transaction.rules_to_apply(pack)
        except LifecycleError as error:
            blocked[pack] = str(error)
            if key not in open_tasks:
                text = f"約款データ {pack} を適用できないため、その契約の日次処理を止めています: {error}"
                transaction.writer.open_task(
                    "", Task(key, transaction.today, pack, text, "pack_edited", urgent=True)
                )
        else:
            if key in open_tasks:
                transaction.writer.close_task("", key)
    return blocked


def _work(transaction: Transaction, batch: Sequence[Stored]) -> int:
    """Return how many contracts were worked. The rest are parked.

    They all go through one stage before the next, like beside like. That keeps the processor's
    caches warm, and is faster than taking each contract from start to finish.
    """
    outcomes: dict[str, engine.Outcome] = {}
    for stored in sorted(batch, key=lambda stored: stored.pack):
        try:
            outcomes[stored.id] = days_outcome(transaction, stored, lock=True)
        except Exception as error:
            _park(transaction, stored, error)
    for stored in (stored for stored in batch if stored.id in outcomes):
        if stored.parked:
            transaction.writer.close_task(stored.id, "parked")
        stored.stale = stored.parked = False
        keeping.keep(transaction, stored, outcomes[stored.id])
    return len(outcomes)


def _park(transaction: Transaction, stored: Stored, error: Exception) -> None:
    if isinstance(error, DatabaseError):
        raise error  # the database's trouble, not this contract's
    # The message may quote personal data, so the log gets its type alone.
    log.error("contract %s is parked: %s", stored.id, type(error).__name__)
    if not stored.parked:
        text = f"エラーのため日次処理を保留しています: {type(error).__name__}: {str(error)[:300]}"
        transaction.writer.open_task(
            stored.id, Task("parked", transaction.today, stored.pack, text, "parked", True)
        )
    contracts.park(transaction.connection, stored.id)
