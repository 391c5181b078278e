"""A long run's batches are worked out on every core without the write lock, and then only written.

Whatever is out of the ordinary is left due, for the run's own batches: a contract that somebody changed in
between, and one that needs a replay, fails, is moving house or has an edited pack.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from datetime import date
from typing import NamedTuple

from lifecycle.contract import engine
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.processes import collector_paused
from lifecycle.office.sharing import share
from lifecycle.store import contracts, holding
from lifecycle.store.changes import Changes
from lifecycle.store.holding import Version


class _Worked(NamedTuple):
    basis: object
    versions: dict[str, Version]
    changes: Changes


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
        if not found:
            return
        after = found[-1]
        yield [id for _, id in found]


def _work_out(transaction: Transaction, ids: Sequence[str]) -> _Worked:
    batch, today = contracts.by_id(transaction.connection, ids), transaction.today
    outcomes, versions = {}, {}
    for pack in sorted({stored.pack for stored in batch}):
        with suppress(Exception):  # the run's own batch will meet the error, and tell of it
            if transaction.rulebooks.differences(transaction.connection, pack):
                continue
            rules = transaction.rules(pack)
            for stored in (e for e in batch if e.pack == pack and not (e.stale or e.parked)):
                with suppress(Exception):
                    outcome = engine.run(stored.contract, rules=rules, today=today, in_place=True)
                    outcomes[stored.id] = keeping.worded(transaction, outcome)
    for stored in batch:
        if stored.id in outcomes and not outcomes[stored.id].contract.move:
            versions[stored.id] = Version.of(stored)
            keeping.keep(transaction, stored, outcomes[stored.id])
    return _Worked(transaction.basis, versions, transaction.writer.take_changes())


@again_after_deadlock
@collector_paused()
def _write(book: Book, worked: _Worked) -> int:
    if not worked.versions:
        return 0
    with book.transaction(write=True) as transaction:
        if transaction.basis != worked.basis:
            return 0
        now = holding.versions(transaction.connection, worked.versions, lock=True)
        changed = {id for id, was in worked.versions.items() if now.get(id) != was}
        worked.changes.without(changed).write(transaction.connection)
    return len(worked.versions) - len(changed)
