"""`BackOffice.records`: what is on file about a contract."""

from collections.abc import Collection
from dataclasses import dataclass

from lifecycle.contract.reports.spans import Span, spans
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Book
from lifecycle.office.entering import recording
from lifecycle.office.reports import records, views
from lifecycle.store import contracts, customers, journal, outbox


@dataclass(frozen=True)
class Records:
    _book: Book

    def exists(self, contract: str) -> bool:
        with self._book.transaction(write=False) as transaction:
            return contracts.exists(transaction.connection, id=contract)

    def names(self, contracts: Collection[str]) -> dict[str, str]:
        """Each contract's customer."""
        with self._book.transaction(write=False) as transaction:
            return customers.names_of(transaction.connection, contracts)

    def events(self, contract: str) -> list[records.EnteredFact]:
        """What was recorded, when and by whom."""
        with self._book.transaction(write=False) as transaction:
            return records.facts(transaction, contract)

    def notices(self, contract: str) -> list[outbox.FiledNotice]:
        with self._book.transaction(write=False) as transaction:
            return outbox.of_contract(transaction.connection, contract)

    def notice(self, contract: str, seq: int) -> tuple[outbox.FiledNotice, Text]:
        with self._book.transaction(write=False) as transaction:
            return records.notice(transaction, contract, seq)

    def notice_pdf(self, contract: str, seq: int) -> bytes:
        with self._book.transaction(write=False) as transaction:
            return records.notice_pdf(transaction, contract, seq)

    def send_again(self, contract: str, seq: int, *, by: str | None = None) -> recording.Recorded:
        """Put a copy of a notice in the outbox, for the address that the customer has now."""
        with self._book.transaction(write=True) as transaction:
            return records.send_again(transaction, contract, seq, by=by)

    def timeline(self, contract: str) -> list[Span]:
        """The spans of its plans, terms and fees. It replays the journal."""
        with self._book.transaction(write=False) as transaction:
            rules = transaction.rules(views.find(transaction, contract).pack)
            entries = journal.of_contracts(transaction.connection, [contract])[contract]
        return spans(entries, rules=rules, today=transaction.today)
