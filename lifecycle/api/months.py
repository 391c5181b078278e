"""`BackOffice.months`: the accounts by month. A month is given as any of its days."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

from lifecycle.basics.days import month_start
from lifecycle.exchange.accounts import closing, month_files
from lifecycle.exchange.accounts.month_files import MONTH_FILES
from lifecycle.office.book import Book
from lifecycle.office.reports import months
from lifecycle.office.reports.months import MonthFigures, Movement
from lifecycle.store import listing

__all__ = ["MONTH_FILES", "Months", "Movement"]


@dataclass(frozen=True)
class Months:
    _book: Book

    def figures(self) -> list[MonthFigures]:
        """How the receivables moved in each month, from the book's first to the present one."""
        with self._book.transaction(write=False) as transaction:
            return months.figures(transaction)

    def entries(
        self, month: date, movement: Movement, *, offset: int = 0, limit: int = 50
    ) -> list[listing.BookedEntry]:
        """The ledger rows that add up to one of a month's movements."""
        with self._book.transaction(write=False) as transaction:
            kinds = months.KINDS[movement]
            return listing.entries(
                transaction.connection, month_start(month), kinds, offset=offset, limit=limit
            )

    def outstanding(self) -> months.Outstanding:
        with self._book.transaction(write=False) as transaction:
            return months.outstanding(transaction)

    def close(
        self, month: date, *, by: str | None = None, on_day: Callable[[date], None] = lambda day: None
    ) -> list[date]:
        """Close every open month through this one, for good, and return them. `on_day` hears of progress."""
        return closing.close(self._book, month_start(month), by=by, on_day=on_day)

    def journal(self, month: date) -> list[closing.Slip]:
        """A closed month's double entries, added up."""
        with self._book.transaction(write=False) as transaction:
            return closing.journal(transaction, month_start(month))

    def export(self, kind: str, month: date) -> Iterator[bytes]:
        """One of a closed month's files, in pieces."""
        return month_files.export(self._book, kind, month_start(month))
