"""Going through a pack's contracts, a batch to a transaction, so that memory does not grow with the book."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from lifecycle.contract.core.effects import Task
from lifecycle.office.book import Book, Transaction
from lifecycle.store import contracts, tasks
from lifecycle.store.contracts import Stored

T = TypeVar("T")
BATCH_SIZE = 500
MAX_LISTED = 1000


def in_batches(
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
            ids = contracts.ids_after(
                transaction.connection, after, pack=pack, states=states, limit=BATCH_SIZE
            )
            if not ids:
                return
            done = work(transaction, contracts.by_id(transaction.connection, ids, lock=write))
        yield done
        after = ids[-1]


@dataclass
class NoticeCounts:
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
        if not tasks.ever_opened(transaction.connection, [task.key], contracts=[contract]):
            transaction.writer.open_task(contract, task)
