"""Marking as stale the contracts that a change reaches, in batches, so that no writer waits long.

The change commits together with its sweep. If the process then dies, the next run finishes the sweep first.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date

from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.setup.reach import reached_by
from lifecycle.store import outlines, sweeps
from lifecycle.store.outlines import Outlined
from lifecycle.store.sweeps import Sweep
from lifecycle.store.waking import mark_stale

BATCH_SIZE = 2000


@contextmanager
def changing_rules(book: Book) -> Iterator[Transaction]:
    """A transaction that may change figures, settings or packs."""
    with book.transaction(write=True, alone=True) as transaction:
        yield transaction
    finish(book)


def finish(book: Book) -> None:
    with book.transaction(write=False) as transaction:
        is_unfinished = bool(sweeps.unfinished(transaction.connection))
    while is_unfinished:
        is_unfinished = _sweep_a_batch(book)


@again_after_deadlock
def _sweep_a_batch(book: Book) -> bool:
    """False once there is nothing to do."""
    with book.transaction(write=True) as transaction:
        connection = transaction.connection
        if not (waiting := sweeps.unfinished(connection, lock=True)):
            return False
        sweep = waiting[0]
        batch = list(outlines.of_contracts(connection, after=sweep.after, limit=BATCH_SIZE))
        mark_stale(connection, transaction.today, _reached(transaction, sweep, batch))
        if len(batch) < BATCH_SIZE:
            sweeps.remove(connection, sweep.id)
        else:
            sweeps.advance(connection, sweep.id, after=batch[-1].id)
        return True


def yet_to_mark(transaction: Transaction, waiting: Sequence[Sweep]) -> set[str]:
    rest = ((each, outlines.of_contracts(transaction.connection, after=each.after)) for each in waiting)
    return {id for sweep, contracts in rest for id in _reached(transaction, sweep, contracts)}


def _reached(transaction: Transaction, sweep: Sweep, contracts: Iterable[Outlined]) -> dict[str, date]:
    if sweep.pack:
        return {each.id: date.min for each in contracts if each.pack == sweep.pack}
    return reached_by(transaction, sweep.figures, contracts)
