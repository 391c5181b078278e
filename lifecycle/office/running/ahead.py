"""A long run's batches are worked out on every core without the write lock, and then only written.

Whatever is out of the ordinary is left due, for the run's own batches: a contract that somebody changed in
between, and one that fails, is moving house or has an edited pack.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.processes import collector_paused
from lifecycle.office.running.outcomes import days_outcome
from lifecycle.office.sharing import share
from lifecycle.store import contracts, holding
from lifecycle.store.holding import Held, HoldingWriter


class _Worked(NamedTuple):
    basis: object
    held: Held


def run(book: Book, today: date, *, batch_size: int) -> int:
    """Return how many contracts were worked."""
    with closing(share(book, _work_out, _due(book, today, batch_size))) as batches:
        return sum(_write(book, worked) for _, worked in batches)


def _due(book: Book, today: date, batch_size: int) -> Iterator[list[str]]:
    after = (date.min, "")
    while True:
        with book.transaction(write=False) as transaction:
            due_by = min(today, transaction.today)
            found = contracts.due(transaction.connection, due_by, after=after, limit=batch_size)
        if len(found) < (batch_size if after[0] == date.min else 1):  # a short run gains nothing
            return
        after = found[-1]
        yield [id for _, id in found]


def _work_out(reading: Transaction, ids: Sequence[str]) -> _Worked:
    connection, outcomes, versions = reading.connection, {}, {}
    transaction = replace(reading, writer=(writer := HoldingWriter(connection, reading.today)))
    # Another run may have worked some since they were listed.
    batch = [
        each for each in contracts.by_id(connection, ids) if (each.next_due or date.max) <= reading.today
    ]
    for pack in sorted({stored.pack for stored in batch}):
        with suppress(Exception):  # the run's own batch will meet the error, and tell of it
            if transaction.rulebooks.differences(connection, pack):
                continue
            for stored in (each for each in batch if each.pack == pack and not each.parked):
                with suppress(Exception):
                    outcomes[stored.id] = days_outcome(transaction, stored, lock=False)
    for stored in batch:
        if stored.id in outcomes and not outcomes[stored.id].contract.move:
            versions[stored.id], stored.stale = holding.version_of(stored), False
            keeping.keep(transaction, stored, outcomes[stored.id])
    return _Worked(transaction.basis, writer.held(versions))


@again_after_deadlock
@collector_paused()
def _write(book: Book, worked: _Worked) -> int:
    held = worked.held
    if not held.versions:
        return 0
    with book.transaction(write=True) as transaction:
        if transaction.basis != worked.basis:
            return 0
        changed = held.outdated(transaction.connection, lock="if free")
        held.changes.without(changed).write(transaction.connection)
    return len(held.versions) - len(changed)
