"""`BackOffice.customers`: a customer with all their contracts, and the notes of calls with them."""

from dataclasses import dataclass

from lifecycle.office.book import Book
from lifecycle.office.reports import customers
from lifecycle.store import calls


@dataclass(frozen=True)
class Customers:
    _book: Book

    def get(self, customer_id: str, *, offset: int = 0, limit: int = 10) -> customers.CustomerView:
        """With a page of their contracts, and the use of each."""
        with self._book.transaction(write=False) as transaction:
            return customers.customer(transaction, customer_id, offset=offset, limit=limit)

    def calls(self, customer_id: str, *, offset: int = 0, limit: int = 50) -> list[calls.Call]:
        """The latest first."""
        with self._book.transaction(write=False) as transaction:
            return calls.of_customer(transaction.connection, customer_id, offset=offset, limit=limit)

    def note_call(self, contract: str, text: str, *, by: str | None = None) -> None:
        """Keep a note of a call with the contract's present holder. Erasing the contract erases it."""
        with self._book.transaction(write=True) as transaction:
            customers.note_call(transaction, contract, text, by=by)
