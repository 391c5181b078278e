"""`BackOffice.agenda`: what staff have before them, a page at a time."""

from dataclasses import dataclass
from datetime import date

from lifecycle.office.book import Book
from lifecycle.office.reports import agenda
from lifecycle.store import outbox, tasks


@dataclass(frozen=True)
class Agenda:
    _book: Book

    def tasks(
        self, *, contract: str | None = None, code: str | None = None, after: int = 0, limit: int = 50
    ) -> list[agenda.ListedTask]:
        """Open tasks with their customers' names, the urgent first, from the task `after`."""
        with self._book.transaction(write=False) as transaction:
            return agenda.listed_tasks(transaction, contract=contract, code=code, after=after, limit=limit)

    def count_tasks(self) -> dict[str, int]:
        """The open tasks of each code."""
        with self._book.transaction(write=False) as transaction:
            return tasks.count_open(transaction.connection)

    def deadlines(self, *, through: date, offset: int = 0, limit: int = 50) -> list[agenda.Deadline]:
        """Applications that wait for an answer, and then each start and end of supply, the soonest first."""
        with self._book.transaction(write=False) as transaction:
            return agenda.deadlines(transaction, through=through, offset=offset, limit=limit)

    def unposted(self, *, after: outbox.Place = ("", 0), limit: int = 50) -> list[outbox.FiledNotice]:
        """The letters that wait to be printed or posted, from the contract and `seq` in `after`."""
        with self._book.transaction(write=False) as transaction:
            return outbox.unposted(transaction.connection, after=after, limit=limit)

    def count_unposted(self) -> dict[date | None, int]:
        """By the posting day for which they were printed. Those not yet printed are under None."""
        with self._book.transaction(write=False) as transaction:
            return outbox.count_unposted(transaction.connection)
