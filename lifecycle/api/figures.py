"""`BackOffice.figures`: the market figures in the book."""

from dataclasses import dataclass

from lifecycle.office.book import Book
from lifecycle.office.setup import figures
from lifecycle.office.setup.sweeping import changing_rules


@dataclass(frozen=True)
class Figures:
    _book: Book

    def current(self, prefix: str = "") -> dict[str, str]:
        """Each one's numbers, between spaces, by its key, such as `fuel/2024-07`."""
        with self._book.transaction(write=False) as transaction:
            known = transaction.rulebooks.market(transaction.connection).figures
        return {key: known[key] for key in sorted(known) if key.startswith(prefix)}

    def withdraw(self, *keys: str) -> None:
        """The next run corrects the bills that used them, or takes those back and holds them."""
        with changing_rules(self._book) as transaction:
            figures.withdraw_figures(transaction, keys)
