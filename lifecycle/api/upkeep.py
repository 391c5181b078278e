"""`BackOffice.upkeep`: the book's clock, its deployment and its old invoice copies."""

from dataclasses import dataclass
from datetime import date

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.office.book import Book
from lifecycle.office.entering import erasing
from lifecycle.office.running import rewinding
from lifecycle.office.setup.remembering import as_memory
from lifecycle.store.book import set_deployment


@dataclass(frozen=True)
class Upkeep:
    _book: Book

    def clock(self) -> rewinding.ClockReport:
        return rewinding.look(self._book)

    def confirm_clock(self, today: date) -> None:
        """Let the book be worked after a long pause. `today` must be what the clock says."""
        rewinding.confirm(self._book, today)

    def rewind(self, today: date, *, apply: bool = False) -> rewinding.RewindReport:
        """What taking back all that was done after `today` would change. `apply` does it."""
        return rewinding.rewind(self._book, today, apply=apply)

    def deployment_fault(self) -> str | None:
        """Why this process may not write to the book, if its deployment is the cause."""
        with self._book.transaction(write=False) as transaction:
            return transaction.cache.choice.fault

    def adopt_deployment(self) -> None:
        """Have the book remember the deployment that it was opened with, whatever it had before."""
        given = self._book.cache.given
        if given.folder is None:
            raise InputError(Message("no_deployment"))
        with self._book.transaction(write=True, alone=True, guarded=False) as transaction:
            set_deployment(transaction.connection, as_memory(given))

    def purge(self) -> erasing.Purged:
        """Remove the invoice copies of erased contracts that need be kept no longer."""
        return erasing.purge(self._book)
