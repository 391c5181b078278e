"""`BackOffice.agenda`: what staff have before them, a page at a time."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from lifecycle.basics.days import DAY
from lifecycle.exchange.bank import debit_previews
from lifecycle.office.book import Book
from lifecycle.office.reports import agenda, contract_lists, months
from lifecycle.store import contracts, listing, outbox, tasks
from lifecycle.store.listing import Order

__all__ = ["Agenda", "Billing", "Order"]
Billing = Literal["", "to_bill", "held"]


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

    def causes(self) -> tuple[list[agenda.Cause], int]:
        """The open tasks by code, the urgent first, and the id of the newest task for `close_tasks`."""
        with self._book.transaction(write=False) as transaction:
            return agenda.causes(transaction), tasks.last_id(transaction.connection)

    def close_tasks(self, code: str, *, through: int, by: str | None = None) -> int:
        """Mark those of a code as done, up to the id `through`. Any that closes by itself stays."""
        with self._book.transaction(write=True) as transaction:
            return agenda.close_tasks(transaction, code, through=through, by=by)

    def contracts(
        self,
        words: str = "",
        *,
        anywhere: bool = False,
        state: str = "",
        billing: Billing = "",
        overdue: tuple[int, int | None] | None = None,
        order: Order = "id",
        offset: int = 0,
        limit: int = 50,
    ) -> list[contract_lists.ListedContract]:
        """`words` start a name, a number or an address, unless they may be `anywhere` in one.

        `overdue` has the fewest and most days of the oldest arrears. The orders `oldest` and `largest`, by
        arrears and by balance, list only contracts in arrears.
        """
        with self._book.transaction(write=False) as transaction:
            to_bill_by = transaction.today if billing == "to_bill" else None
            codes = months.HELD_BILL_CODES if billing == "held" else ()
            wanted = listing.Wanted(words, anywhere, state, to_bill_by, codes, overdue, order)
            return contract_lists.listed(transaction, wanted, offset=offset, limit=limit)

    def next_contract_id(self) -> str:
        """One that is free now. It is not reserved."""
        with self._book.transaction(write=False) as transaction:
            return contract_lists.next_id(transaction)

    def count_due(self) -> int:
        """The contracts that today's run has yet to work."""
        with self._book.transaction(write=False) as transaction:
            return contracts.count_due_before(transaction.connection, transaction.today + DAY)

    def debit_total(
        self, day: date, *, due_by: date | None = None, retry: bool = False
    ) -> debit_previews.DebitTotal:
        """What `request_debits` would ask for now. Nothing is stored, but writers wait meanwhile."""
        return debit_previews.preview(self._book, day=day, due_by=due_by or day, retry=retry)

    def debit_requests(self, *, limit: int = 12) -> list[tuple[date, bool]]:
        """The latest debit days, each with whether the bank has answered."""
        with self._book.transaction(write=False) as transaction:
            return listing.debit_days(transaction.connection, limit=limit)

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
