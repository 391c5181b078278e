"""Going through a pack's contracts, a batch to a transaction, so that memory does not grow with the book."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from sqlalchemy import select

from lifecycle.contract.core.effects import Task
from lifecycle.office.book import Book, Transaction
from lifecycle.store import contracts, paging
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored

T = TypeVar("T")
MAX_LISTED = 1000


def sweep(
    book: Book,
    pack: str,
    work: Callable[[Transaction, Sequence[Stored]], T],
    *,
    write: bool,
    states: Collection[str] = (),
) -> Iterator[T]:
    """What `work` makes of each batch, once that is committed. A writer has the batch's rows locked."""
    after = ""
    while True:
        with book.transaction(write=write) as transaction:
            ids = paging.ids_after(transaction.connection, after, pack=pack, states=states)
            if not ids:
                return
            batch = t.contracts.c.id.in_(ids)
            if write:
                contracts.lock_where(transaction.connection, batch)
            query = contracts.selection().where(batch).order_by(t.contracts.c.id)
            done = work(transaction, contracts.read(transaction.connection, query))
        yield done
        after = ids[-1]


@dataclass
class Tally:
    """How a notice to many customers went. `failures` lists the first of those that `failed`, with why."""

    sent: int = 0
    sent_before: int = 0
    failed: int = 0
    failures: dict[str, str] = field(default_factory=dict)

    def fail(self, transaction: Transaction, contract: str, task: Task) -> None:
        """Leave the contract to an operator, once: a task that was closed is not opened again."""
        self.failed += 1
        if len(self.failures) < MAX_LISTED:
            self.failures[contract] = task.text
        raised = select(t.tasks.c.id).where(t.tasks.c.contract == contract, t.tasks.c.key == task.key)
        if transaction.connection.scalar(raised.limit(1)) is None:
            transaction.writer.open_task(contract, task)
