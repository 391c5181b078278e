"""`BackOffice.suspense`: receipts that match no contract (仮受金)."""

from dataclasses import dataclass

from lifecycle.office.banking import suspense
from lifecycle.office.book import Book
from lifecycle.office.entering.recording import Recorded


@dataclass(frozen=True)
class Suspense:
    _book: Book

    def waiting(self) -> list[suspense.Receipt]:
        """The oldest first."""
        with self._book.transaction(write=False) as transaction:
            return suspense.waiting(transaction)

    def assign(self, receipt: int, contract: str, *, by: str | None = None) -> Recorded:
        """Record the receipt as that contract's payment, on the day it came."""
        with self._book.transaction(write=True) as transaction:
            return suspense.assign(transaction, receipt, contract, by)

    def dismiss(self, receipt: int, *, by: str | None = None) -> None:
        """Record that the money was returned to the payer."""
        with self._book.transaction(write=True) as transaction:
            suspense.dismiss(transaction, receipt, by)
