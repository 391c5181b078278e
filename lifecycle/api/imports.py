"""`BackOffice.imports`: the files that were imported, and taking one back."""

from contextlib import suppress
from dataclasses import dataclass

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.office.book import Book, RollBack
from lifecycle.office.entering import undoing
from lifecycle.office.setup.sweeping import changing_rules
from lifecycle.store import imports
from lifecycle.store.sql import Engine


@dataclass(frozen=True)
class Imports:
    _book: Book

    def history(self, *, offset: int = 0, limit: int = 50) -> list[imports.Import]:
        """The latest first."""
        with self._book.transaction(write=False) as transaction:
            return imports.listed(transaction.connection, offset=offset, limit=limit)

    def undo(
        self, id: int | None = None, *, check: bool = False, by: str | None = None
    ) -> undoing.UndoReport:
        """Take back all of an import, by default the latest that stands, or raise `ConflictError`.

        `check` does the same work and rolls it back.
        """
        if not isinstance(self._book.bind, Engine):
            raise InputError(Message("import_within"))
        with suppress(RollBack), changing_rules(self._book) as transaction:
            report = undoing.undo(transaction, id, by=by)
            if check:
                raise RollBack
        return report
