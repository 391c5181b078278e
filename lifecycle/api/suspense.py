"""`BackOffice.suspense`: receipts that match no contract (仮受金)."""

from collections.abc import Mapping
from dataclasses import dataclass

from lifecycle.office.banking import suspense
from lifecycle.office.banking.matching import Suggestion
from lifecycle.office.book import Book
from lifecycle.office.entering.recording import Recorded


@dataclass(frozen=True)
class Suspense:
    _book: Book

    def waiting(self) -> list[suspense.Receipt]:
        """The oldest first."""
        with self._book.transaction(write=False) as transaction:
            return suspense.waiting(transaction)

    def suggestions(self, receipt: int, *, limit: int = 5) -> list[Suggestion]:
        """The contracts that it may pay, the likeliest first, each with the reasons."""
        with self._book.transaction(write=False) as transaction:
            return suspense.suggestions(transaction, receipt, limit=limit)

    def assign(
        self, receipt: int, contract: str, *, by: str | None = None, remember: bool = True
    ) -> Recorded:
        """Record the receipt as that contract's payment, on the day it came, and `remember` its payer."""
        with self._book.transaction(write=True) as transaction:
            return suspense.assign(transaction, receipt, contract, by, remember=remember)

    def split(
        self, receipt: int, parts: Mapping[str, int], *, by: str | None = None, remember: bool = True
    ) -> list[Recorded]:
        """Give each contract its yen of the receipt. What the `parts` leave over goes on waiting."""
        with self._book.transaction(write=True) as transaction:
            return suspense.split(transaction, receipt, parts, by, remember=remember)

    def dismiss(self, receipt: int, *, by: str | None = None) -> None:
        """Record that the money was returned to the payer."""
        with self._book.transaction(write=True) as transaction:
            suspense.dismiss(transaction, receipt, by)
