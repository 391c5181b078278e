"""Writing routine letters before they go, on every core. Their going changes nothing but the outbox.

Any other letter, and any that fails here, is written as it goes, where its trouble is recorded.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import groupby, takewhile

from lifecycle.contract.core.customer import Channel
from lifecycle.contract.supply.dispatch import RESTATED_NOTICES
from lifecycle.office.book import Book, Transaction
from lifecycle.office.mailing import guards
from lifecycle.office.mailing.dispatching import Dispatcher, Drafts
from lifecycle.office.sharing import can_share, share
from lifecycle.store import outbox
from lifecycle.store.outbox import OutboxLetter

LETTERS_IN_A_LOT = 200
FEWEST_AHEAD = 2000  # fewer have gone before a helper has started


def draft(
    transaction: Transaction, rows: Sequence[OutboxLetter], day: date | None = None
) -> tuple[Dispatcher, Drafts]:
    """Each contract's letters up to the first that is not routine, as they read on that day or today."""
    ahead = guards.worked_past_today(transaction, rows)
    by_contract = [
        list(takewhile(lambda row: row.kind not in RESTATED_NOTICES, own))
        for contract, own in groupby(rows, key=lambda row: row.contract)
        if contract not in ahead
    ]
    dispatcher, drafts = Dispatcher(transaction, [row for own in by_contract for row in own]), {}
    for own in by_contract:
        with suppress(Exception):
            for row in own:
                drafted = dispatcher.draft(row, day or transaction.today)
                if drafted is None or guards.lacks_a_name(transaction, drafted.letter):
                    break
                drafts[row.place] = drafted
    return dispatcher, drafts


class DraftsAhead:
    """For a long delivery, whose transactions are too short to share out."""

    def __init__(self, book: Book, channel: Channel, *, retry_now: bool) -> None:
        self._drafts: Drafts = {}
        self._lots = _drafted_lots(book, channel, retry_now)

    def at_least(self, count: int) -> Drafts:
        """Or all that are left. Call it between transactions, and take out each letter once tried."""
        while len(self._drafts) < count and (lot := next(self._lots, None)):
            self._drafts |= lot[1]
        return self._drafts

    def close(self) -> None:
        self._lots.close()


def _drafted_lots(
    book: Book, channel: Channel, retry_now: bool
) -> Generator[tuple[list[OutboxLetter], Drafts], None, None]:
    """There are none unless the delivery is long and has another core."""
    if not can_share(book):
        return
    with book.transaction(write=False) as transaction:
        count, _ = outbox.count_unsent(transaction.connection, channel)
    if count >= FEWEST_AHEAD:
        yield from share(book, _drafts_of, _waiting(book, channel, retry_now))


def _drafts_of(transaction: Transaction, rows: Sequence[OutboxLetter]) -> Drafts:
    return draft(transaction, rows)[1]


def _waiting(book: Book, channel: Channel, retry_now: bool) -> Iterator[list[OutboxLetter]]:
    after = ("", 0)
    while True:
        with book.transaction(write=False) as transaction:
            retry_by = None if retry_now else transaction.now
            rows = outbox.to_send(
                transaction.connection, channel, after=after, retry_by=retry_by, limit=LETTERS_IN_A_LOT
            )
        if not rows:
            return
        after = rows[-1].place
        yield rows
