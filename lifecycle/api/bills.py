"""`BackOffice.bills`: the bills that wait for review."""

from collections.abc import Collection
from dataclasses import dataclass

from lifecycle.office.book import Book
from lifecycle.office.entering import releasing


@dataclass(frozen=True)
class Bills:
    _book: Book

    def held(self) -> list[releasing.HeldBill]:
        """Those that are hard to believe, by contract."""
        with self._book.transaction(write=False) as transaction:
            return releasing.held(transaction)

    def release(
        self, contracts: Collection[str] | None = None, *, by: str | None = None
    ) -> list[releasing.HeldBill]:
        """Record a `release_bill` for all that those contracts have waiting, or else for every unusual bill.

        The next run makes the bills, and corrections are posted at once.
        """
        with self._book.transaction(write=True) as transaction:
            return releasing.release(transaction, contracts, by=by)
