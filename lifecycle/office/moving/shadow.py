"""A shadow book works like any other, beside the system that is still in charge, and lets nothing out."""

from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.office.book import Book, Transaction
from lifecycle.store import book as book_row
from lifecycle.store import contracts


class ShadowBook(ConflictError):
    """Something was to be sent, debited, filed or closed from a shadow book."""


def start(book: Book) -> None:
    """Only an empty book, since the cut-over takes back every invoice and payment that it has."""
    with book.transaction(write=True, alone=True) as transaction:
        if not transaction.is_shadow and contracts.exists(transaction.connection):
            raise ConflictError(Message("shadow_not_empty"))
        book_row.start_shadow(transaction.connection)


def require_live(transaction: Transaction) -> None:
    if transaction.is_shadow:
        raise ShadowBook(Message("shadow_book"))
